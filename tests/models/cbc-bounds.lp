\Problem name: no_name

Minimize
OBJROW: -5 closed + 2 forced - open + n + k - level - neg + lo - fx - m
Subject To
sites:  closed + forced + open <= 2
rng:  n + level <= 9
rng_low: n + level >= 6.50000
kk:  2 k >= -5
eq:  - neg + lo = -2
empty:  <= 4
Bounds
 0 <= closed <= 0
 1 <= forced <= 1
 0 <= open <= 1
 k Free
level <= 3
 level Free
neg <= -1
 neg Free
 -4 <= lo
 2.50000 <= fx <= 2.50000
 0 <= spare <= 5
 -3 <= m <= -1
Integers
closed forced open n k unused m 
End
