\ Right: unbounded, as 1e20 is how HiGHS, SCIP and CPLEX write infinity.
Minimize
 obj: - x
Subject To
 r: x >= 1
Bounds
 x <= 1e20
End
