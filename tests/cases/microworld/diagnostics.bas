10 PRINT 2^3 ~~ E106 would have run `PRINT 2` and skipped `^3`
20 A=SGN(X) ~~ E106 would have read the variable S
30 A=B=7 ~~ E106 skipped `=7`
40 NEXT J,I ~~ E106 skipped `,I`
50 RESTORE 40 ~~ E106 skipped `40`
60 IF A=1 THEN 20+10 ~~ E106 skipped `+10`
70 PRINT "A" B ~~ E106 skipped `B`
80 A=B (1) ~~ E106 skipped `(1)`
90 A=B8 ~~ E106 skipped `8`
100 GO TO 10 ~~ E100 blank
110 DIM A(2,3) ~~ E100
120 A=2*-3 ~~ E100
130 print 1
140 LIST ~~ E107
150 PRINT ,1 ~~ E100
160 A$=MID$(B$,2) ~~ E105
170 DATA "A"B ~~ E106
180 PRINT#1;2 ~~ E100
