Model status
Optimal

# Primal solution values
Feasible
Objective 10.5
Objective_bound 10.5
MIP_rel_gap 0
# Columns 12
closed 0
forced 1
open 1
n 4
k -2
unused 0
m -1
level 3
neg -1
lo -3
fx 2.5
spare 0
# Rows 5
sites 2
rng 7
kk -4
eq -2
empty 0

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
