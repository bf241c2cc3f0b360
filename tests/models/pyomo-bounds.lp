\* Source Pyomo model name=unknown *\

max 
o:
+7 ONE_VAR_CONSTANT
+5 x(closed)
-2 x(forced)
+1 x(open)
-1 x(n)
-1 x(k)
+1 x(level)
+1 x(neg)
-1 x(lo)
+1 x(fx)
+1 x(m)

s.t.

c_u_c(1)_:
+1 x(closed)
+1 x(forced)
+1 x(open)
<= 2

r_l_c(2)_:
+1 x(n)
+1 x(level)
>= 6.5

r_u_c(2)_:
+1 x(n)
+1 x(level)
<= 9

c_l_c(3)_:
+2 x(k)
>= -5

c_e_c(4)_:
-1 x(neg)
+1 x(lo)
= -2

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= x(closed) <= 0
   1 <= x(forced) <= 1
   0 <= x(open) <= 1
   0 <= x(n) <= +inf
   -inf <= x(k) <= +inf
   -inf <= x(level) <= 3
   -inf <= x(neg) <= -1
   -4 <= x(lo) <= +inf
   2.5 <= x(fx) <= 2.5
   -3 <= x(m) <= -1
general
  x(n)
  x(k)
  x(m)
binary
  x(closed)
  x(forced)
  x(open)
end
