Minimize
 objective:
 + 0 x_1 - 6 x_2 + 1 x_3 - 4 x_4 + 1 x_5
 + 0 x_6
Subject To
 row_1: + 0.03 x_1 + 0.001 x_4 - 1000 x_5 + 30 x_6 = -4909.881
 row_2: + 0.007 x_1 + 400 x_3 + 0.008 x_5 <= 401.568
Bounds
 0 <= x_1 <= 8
 -6 <= x_2 <= 4
 0 <= x_3 <= 1
 x_4 >= -1
 x_5 >= -6
 0 <= x_6 <= 8
Generals
 x_1
 x_2
 x_3
 x_4
 x_5
 x_6
End
