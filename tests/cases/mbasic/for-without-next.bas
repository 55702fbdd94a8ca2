10 PRINT "before"
20 FOR I=1 TO 2:PRINT "body"
