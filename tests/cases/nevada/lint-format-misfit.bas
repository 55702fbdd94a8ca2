10 PRINT %4I;-1234    ~~ format-misfit
20 PRINT %5I;1.5    ~~ format-misfit
30 PRINT %5F2;99.995    ~~ format-misfit
40 PRINT %5F2;99.994;%4I;1234;%D;123456
