Maximize
 objective:
 + 6 x_1 + 7 x_2 + 5 x_3 + 0 x_4
Subject To
 row_1: - 0.1 x_1 <= -0.1
 row_2: - 40 x_2 + 0.7 x_4 = 2.1
 row_3: - 300 x_4 >= -901.5
 row_4: + 0.3 x_2 - 300 x_3 = -900
 row_5: + 700 x_1 - 0.1 x_3 = 699.7
Bounds
 0 <= x_1 <= 1
End
