\ Right: 3.3, since the objective is the first row.
Minimize
 obj: x + y
Subject To
 total: x + y = 3.3
 lead: x - y >= 1
Bounds
 -1e17 <= x <= 1e17
 -1e17 <= y <= 1e17
End
