10 X=1 ~~ E106 needs LET
20 LET A12=1 ~~ E106 one digit
30 LIST ~~ E107
40 DEFINE "ABC" ~~ E106 directive
50 PRINT 1+-2 ~~ E100
60 MAT B=B*B ~~ E106 both sides
70 PRINT 1 ~~ E106 END
