10 REM Whole numbers round as singles once they are too large to be exact
20 N=16777213
30 FOR I=1 TO 5:N=N+1:PRINT N-16777000!;:NEXT I:PRINT
40 F=1
50 FOR I=1 TO 30:F=F*I:IF F>1E+30 THEN C=C+1
60 NEXT I
70 PRINT C;-F<-1E+32
80 PRINT A(F)
