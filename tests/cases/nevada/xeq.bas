10 REM XEQ starts afresh, but for RND and the line length
20 A=5:SET LL=12:PRINT RND(0);%#8F2
30 FILE #1;"PASSED":PRINT #1;"HELLO"
40 XEQ "B:second"
