NAME 
OBJSENSE MAX
ROWS
 N  OBJ
 L  sites   
 E  rng     
 G  kk      
 E  eq      
 L  empty   
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    closed    OBJ       5
    closed    sites     1
    forced    OBJ       -2
    forced    sites     1
    open      OBJ       1
    open      sites     1
    n         OBJ       -1
    n         rng       1
    k         OBJ       -1
    k         kk        2
    MARKER    'MARKER'                 'INTEND'
    level     OBJ       1
    level     rng       1
    neg       OBJ       1
    neg       eq        -1
    lo        OBJ       -1
    lo        eq        1
    fx        OBJ       1
    spare     OBJ       0
    MARKER    'MARKER'                 'INTORG'
    unused    OBJ       0
    m         OBJ       1
    MARKER    'MARKER'                 'INTEND'
    Rgrng     rng       1
RHS
    RHS1      OBJ       -7
    RHS1      sites     2
    RHS1      rng       9
    RHS1      kk        -5
    RHS1      eq        -2
    RHS1      empty     4
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 FX BND1      closed    0
 BV BND1      closed  
 FX BND1      forced    1
 BV BND1      forced  
 BV BND1      open    
 LI BND1      n         0
 FR BND1      k       
 MI BND1      level   
 UP BND1      level     3
 MI BND1      neg     
 UP BND1      neg       -1
 LO BND1      lo        -4
 FX BND1      fx        2.5
 UP BND1      spare     5
 LI BND1      unused    0
 LO BND1      m         -3
 UP BND1      m         -1
 UP BND1      Rgrng     2.5
ENDATA
