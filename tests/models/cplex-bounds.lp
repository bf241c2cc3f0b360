\ENCODING=ISO-8859-1
\Problem name: 

Maximize
 obj1: 5 closed - 2 forced + open - n - k + level + neg - lo + fx + 0 spare
       + 0 unused + m + 7
Subject To
 sites#0:  closed + forced + open <= 2
 rng#1:    n + level - Rgrng#1  = 6.5
 kk#2:     2 k >= -5
 _eq#3:    - neg + lo  = -2
 _empty#4: <= 4
Bounds
      closed = 0
      forced = 1
 0 <= open <= 1
      n >= 0
      k Free
 -Inf <= level <= 3
 -Inf <= neg <= -1
      lo >= -4
      fx = 2.5
 0 <= spare <= 5
      unused >= 0
-3 <= m <= -1
 0 <= Rgrng#1 <= 2.5
Binaries
 closed  forced  open 
Generals
 n  k  unused  m 
End
