* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  o
 L  c_u_c(1)_
 G  r_l_c(2)_
 L  r_u_c(2)_
 G  c_l_c(3)_
 E  c_e_c(4)_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     x(closed) o 5
     x(closed) c_u_c(1)_ 1
     x(forced) o -2
     x(forced) c_u_c(1)_ 1
     x(fx) o 1
     x(k) o -1
     x(k) c_l_c(3)_ 2
     x(level) o 1
     x(level) r_l_c(2)_ 1
     x(level) r_u_c(2)_ 1
     x(lo) o -1
     x(lo) c_e_c(4)_ 1
     x(m) o 1
     x(n) o -1
     x(n) r_l_c(2)_ 1
     x(n) r_u_c(2)_ 1
     x(neg) o 1
     x(neg) c_e_c(4)_ -1
     x(open) o 1
     x(open) c_u_c(1)_ 1
     ONE_VAR_CONSTANT o 7
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS c_u_c(1)_ 2
     RHS r_l_c(2)_ 6.5
     RHS r_u_c(2)_ 9
     RHS c_l_c(3)_ -5
     RHS c_e_c(4)_ -2
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 LI BOUND x(closed) 0
 UI BOUND x(closed) 0
 LI BOUND x(forced) 1
 UI BOUND x(forced) 1
 LO BOUND x(fx) 2.5
 UP BOUND x(fx) 2.5
 LI BOUND x(k) -10E20
 UI BOUND x(k) 10E20
 MI BOUND x(level)
 UP BOUND x(level) 3
 LO BOUND x(lo) -4
 LI BOUND x(m) -3
 UI BOUND x(m) -1
 LI BOUND x(n) 0
 UI BOUND x(n) 10E20
 MI BOUND x(neg)
 UP BOUND x(neg) -1
 BV BOUND x(open)
ENDATA
