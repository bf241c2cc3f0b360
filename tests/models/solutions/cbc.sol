Optimal - objective value 10.50000000
      0 closed                 0                       5
      1 forced                 1                      -2
      2 open                   1                       1
      3 n                      4                      -1
      4 k                     -2                      -1
      5 unused                 0                       0
      6 m                     -1                       1
      7 level                  3                       1
      8 neg                   -2                       0
      9 lo                    -4                       0
     10 fx                   2.5                       1
     11 spare                  0                       0
