10 DIM A[2]:A[1]=2:A(2)=9:I=1:SWAP I,A(I):PRINT I;A(1);A(2)
20 X#=1:Y#=2:SWAP X#,Y#:B$(1,2)="x":SWAP B$(1,2),B$(2,1):PRINT X#;"[";B$(1,2);"]";B$(2,1)
30 RESTORE 50:READ A$,B$,C$,D:PRINT "[";A$;"][";B$;"][";C$;"]";D
40 DATA skipped
50 DATA  two words  ,"a,b:c" , ,:DIM Z
