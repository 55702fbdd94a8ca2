REM MODULE CALCULUS: Roots, integrals, slopes, differential equations
REM DIALECTS all
REM NOTE The subroutine after CALLING is the function: it sets R from X, and for runge_kutta Y.
REM NOTE It may change any variable, and call any module but this one.

REM ROUTINE root: Where the function is zero, by bisection
REM IN L and U, at which its signs differ
REM OUT X; E, 1 if the signs do not differ and else 0
low=L: high=U: small=ABS(U-L)*EPSILON/100
X=high: GOSUB callback: last=R
X=low: GOSUB callback: first=R
IF ABS(first)=0 THEN X=low: E=0: RETURN
IF ABS(last)=0 THEN X=high: E=0: RETURN
first=first/ABS(first)
IF first*last>0 THEN E=1: RETURN
width=high-low: point=low+width/2
WHILE ABS(width)>small
  X=point: GOSUB callback
  IF ABS(R)=0 THEN X=point: E=0: RETURN
  IF first*R>0 THEN low=point
  width=width/2: point=low+width/2
WEND
X=point: E=0

REM ROUTINE integral: The integral from L to U, by Simpson's rule
REM IN L, U; N, the number of strips, each with its middle
REM OUT R
low=L: high=U: count=N: width=(U-L)/N
X=low: GOSUB callback: first=R: sum=0
FOR index=1 TO count
  X=low+(index-.5)*width: GOSUB callback: last=R
  X=low+index*width
  IF index=count THEN X=high
  GOSUB callback: sum=sum+(first+4*last+R): first=R
NEXT index
R=sum*width/6

REM ROUTINE slope: The derivative at X, from four points within 2*H of it
REM IN X; H
REM OUT R
point=X: width=H: sum=0
X=point+width: GOSUB callback: sum=sum+R
X=point-width: GOSUB callback: sum=8*(sum-R)
X=point+2*width: GOSUB callback: last=R
X=point-2*width: GOSUB callback
R=(sum-(last-R))/(12*width): X=point

REM ROUTINE runge_kutta: Follows dY/dX = R from L to U, by the method of the fourth order
REM IN L, U; Y at L; N, the number of steps
REM OUT Y at U; X, which is U
low=L: high=U: count=N: width=(U-L)/N: level=Y
FOR index=1 TO count
  point=low+(index-1)*width
  X=point: Y=level: GOSUB callback: sum=R
  X=point+width/2: Y=level+R*width/2: GOSUB callback: sum=sum+2*R
  X=point+width/2: Y=level+R*width/2: GOSUB callback: sum=sum+2*R
  X=point+width: Y=level+R*width: GOSUB callback
  level=level+(sum+R)*width/6
NEXT index
X=high: Y=level
