\* t *\
Maximize
OBJ: 5 closed - 2 forced + fx - k + level - lo + m - n + neg + open
Subject To
_dummy: __dummy = 0
empty: __dummy <= 4
eq: lo - neg = -2
kkl: 2 k >= -5
rng: level + n <= 9
rngl: level + n >= 6.5
sites: closed + forced + open <= 2
Bounds
 closed = 0
 forced = 1
 fx = 2.5
 k free
 -inf <= level <= 3
 -4 <= lo
 -3 <= m <= -1
 0 <= n
 -inf <= neg <= -1
Generals
closed
forced
k
m
n
Binaries
open
End
