10 REM The console reads \c as a control code, even across items
20 A$="\M":PRINT LEN(A$);" \\ A\M\JB";POS(0)
30 PRINT "C\";"M";CHR(10);"D\G";POS(0)
40 PRINT "E";A$;"F"
50 FILE #1;"B":PRINT #1;A$:REWIND #1:READ #1;B$
60 PRINT LEN(B$)
