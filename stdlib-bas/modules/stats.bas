REM MODULE STATS: Averages, spread, regression, normal random numbers
REM DIALECTS all

REM ROUTINE mean: The arithmetic mean
REM IN A(1) to A(N)
REM OUT R
GOSUB average: R=centre

REM ROUTINE deviation: The standard deviation of a sample
REM IN A(1) to A(N)
REM OUT R, which is 0 for a single value
' The differences would add up to zero, but for the rounding of the mean.
GOSUB average: sum=0: xx=0
FOR index=1 TO N
  across=A(index)-centre: sum=sum+across: xx=xx+across*across
NEXT index
R=0
IF N>1 THEN R=SQR(ABS(xx-sum*sum/N)/(N-1))

REM ROUTINE median: The middle value, or the mean of the middle two
REM IN A(1) to A(N)
REM OUT R; A(1) to A(N), sorted
GOSUB shellsort
below=INT((N+1)/2): item=A(below)
R=item+(A(N+1-below)-item)/2

REM ROUTINE range: The least and the greatest value
REM IN A(1) to A(N)
REM OUT L, U
GOSUB extremes: L=least: U=greatest

REM ROUTINE regression: The straight line y = S*x + T of least squares
REM IN x in A(1) to A(N); y in B(1) to B(N)
REM OUT S; T; R, the correlation; E, 1 if all x are equal and else 0
GOSUB average: level=0
FOR index=1 TO N: level=level+(B(index)-B(1)): NEXT index
level=B(1)+level/N: xx=0: xy=0: yy=0
FOR index=1 TO N
  across=A(index)-centre: up=B(index)-level
  xx=xx+across*across: xy=xy+across*up: yy=yy+up*up
NEXT index
S=0: T=level: R=0: E=1
IF xx=0 THEN RETURN
S=xy/xx: T=level-xy/xx*centre: E=0
IF yy>0 THEN R=xy/SQR(xx)/SQR(yy)

REM ROUTINE normal: A random number from a normal distribution, drawn with RND
REM IN X, the mean; Y, the standard deviation
REM OUT R
' Marsaglia's polar method.
sum=0
WHILE sum*(1-sum)<=0
  across=2*RANDOM-1: up=2*RANDOM-1: sum=across*across+up*up
WEND
R=X+Y*across*SQR(2*ABS(LN(sum))/sum)

' Summing the differences from the first value keeps the digits that the values share.
REM PRIVATE average
sum=0
FOR index=1 TO N: sum=sum+(A(index)-A(1)): NEXT index
centre=A(1)+sum/N
