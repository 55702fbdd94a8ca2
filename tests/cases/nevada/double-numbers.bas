10 REM The language and layout stay, and the arithmetic is IEEE double
20 PRINT 1/3*3;2^2;-2^2;1E8-1;2/3;%20F14;2/3
30 PRINT RND(0);RND(.5);INT(-2.7);VAL("1E 2");%8F2;1.005
