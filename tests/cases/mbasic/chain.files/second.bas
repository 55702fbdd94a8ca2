10 PRINT "skipped"
20 PRINT A;N$;T%(12);B;W#:PRINT #1,"second"
30 B=2:CHAIN "THIRD",,ALL
