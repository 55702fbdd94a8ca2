REM MODULE LINEAR: Linear systems, determinants, polynomial fits
REM DIALECTS all
REM NOTE The matrix W is overwritten. In microworld it is a list that holds one row after another.

REM ROUTINE solve: Solves N equations in N unknowns
REM IN N; W(N,N+1), in each row the coefficients and then the right side
REM OUT C(1) to C(N); E, 1 if there is no single solution and else 0
size=N: GOSUB substitute

REM ROUTINE determinant: The determinant of a square matrix
REM IN N; W(N,N)
REM OUT R
size=N: width=N: GOSUB eliminate
IF sign=0 THEN R=0: RETURN
FOR row=1 TO size: sign=sign*CELL(W,row,row,width): NEXT row
R=sign

REM ROUTINE fit: The polynomial C(1) + C(2)*x + ... of least squares
REM IN x in A(1) to A(N); y in B(1) to B(N); K, the degree; W(K+1,K+2) as room to work in
REM OUT C(1) to C(K+1); E, 1 if the points do not determine it and else 0
E=1
IF N<=K THEN RETURN
' The normal equations keep their digits only with x scaled to run from -1 to 1.
GOSUB extremes: half=(greatest-least)/2: centre=least+half
IF half=0 THEN half=1
size=K+1: width=K+2
FOR row=1 TO size
  FOR column=1 TO width: CELL(W,row,column,width)=0: NEXT column
NEXT row
FOR index=1 TO N
  scaled=(A(index)-centre)/half: factor=1
  FOR row=1 TO size
    term=factor
    FOR column=1 TO size
      sum=CELL(W,row,column,width)+term: CELL(W,row,column,width)=sum
      term=term*scaled
    NEXT column
    sum=CELL(W,row,width,width)+factor*B(index): CELL(W,row,width,width)=sum
    factor=factor*scaled
  NEXT row
NEXT index
GOSUB substitute
IF sign=0 THEN RETURN
factor=1
FOR row=2 TO size: factor=factor*half: C(row)=C(row)/factor: NEXT row
FOR row=1 TO K
  FOR column=K TO row STEP -1
    C(column)=C(column)-centre*C(column+1)
  NEXT column
NEXT row

REM ROUTINE polynomial: The value of C(1) + C(2)*X + ...
REM IN C(1) to C(K+1); K, the degree; X
REM OUT R
sum=0
FOR row=K+1 TO 1 STEP -1: sum=sum*X+C(row): NEXT row
R=sum

REM PRIVATE substitute
width=size+1: GOSUB eliminate: E=1
IF sign=0 THEN RETURN
FOR row=size TO 1 STEP -1
  sum=CELL(W,row,width,width)
  FOR column=row+1 TO size
    sum=sum-CELL(W,row,column,width)*C(column)
  NEXT column
  C(row)=sum/CELL(W,row,row,width)
NEXT row
E=0

' Gauss, with the largest pivot of each column. sign is 0 for a singular matrix.
REM PRIVATE eliminate
sign=1: step=0
WHILE step<size
  step=step+1: best=step: pivot=0
  FOR row=step TO size
    term=CELL(W,row,step,width)
    IF ABS(term)>ABS(pivot) THEN best=row: pivot=term
  NEXT row
  IF ABS(pivot)=0 THEN sign=0: RETURN
  IF best>step
    sign=0-sign
    FOR column=step TO width
      term=CELL(W,best,column,width): sum=CELL(W,step,column,width)
      CELL(W,best,column,width)=sum: CELL(W,step,column,width)=term
    NEXT column
  END IF
  FOR row=step+1 TO size
    factor=CELL(W,row,step,width)/pivot
    FOR column=step+1 TO width
      term=CELL(W,row,column,width)
      sum=term-factor*CELL(W,step,column,width)
      ' What is left when all digits cancel is rounding error.
      IF ABS(sum)<=ABS(term)*8*EPSILON THEN sum=0
      CELL(W,row,column,width)=sum
    NEXT column
  NEXT row
WEND
