# Solution for model model
# Objective value = 10.5
closed 0
forced 1
open 1
n 4
k -2
unused 0
m -1
level 3
neg -2
lo -4
fx 2.5
spare 0
MPS_Rgrng 2
