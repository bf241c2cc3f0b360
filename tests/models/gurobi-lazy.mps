NAME my model
ROWS
 N  OBJ
 L  R2      
LAZYCONS
 L  lz      
LAZYCONS 3
 L  l3      
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         OBJ       -1
    x         lz        1
    x         l3        1
    MARKER    'MARKER'                 'INTEND'
    y         OBJ       -1
    y         lz        1
    y         R2        1
RHS
    RHS1      lz        4
    RHS1      l3        3
    RHS1      R2        2
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 UP BND1      x         9
 UP BND1      y         9
ENDATA
