10 PRINT SGN(1) ~~ E106 no function
20 DIM A1(5) ~~ E106 one letter
30 RUN ~~ E107
40 :#.#!!! ~~ E106 four marks
50 PRINT USING 10, 1 ~~ E106 no picture
60 PRINT 1 A ~~ E100
70 OPEN /A, INPUT ~~ E100 name
