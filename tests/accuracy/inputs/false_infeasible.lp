\ Right: optimal 1550300397. The 2x2 system has one solution, which is whole (Cramer's rule in exact fractions).
Minimize
 obj: 3 x + y
Subject To
 r0: 33 x + 15 y = 19355931111
 r1: 78 x + 36 y = 46064377182
General
 x y
End
