10 DIM B$(12)
20 A$="ELEVEN LONG"    ~~ string-cut
30 B$="ELEVEN LONG"
40 B$(2,3)="ABC"    ~~ string-cut
50 B$(2,4)="ABC"
60 PRINT A$;B$
