10 PRINT USING "none";1    ~~ format-misfit no field
20 PRINT USING "## &";1;2    ~~ format-misfit string's field
30 PRINT USING "##";"a"    ~~ format-misfit number's field
40 PRINT USING "##";123    ~~ format-misfit wider
50 PRINT USING "## &";12;"a";34;"b":PRINT USING "#.#^^^^";12345
60 OPEN "R",1,"A.DAT":FIELD 1,3 AS F$
70 LSET F$="four"    ~~ string-cut 3 of these 4
80 LSET F$="one  ":PUT 1:PRINT F$
