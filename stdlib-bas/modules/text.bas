REM MODULE TEXT: Letter case, trimming, padding, fields, number bases
REM DIALECTS all but honeywell minimal nicolet
REM NOTE In nevada, give S$ and T$ a DIM if they may be longer than 10 characters.

REM ROUTINE upper: In capitals
REM IN S$
REM OUT T$
lowest=97: shift=-32: GOSUB recase

REM ROUTINE lower: In small letters
REM IN S$
REM OUT T$
lowest=65: shift=32: GOSUB recase

REM ROUTINE trim: Without the blanks at both ends
REM IN S$
REM OUT T$
first=0: last=0
FOR index=1 TO LEN(S$)
  GOSUB character
  IF code<>32
    last=index
    IF first=0 THEN first=index
  END IF
NEXT index
T$=""
IF first=0 THEN RETURN
FOR index=first TO last: GOSUB character: GOSUB append: NEXT index

REM ROUTINE pad_left: With blanks in front, to a width; a longer string stays whole
REM DIALECTS all but honeywell minimal
REM IN S$; N, the width
REM OUT T$
T$=S$
FOR index=LEN(S$)+1 TO N: T$=JOIN(" ",T$): NEXT index

REM ROUTINE pad_right: With blanks behind, to a width; a longer string stays whole
REM DIALECTS all but honeywell minimal
REM IN S$; N, the width
REM OUT T$
T$=S$
FOR index=LEN(S$)+1 TO N: T$=JOIN(T$," "): NEXT index

REM ROUTINE split: One of the fields that a character separates
REM IN S$; D$, the character; K, the field to take, from 1
REM OUT T$, empty if there is no such field; N, the number of fields
#IF no-substrings
mark=ASC(D$)+32
#ELSE
mark=ASC(D$)
#END
T$="": field=1
FOR index=1 TO LEN(S$)
  GOSUB character
  IF code=mark THEN field=field+1
  IF code<>mark THEN IF field=K THEN GOSUB append
NEXT index
N=field

REM ROUTINE to_base: A whole number in another base
REM DIALECTS all but honeywell minimal
REM IN X; K, the base, from 2 to 36; in nicolet to 16
REM OUT T$
T$="": quotient=INT(ABS(X)): divisor=K: more=1
IF K<2 THEN RETURN
WHILE more>0
  dividend=quotient: GOSUB divide: more=quotient
  #IF no-codes
  IF remainder=0 THEN T$=JOIN("0",T$)
  IF remainder=1 THEN T$=JOIN("1",T$)
  IF remainder=2 THEN T$=JOIN("2",T$)
  IF remainder=3 THEN T$=JOIN("3",T$)
  IF remainder=4 THEN T$=JOIN("4",T$)
  IF remainder=5 THEN T$=JOIN("5",T$)
  IF remainder=6 THEN T$=JOIN("6",T$)
  IF remainder=7 THEN T$=JOIN("7",T$)
  IF remainder=8 THEN T$=JOIN("8",T$)
  IF remainder=9 THEN T$=JOIN("9",T$)
  IF remainder=10 THEN T$=JOIN("A",T$)
  IF remainder=11 THEN T$=JOIN("B",T$)
  IF remainder=12 THEN T$=JOIN("C",T$)
  IF remainder=13 THEN T$=JOIN("D",T$)
  IF remainder=14 THEN T$=JOIN("E",T$)
  IF remainder=15 THEN T$=JOIN("F",T$)
  IF remainder>15 THEN T$=JOIN("?",T$)
  #ELSE
  code=remainder+48
  IF remainder>9 THEN code=code+7
  T$=JOIN(CHARACTER(code),T$)
  #END
WEND
IF X<=-1 THEN T$=JOIN("-",T$)

REM ROUTINE from_base: The value of digits in another base, perhaps after a minus sign
REM IN S$; K, the base, from 2 to 36
REM OUT R; E, 1 if S$ is not such a number and else 0
value=0: first=1: index=1: R=0: E=1
IF LEN(S$)=0 THEN RETURN
GOSUB character
IF code=45 THEN first=2
IF first>LEN(S$) THEN RETURN
E=0
FOR index=first TO LEN(S$)
  GOSUB character: digit=99
  IF code>=97 THEN code=code-32
  IF code>=48 THEN IF code<=57 THEN digit=code-48
  IF code>=65 THEN digit=code-55
  IF digit>=K THEN E=1
  IF E=0 THEN value=value*K+digit
NEXT index
IF first=2 THEN value=0-value
IF E=0 THEN R=value

REM PRIVATE recase
T$=""
FOR index=1 TO LEN(S$)
  GOSUB character
  IF code>=lowest THEN IF code<lowest+26 THEN code=code+shift
  GOSUB append
NEXT index

' The ASCII code of character number index of S$.
REM PRIVATE character
#IF no-substrings
rest$=S$
FOR skipped=2 TO index: rest$=TAL(rest$): NEXT skipped
code=ASC(rest$)+32
#ELSE
code=CODE(S$,index)
#END

REM PRIVATE append
T$=JOIN(T$,CHARACTER(code))
