10 DIM A(20), S$(2)
20 A(2) = 5
30 A(15) = 6
40 S$(1) = "KEPT"
50 DIM A(3), S$(30)
60 PRINT A(2); S$(1); LEN(S$(30)); X
70 PRINT A(3)
