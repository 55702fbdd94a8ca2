REM MODULE SORT: Sorting and binary search
REM DIALECTS all

REM ROUTINE sort: Sorts numbers, the least first
REM IN A(1) to A(N)
REM OUT A(1) to A(N)
GOSUB shellsort

REM ROUTINE search: Finds a number among sorted ones
REM IN A(1) to A(N), sorted; X
REM OUT R, the first subscript of X, or 0; K, where X is or belongs
low=1: high=N+1
WHILE low<high
  middle=INT((low+high)/2)
  IF A(middle)<X: low=middle+1: ELSE: high=middle: END IF
WEND
K=low: R=0
IF low<=N THEN IF A(low)=X THEN R=low

REM ROUTINE sort_text: Sorts strings, in the dialect's order
REM DIALECTS microworld nicolet xds940 mbasic altair
REM IN A$(1) to A$(N)
REM OUT A$(1) to A$(N)
gap=1
WHILE gap*3<N: gap=gap*3+1: WEND
WHILE gap>0
  FOR index=gap+1 TO N
    item$=A$(index): hole=index: below=index-gap
    WHILE below>0
      IF A$(below)>item$
        A$(hole)=A$(below): hole=below: below=below-gap
      ELSE
        below=0
      END IF
    WEND
    A$(hole)=item$
  NEXT index
  gap=INT(gap/3)
WEND

REM ROUTINE search_text: Finds a string among sorted ones
REM DIALECTS microworld nicolet xds940 mbasic altair
REM IN A$(1) to A$(N), sorted; S$
REM OUT R, the first subscript of S$, or 0; K, where S$ is or belongs
low=1: high=N+1
WHILE low<high
  middle=INT((low+high)/2)
  IF A$(middle)<S$: low=middle+1: ELSE: high=middle: END IF
WEND
K=low: R=0
IF low<=N THEN IF A$(low)=S$ THEN R=low

REM ROUTINE rank: Finds the order of numbers without moving them; equal ones keep theirs
REM IN A(1) to A(N)
REM OUT B(1) to B(N), subscripts of A, that of the least first
FOR index=1 TO N: B(index)=index: NEXT index
gap=1
WHILE gap*3<N: gap=gap*3+1: WEND
WHILE gap>0
  FOR index=gap+1 TO N
    item=B(index): hole=index: below=index-gap
    WHILE below>0
      other=B(below): below=0
      IF A(other)>A(item) THEN below=hole-gap
      IF A(other)=A(item) THEN IF other>item THEN below=hole-gap
      IF below>0 THEN B(hole)=other: hole=below: below=below-gap
    WEND
    B(hole)=item
  NEXT index
  gap=INT(gap/3)
WEND
