REM MODULE DATES: The Gregorian calendar
REM DIALECTS all
REM NOTE Y is a year from 1601 to 3999, M a month and D its day. Day 1 is 1 January 1601.

REM ROUTINE day_number: A date as a count of days, to subtract from another or add to
REM IN Y, M, D
REM OUT N
year=Y: month=M: GOSUB days_before: N=days+D

REM ROUTINE date: The date of a day number
REM IN N
REM OUT Y, M, D
year=1600+INT(N/366): month=13: days=0
WHILE days<N: year=year+1: GOSUB days_before: WEND
WHILE days>=N: month=month-1: GOSUB days_before: WEND
Y=year: M=month: D=N-days

REM ROUTINE weekday: The day of the week
REM IN Y, M, D
REM OUT R, from 1 for Monday to 7 for Sunday
year=Y: month=M: GOSUB days_before
dividend=days+D-1: divisor=7: GOSUB divide: R=remainder+1

REM ROUTINE month_length: The number of days in a month
REM IN Y, M
REM OUT R
GOSUB count_days: R=length

REM ROUTINE validate: Whether there is such a date
REM IN Y, M, D
REM OUT E, 0 if there is and else 1
E=1
IF Y<1601 THEN RETURN
IF Y>3999 THEN RETURN
IF ABS(M-6.5)>6 THEN RETURN
IF Y-INT(Y)+(M-INT(M))+(D-INT(D))<>0 THEN RETURN
GOSUB count_days
IF D>=1 THEN IF D<=length THEN E=0

REM ROUTINE easter: Easter Sunday, as the Western churches keep it
REM IN Y
REM OUT M, D
golden=Y-19*INT(Y/19): century=INT(Y/100)
dividend=19*golden+15+century-INT(century/4)
dividend=dividend-INT((8*century+13)/25)
divisor=30: GOSUB divide: moon=remainder
IF moon+INT(golden/11)>28 THEN moon=moon-1
' The full moon is that many days after 21 March, and Easter is the next Sunday.
year=Y: month=3: GOSUB days_before
dividend=days+21+moon: divisor=7: GOSUB divide
M=3: D=28+moon-remainder
IF D>31 THEN M=4: D=D-31

REM PRIVATE count_days
year=Y: month=M+1: GOSUB days_before: length=days
month=M: GOSUB days_before: length=length-days

' Month 13 is the next January. The leap day counts from March on.
REM PRIVATE days_before
past=year-1601: days=365*past+INT((367*month-362)/12)
IF month>2 THEN past=past+1: days=days-2
days=days+INT(past/4)-INT(past/100)+INT(past/400)
