\ Right: 108 (y0 = y3 = 1, x0 = 17, x3 = 1 gives 109; y0 = y2 = 1, x0 = 17, x2 = 1 gives 108; all 32 choices enumerated).
Minimize
 obj: +29 y0 +84 y1 +27 y2 +33 y3 +75 y4 +2.5 x0 +7.5 x1 +9.5 x2 +4.5 x3 +9.5 x4 +100000000000000 short
Subject To
 r0: x0 - 17 y0 <= 0
 r1: x1 - 16 y1 <= 0
 r2: x2 - 18 y2 <= 0
 r3: x3 - 10 y3 <= 0
 r4: x4 - 18 y4 <= 0
 r5: x0 + x1 + x2 + x3 + x4 + short >= 18
Binary
 y0 y1 y2 y3 y4
End
