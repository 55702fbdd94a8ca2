10 FOR I=1 TO 3: READ A: PRINT A: NEXT ~~ out-of-data comes round again
20 INPUT "AGAIN";A$: IF A$="YES" THEN 10
30 DATA 1,2,3
