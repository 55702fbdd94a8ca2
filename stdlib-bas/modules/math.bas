REM MODULE MATH: Powers, logarithms, trigonometry, gamma, rounding
REM DIALECTS all
REM NOTE Angles are radians. An argument outside the domain raises the dialect's own error.

REM ROUTINE power: X to the power Y
REM IN X, which may be negative if Y is whole; Y
REM OUT R
count=ABS(Y)
IF count>INT(count)
  IF ABS(X)=0 THEN IF Y>0 THEN R=0: RETURN
  R=EXP(Y*LOG(X)): RETURN
END IF
base=X: GOSUB raise
IF Y<0 THEN value=1/value
R=value

REM ROUTINE log: The logarithm of X to the base Y
REM IN X, Y
REM OUT R
R=LOG(X)/LOG(Y)

REM ROUTINE ln: The natural logarithm
REM IN X
REM OUT R
R=LN(X)

REM ROUTINE exp: e to the power X
REM IN X
REM OUT R
R=ANTILN(X)

REM ROUTINE sin: The sine of any angle
REM IN X
REM OUT R
turn=X: GOSUB sine: R=value

REM ROUTINE cos: The cosine of any angle
REM IN X
REM OUT R
GOSUB cosine: R=value

REM ROUTINE tan: The tangent
REM IN X
REM OUT R
GOSUB cosine: run=value: turn=X: GOSUB sine: R=value/run

REM ROUTINE asin: The inverse sine
REM IN X, from -1 to 1
REM OUT R, from -pi/2 to pi/2
rise=X: run=SQR((1-X)*(1+X)): GOSUB direction

REM ROUTINE acos: The inverse cosine
REM IN X, from -1 to 1
REM OUT R, from 0 to pi
run=X: rise=SQR((1-X)*(1+X)): GOSUB direction

REM ROUTINE atan: The inverse tangent
REM IN X
REM OUT R, from -pi/2 to pi/2
rise=X: run=1: GOSUB direction

REM ROUTINE angle: The direction of the point X, Y from the origin
REM IN X, Y
REM OUT R, from -pi to pi
rise=Y: run=X: GOSUB direction

REM ROUTINE sinh: The hyperbolic sine
REM IN X
REM OUT R
GOSUB hyperbolic: R=value

REM ROUTINE cosh: The hyperbolic cosine
REM IN X
REM OUT R
value=ANTILN(ABS(X)): R=value/2
IF value<1/EPSILON THEN R=R+.5/value

REM ROUTINE tanh: The hyperbolic tangent
REM IN X
REM OUT R
IF ABS(X)>20 THEN R=X/ABS(X): RETURN
IF ABS(X)<EPSILON THEN R=X: RETURN
GOSUB hyperbolic: R=value/SQR(1+value*value)

REM ROUTINE asinh: The inverse hyperbolic sine
REM IN X
REM OUT R
size=ABS(X)
IF size<EPSILON THEN R=X: RETURN
IF size>1/EPSILON
  value=LN(size)+.693147180559945
ELSE
  excess=size+size*size/(1+SQR(1+size*size)): GOSUB logarithm
END IF
GOSUB signed

REM ROUTINE acosh: The inverse hyperbolic cosine
REM IN X, at least 1
REM OUT R
excess=X-1+SQR(X-1)*SQR(X+1): GOSUB logarithm: R=value

REM ROUTINE atanh: The inverse hyperbolic tangent
REM IN X, between -1 and 1
REM OUT R
excess=2*ABS(X)/(1-ABS(X)): GOSUB logarithm: value=value/2: GOSUB signed

REM ROUTINE gamma: The gamma function, which for a whole X is the factorial of X-1
REM IN X, but not 0, -1, -2 and so on
REM OUT R
IF X<-170 THEN R=0: RETURN
' Stirling's series is at its best from 7 to 8. Past 172 every dialect overflows.
point=X: value=1
WHILE point<7: value=value/point: point=point+1: WEND
IF point<172 THEN WHILE point>=8: point=point-1: value=value*point: WEND
IF point=7
  IF X<7 THEN IF X>=1 THEN R=INT(value*720+.5): RETURN
  R=value*720: RETURN
END IF
square=point*point
sum=1/1260-(1/1680-1/1188/square)/square
sum=(1/12-(1/360-sum/square)/square)/point
sum=(point-.5)*LN(point)-point+sum
R=value*2.506628274631*ANTILN(sum)

REM ROUTINE floor: The greatest whole number that is not above X
REM IN X
REM OUT R
value=INT(X)
IF value>X THEN value=value-1
IF ABS(value)=0 THEN value=0
R=value

REM ROUTINE round: X to Y decimals, with halves away from zero
REM IN X; Y, whole, and negative for tens or hundreds
REM OUT R
base=10: count=ABS(Y): GOSUB raise
IF Y<0
  value=INT(ABS(X)/value+.5)*value
ELSE
  size=ABS(X)*value: whole=INT(size)
  IF size-whole>=.5 THEN whole=whole+1
  value=whole/value
END IF
GOSUB signed

REM ROUTINE gcd: The greatest common divisor
REM IN X, Y, whole
REM OUT R
dividend=ABS(X): divisor=ABS(Y)
WHILE divisor>0
  GOSUB divide: dividend=divisor: divisor=remainder
WEND
R=dividend

REM ROUTINE lcm: The least common multiple
REM IN X, Y, whole
REM OUT R
GOSUB gcd
IF R>0 THEN R=ABS(X)/R*ABS(Y)

' base to the whole power count, by squaring.
REM PRIVATE raise
value=1
WHILE count>0
  dividend=count: divisor=2: GOSUB divide: count=quotient
  IF remainder>0 THEN value=value*base
  IF count>0 THEN base=base*base
WEND

' value, with the sign of X.
REM PRIVATE signed
IF X<0 THEN value=0-value
R=value

REM PRIVATE sine
#IF narrow-sine
size=ABS(turn): count=INT(size/PI)
size=size-count*3.125-count*.0165926535897932
IF size>PI/2 THEN size=3.125-size+.0165926535897932
value=SIN(size)
IF count>2*INT(count/2) THEN value=0-value
IF turn<0 THEN value=0-value
#ELSE
value=SIN(turn)
#END

REM PRIVATE cosine
#IF narrow-sine
turn=1.5-ABS(X)+.0707963267948966: GOSUB sine
#ELSE
value=COS(X)
#END

REM PRIVATE direction
IF ABS(rise)>ABS(run)
  ratio=ABS(run/rise): GOSUB arctangent: value=PI/2-value
ELSE
  IF ABS(run)=0 THEN R=0: RETURN
  ratio=ABS(rise/run): GOSUB arctangent
END IF
IF run<0 THEN value=PI-value
IF rise<0 THEN value=0-value
R=value

' Of a ratio from 0 to 1.
REM PRIVATE arctangent
#IF no-arctangent
' Halving the angle twice leaves four terms of the series enough.
ratio=ratio/(1+SQR(1+ratio*ratio))
ratio=ratio/(1+SQR(1+ratio*ratio))
square=ratio*ratio
value=4*ratio*(1-square*(1/3-square*(.2-square/7)))
#ELSE
value=ATN(ratio)
#END

' sinh(X). Near zero the two exponentials would cancel.
REM PRIVATE hyperbolic
IF ABS(X)<EPSILON THEN value=X: RETURN
IF ABS(X)<1
  value=1
  FOR index=1 TO 8
    count=18-2*index: value=1+value*X*X/(count*(count+1))
  NEXT index
  value=value*X: RETURN
END IF
size=ANTILN(ABS(X)): value=size/2
IF size<1/EPSILON THEN value=value-.5/size
IF X<0 THEN value=0-value

' ln(1+excess), without losing a small excess in the sum.
REM PRIVATE logarithm
IF ABS(excess)>.25 THEN value=LN(1+excess): RETURN
IF ABS(excess)<EPSILON THEN value=excess: RETURN
ratio=excess/(2+excess): value=0
FOR index=1 TO 8
  value=1/(17-2*index)+value*ratio*ratio
NEXT index
value=2*ratio*value
