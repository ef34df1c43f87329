\ Right: infeasible. r0 + r1 is 3 x0 - 3 x1 - 6 x3 = -11, and 3 does not divide 11. HiGHS and SCIP say so at once.
Minimize
 obj: 0 x0
Subject To
 r0: +5 x0 -7 x1 -3 x2 +1 x3 = 13
 r1: -2 x0 +4 x1 +3 x2 -7 x3 = -24
General
 x0 x1 x2 x3
End
