10 A$="FREDERICK":N=4
20 PRINT LEFT$(A$,N);"/";RIGHT$(A$,N);"/";MID$(A$,N,3)
30 PRINT LEFT$(A$,99);"/";RIGHT$(A$,137);"/";MID$(A$,8,9);"/";MID$(A$,10,1);"/"
40 PRINT "[";LEFT$(A$,0);RIGHT$(A$,0);RIGHT$(A$,138);"]";LEFT$(A$,258)
50 PRINT MID$(A$+"!",0,2);ASC("")
