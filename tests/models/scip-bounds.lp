\ SCIP STATISTICS
\   Problem name     : model
\   Variables        : 12 (3 binary, 4 integer, 0 implicit integer, 5 continuous)
\   Constraints      : 5
Maximize
 Obj: +5 closed -2 forced +1 open -1 n -1 k +1 m -1 lo +1 fx +1 level +1 neg +7
Subject to
 sites: +1 closed +1 open +1 forced <= +2
 rng_lhs: +1 n +1 level >= +6.5
 rng_rhs: +1 n +1 level <= +9
 kk: +2 k >= -5
 eq: +1 lo -1 neg = -2
 empty: <= +4
Bounds
 0 <= closed <= 0
 1 <= forced <= 1
 0 <= open <= 1
 k free
 -3 <= m <= -1
 -4 <= lo
 2.5 <= fx <= 2.5
 0 <= spare <= 5
 -inf <= level <= 3
 -inf <= neg <= -1
Binaries
 closed forced open
Generals
 n k unused m
End
