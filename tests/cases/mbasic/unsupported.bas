10 SCREEN 1    ~~ unsupported SCREEN is a graphics statement
20 PSET (1,2),3    ~~ unsupported PSET is a graphics statement
30 LINE (0,0)-(9,9),1,BF    ~~ unsupported LINE is a graphics statement
40 CIRCLE (5,5),4    ~~ unsupported CIRCLE is a graphics statement
50 PUT (1,2),A%    ~~ unsupported PUT is a graphics statement
60 SOUND 440,9    ~~ unsupported SOUND is a sound statement
70 PLAY "CDE"    ~~ unsupported PLAY is a sound statement
80 ON TIMER(1) GOSUB 10    ~~ unsupported ON TIMER is an event trap
90 SHELL "DIR"    ~~ unsupported SHELL is a statement for DOS
100 LIST 10-20    ~~ unsupported LIST is a command of
110 CHAIN MERGE "PART"    ~~ unsupported CHAIN MERGE
120 PRINT VARPTR(A)    ~~ unsupported VARPTR
130 LOAD "OTHER"    ~~ unsupported LOAD
140 CALL A(B)    ~~ unsupported CALL
