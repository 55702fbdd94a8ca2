10 :## $$$
20 PRINT USING 10, 99, "ABC", -9
30 PRINT USING 10, "A" ~~ format-misfit
40 PRINT USING 10, 100 ~~ format-misfit
50 PRINT USING 10, 1, "ABCD" ~~ string-cut
60 INPUT USING "$$", X ~~ format-misfit
70 PRINT X
