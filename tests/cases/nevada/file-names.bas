10 REM Names are cut to 8.3, and a host's text file is found and added to
20 FILE #1;"a:inventories.data":PRINT #1;1:CLOSE #1
30 FILE #1;"INVENTOR.DAT",1:READ #1;A
40 FILE #2;"VISITORS-TODAY.TXT":PRINT #2;"CY":REWIND #2
50 FOR I=1 TO 3:READ #2;A$:PRINT "SHORT"
60 PRINT A$:NEXT I:PRINT A
70 FILE #3;"WHAT?"
