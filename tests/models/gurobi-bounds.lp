\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  5 closed - 2 forced + open - n - k + level + neg - lo + fx + 0 spare
   + 0 unused + m + 7 Constant
Subject To
 sites: closed + forced + open <= 2
 rng: n + level + Rgrng = 9
 kk: 2 k >= -5
 eq: - neg + lo = -2
 empty: <= 4
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 closed = 0
 forced = 1
 k free
 -infinity <= level <= 3
 -infinity <= neg <= -1
 lo >= -4
 fx = 2.5
 spare <= 5
 -3 <= m <= -1
 Rgrng <= 2.5
 Constant = 1
Binaries
 closed forced open
Generals
 n k unused m
End
