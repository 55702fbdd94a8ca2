10 REM Tests that cover every case may stand right before a subroutine
20 INPUT A: GOSUB 100: GOSUB 200
30 IF A<0 THEN 20
40 IF A>=0 THEN 300
100 PRINT A
110 IF A=99 THEN 20 ~~ subroutine-left
120 RETURN
200 IF A=0 THEN END
210 RETURN
300 GOSUB 400
310 PRINT "DONE"
400 PRINT "AGAIN" ~~ falls-into-subroutine
410 RETURN
