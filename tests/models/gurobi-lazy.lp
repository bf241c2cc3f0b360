\ Model my model
\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  - x - y
Subject To
 R2: y <= 2
Lazy Constraints
 lz: x + y <= 4
Lazy Constraints 3
 l3: x <= 3
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 x <= 9
 y <= 9
Generals
 x
End
