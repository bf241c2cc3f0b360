* A maximisation in the fixed layout, with a constant, ranges, and free and negative bounds.
NAME          SIGNS
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  ROOM
 E  THE MIX
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    X         PROFIT             3.0   ROOM               2.0
    MARKER    'MARKER'                 'INTEND'
    Y         PROFIT            -1.5   ROOM               1.0
    Y         THE MIX            1.0
    Z         PROFIT             1.0   THE MIX           -1.0
RHS
    RHS       PROFIT            -9.0   ROOM              10.0
RANGES
    RANGE     ROOM               4.0   THE MIX           -2.0
BOUNDS
 UP BOUND     X                  4.5
 FR BOUND     Y
 MI BOUND     Z
 UP BOUND     Z                 -1.0
ENDATA
