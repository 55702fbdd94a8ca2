10 INPUTA,B:FORI=ATOB:IFAANDBTHENPRINTI
20 NEXTI
30 TOTAL=A ~~ unknown-statement ~~ keyword-in-name
