10 FOR X#=1 TO 2    ~~ forbidden double precision
20 SWAP A,B$    ~~ forbidden one type
30 PRINT &H10000    ~~ forbidden 16 bits
40 DEFINT Z-A    ~~ syntax a later letter
50 OPTION BASE 2    ~~ syntax `0` or `1`
60 OPEN "A" FOR READING AS 1    ~~ syntax `INPUT`, `OUTPUT`
70 LOCATE 1,)    ~~ syntax expected a value
80 PRINT USING "#";1 "a"    ~~ syntax `,` or `;`
90 ON A THEN 10    ~~ syntax `GOTO` or `GOSUB`
