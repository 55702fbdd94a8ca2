10 DIM A(6): R=RND(1): D=INT(R*6+1): A(D)=INT(RND(1)*10)
20 PRINT A(D);INT(10*(R-.5)) ~~ port-function
30 PRINT A(0) ~~ port-subscript
