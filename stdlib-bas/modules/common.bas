' Subroutines that several modules share. A module gets only those that it calls.

REM PRIVATE shellsort
gap=1
WHILE gap*3<N: gap=gap*3+1: WEND
WHILE gap>0
  FOR index=gap+1 TO N
    item=A(index): hole=index: below=index-gap
    WHILE below>0
      IF A(below)>item
        A(hole)=A(below): hole=below: below=below-gap
      ELSE
        below=0
      END IF
    WEND
    A(hole)=item
  NEXT index
  gap=INT(gap/3)
WEND

' For whole numbers that are not negative. In six digits, a division can round up to the next one.
REM PRIVATE divide
quotient=INT(dividend/divisor): remainder=dividend-quotient*divisor
IF remainder<0 THEN quotient=quotient-1: remainder=remainder+divisor

' The least and the greatest of A(1) to A(N).
REM PRIVATE extremes
least=A(1): greatest=A(1)
FOR index=2 TO N
  IF A(index)<least THEN least=A(index)
  IF A(index)>greatest THEN greatest=A(index)
NEXT index
