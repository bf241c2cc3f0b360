* SCIP STATISTICS
*   Problem name     : model
*   Variables        : 12 (3 binary, 4 integer, 0 implicit integer, 5 continuous)
*   Constraints      : 5
NAME          model
OBJSENSE
  MAX
ROWS
 N  Obj 
 L  sites 
 L  rng 
 G  kk 
 E  eq 
 L  empty 
COLUMNS
    INTSTART  'MARKER'                            'INTORG'                           
    closed    Obj                              5  sites                            1 
    forced    Obj                             -2  sites                            1 
    open      sites                            1  Obj                              1 
    n         rng                              1  Obj                             -1 
    k         Obj                             -1  kk                               2 
    unused    Obj                              0 
    m         Obj                              1 
    INTEND    'MARKER'                            'INTEND'                           
    level     rng                              1  Obj                              1 
    neg       eq                              -1  Obj                              1 
    lo        eq                               1  Obj                             -1 
    fx        Obj                              1 
    spare     Obj                              0 
RHS
    RHS       sites                            2  rng                              9 
    RHS       kk                              -5  eq                              -2 
    RHS       empty                            4  Obj                             -7 
RANGES
    RANGE     rng                            2.5 
BOUNDS
 LO Bound     closed                           0 
 UP Bound     closed                           0 
 LO Bound     forced                           1 
 UP Bound     forced                           1 
 BV Bound     open                               
 PL Bound     n                                  
 FR Bound     k                                  
 PL Bound     unused                             
 LO Bound     m                               -3 
 UP Bound     m                               -1 
 LO Bound     lo                              -4 
 PL Bound     lo                                 
 FX Bound     fx                             2.5 
 UP Bound     spare                            5 
 MI Bound     level                              
 UP Bound     level                            3 
 MI Bound     neg                                
 UP Bound     neg                             -1 
ENDATA