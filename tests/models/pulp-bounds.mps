*SENSE:Maximize
NAME          t
ROWS
 N  OBJ
 L  sites
 G  rngl
 L  rng
 G  kkl
 E  eq
 L  empty
COLUMNS
    MARK      'MARKER'                 'INTORG'
    closed    sites      1.000000000000e+00
    closed    OBJ        5.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    forced    sites      1.000000000000e+00
    forced    OBJ       -2.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    fx        OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    k         kkl        2.000000000000e+00
    k         OBJ       -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    level     rngl       1.000000000000e+00
    level     rng        1.000000000000e+00
    level     OBJ        1.000000000000e+00
    lo        eq         1.000000000000e+00
    lo        OBJ       -1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    m         OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    n         rngl       1.000000000000e+00
    n         rng        1.000000000000e+00
    n         OBJ       -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    neg       eq        -1.000000000000e+00
    neg       OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    open      sites      1.000000000000e+00
    open      OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       sites      2.000000000000e+00
    RHS       rngl       6.500000000000e+00
    RHS       rng        9.000000000000e+00
    RHS       kkl       -5.000000000000e+00
    RHS       eq        -2.000000000000e+00
    RHS       empty      4.000000000000e+00
BOUNDS
 FX BND       closed     0.000000000000e+00
 FX BND       forced     1.000000000000e+00
 FX BND       fx         2.500000000000e+00
 FR BND       k       
 MI BND       level   
 UP BND       level      3.000000000000e+00
 LO BND       lo        -4.000000000000e+00
 LO BND       m         -3.000000000000e+00
 UP BND       m         -1.000000000000e+00
 LO BND       n          0.000000000000e+00
 MI BND       neg     
 UP BND       neg       -1.000000000000e+00
 BV BND       open    
ENDATA
