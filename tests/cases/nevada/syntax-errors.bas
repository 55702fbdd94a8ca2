10 PRINT 1E127    ~~ E106 exponent
20 X=A$="A"    ~~ E106 whole condition
30 IF (A$="A") THEN 10    ~~ E106 whole condition
40 IF A$="A" OR X THEN 10    ~~ E106 whole condition
50 PRINT LEN("A")    ~~ E100 a string variable
60 PRINT A$+1    ~~ E100 a string
70 PRINT %8F;1    ~~ E100 incomplete
80 PRINT %26I;1    ~~ E100 too wide
90 PRINT 1 "A"    ~~ E100 `,` or `;`
100 PRINT #1;A;B    ~~ E100 end of the statement
110 IF A=>1 THEN 10    ~~ E100 a value
120 INPUT "A";A    ~~ E100 `,`
130 DEF FNA=1    ~~ E100 `(`
140 ON X PRINT    ~~ E100 GOTO, GOSUB
150 SEARCH "A","B",C$    ~~ E100 numeric variable
160 A=1::B=2    ~~ E100 a statement
170 LIST    ~~ E107
180 KILL X    ~~ E107
190 RU.    ~~ E107
200 SET ML=1    ~~ E107
210 PRINT CHR$(65)    ~~ E100 `(`
