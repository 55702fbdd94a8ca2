REM MODULE SIGNAL: Fourier transforms, smoothing, peaks and areas
REM DIALECTS all

REM ROUTINE fft: The discrete Fourier transform; element k+1 is for k cycles in N points
REM IN real parts in A(1) to A(N); imaginary parts in B(1) to B(N); N, a power of 2
REM OUT A and B; E, 1 if N is no power of 2 and else 0
sense=-1: GOSUB transform

REM ROUTINE inverse_fft: Undoes fft
REM IN A(1) to A(N); B(1) to B(N); N, a power of 2
REM OUT A and B; E, 1 if N is no power of 2 and else 0
sense=1: GOSUB transform
IF E=1 THEN RETURN
FOR index=1 TO N: A(index)=A(index)/N: B(index)=B(index)/N: NEXT index

REM ROUTINE magnitude: The sizes of complex numbers
REM IN real parts in A(1) to A(N); imaginary parts in B(1) to B(N)
REM OUT C(1) to C(N)
FOR index=1 TO N
  real=ABS(A(index)): imaginary=ABS(B(index))
  IF imaginary>real THEN real=imaginary: imaginary=ABS(A(index))
  IF imaginary>real*EPSILON
    imaginary=imaginary/real: real=real*SQR(1+imaginary*imaginary)
  END IF
  C(index)=real
NEXT index

REM ROUTINE smooth: A moving average, which narrows toward the ends
REM IN A(1) to A(N); K, the points to take on each side
REM OUT B(1) to B(N)
FOR index=1 TO N
  span=K
  IF span>index-1 THEN span=index-1
  IF span>N-index THEN span=N-index
  sum=0
  FOR other=index-span TO index+span: sum=sum+A(other): NEXT other
  B(index)=sum/(2*span+1)
NEXT index

REM ROUTINE peak: The highest point, refined by a parabola through its neighbours
REM IN A(1) to A(N)
REM OUT X, its subscript with a fraction; Y, its height
top=1
FOR index=2 TO N
  IF A(index)>A(top) THEN top=index
NEXT index
X=top: Y=A(top)
IF top=1 THEN RETURN
IF top=N THEN RETURN
left=A(top)-A(top-1): right=A(top)-A(top+1)
shift=(left-right)/(left+right)/2
X=top+shift: Y=A(top)+(left-right)*shift/4

REM ROUTINE peaks: Every point that is higher than both sides; of a flat top, its middle
REM IN A(1) to A(N); H, the least height that counts
REM OUT K, how many; C(1) to C(K), their subscripts
count=0: top=0
FOR index=2 TO N
  IF A(index)>A(index-1) THEN top=index
  IF A(index)<A(index-1)
    IF top>0 THEN IF A(top)>=H THEN count=count+1: C(count)=INT((top+index-1)/2)
    top=0
  END IF
NEXT index
K=count

REM ROUTINE area: The area under the points, by trapezoids
REM IN A(L) to A(U); H, the distance between points
REM OUT R, the area above zero; S, that above the line from the first point to the last
sum=0
FOR index=L+1 TO U: sum=sum+(A(index-1)+A(index)): NEXT index
R=sum*H/2: S=(sum-(A(L)+A(U))*(U-L))*H/2

' Cooley and Tukey, in place.
REM PRIVATE transform
span=1
WHILE span<N: span=span*2: WEND
IF span<>N THEN E=1: RETURN
partner=1
FOR index=1 TO N-1
  IF index<partner
    real=A(index): A(index)=A(partner): A(partner)=real
    real=B(index): B(index)=B(partner): B(partner)=real
  END IF
  span=N/2
  WHILE span<partner: partner=partner-span: span=span/2: WEND
  partner=partner+span
NEXT index
span=1
WHILE span<N
  FOR other=1 TO span
    ' Both angles lie within a quarter turn of zero, where every dialect's SIN is right.
    shift=.5-(other-1)/span
    cosine=SIN(shift*PI): sine=sense*SIN((.5-ABS(shift))*PI)
    FOR index=other TO N STEP 2*span
      partner=index+span
      real=cosine*A(partner)-sine*B(partner)
      imaginary=cosine*B(partner)+sine*A(partner)
      A(partner)=A(index)-real: B(partner)=B(index)-imaginary
      A(index)=A(index)+real: B(index)=B(index)+imaginary
    NEXT index
  NEXT other
  span=span*2
WEND
E=0
