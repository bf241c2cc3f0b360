* ENCODING=ISO-8859-1
NAME          
ROWS
 N  obj1    
 L  sites   
 G  rng     
 G  kk      
 E  eq      
 L  empty   
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    closed    obj1                           -5
    closed    sites                           1
    forced    obj1                            2
    forced    sites                           1
    open      obj1                           -1
    open      sites                           1
    n         obj1                            1
    n         rng                             1
    k         obj1                            1
    k         kk                              2
    MARK0001  'MARKER'                 'INTEND'
    level     obj1                           -1
    level     rng                             1
    neg       obj1                           -1
    neg       eq                             -1
    lo        obj1                            1
    lo        eq                              1
    fx        obj1                           -1
    spare     obj1      0
    MARK0002  'MARKER'                 'INTORG'
    unused    obj1      0
    m         obj1                           -1
    MARK0003  'MARKER'                 'INTEND'
RHS
    rhs       obj1                           -7
    rhs       sites                           2
    rhs       rng                           6.5
    rhs       kk                             -5
    rhs       eq                             -2
    rhs       empty                           4
RANGES
    rng       rng                           2.5
BOUNDS
 FX bnd       closed                          0
 FX bnd       forced                          1
 BV bnd       open    
 LI bnd       n         0
 FR bnd       k       
 MI bnd       level   
 UP bnd       level                           3
 MI bnd       neg     
 UP bnd       neg                            -1
 LO bnd       lo                             -4
 FX bnd       fx                            2.5
 UP bnd       spare                           5
 LI bnd       unused    0
 LO bnd       m                              -3
 UP bnd       m                              -1
ENDATA
