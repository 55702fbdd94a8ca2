10 REM A byte-order mark, both line ends, and none after the last line
20 OPEN "DATA.TXT" FOR INPUT AS 1:PRINT LOF(1)
30 WHILE NOT EOF(1):INPUT #1,N,A$:PRINT N;A$:WEND
