REM MODULE PLOT: Curves, bars and histograms on a teletype
REM DIALECTS all
REM NOTE K is the plot's width in columns. Leave room beside it for a number.

REM ROUTINE curve: A row for each value, scaled from the least to the greatest, with I at zero
REM IN A(1) to A(N); K
REM OUT the plot; L and U, the values at its edges
GOSUB extremes: L=least: U=greatest: scale=0
IF greatest>least THEN scale=(K-1)/(greatest-least)
axis=-1
IF least<=0 THEN IF greatest>=0 THEN axis=INT(ABS(least)*scale+.5)
FOR index=1 TO N
  length=INT((A(index)-least)*scale+.5): last=length
  IF axis>last THEN last=axis
  FOR column=0 TO last
    IF column=length
      PRINT "*";
    ELSE
      IF column=axis: PRINT "I";: ELSE: PRINT " ";: END IF
    END IF
  NEXT column
  PRINT
NEXT index

REM ROUTINE bars: A bar for each value, and the value; one below zero has no bar
REM IN A(1) to A(N); K
REM OUT the plot
GOSUB extremes: scale=0
IF greatest>0 THEN scale=K/greatest
FOR index=1 TO N: value=A(index): GOSUB bar: NEXT index

REM ROUTINE histogram: Counts values in equal classes; bars are shortened only if they must be
REM IN A(1) to A(N); L and U, the range, outside which values do not count; M, the classes; K
REM OUT the plot; B(1) to B(M), the counts
FOR index=1 TO M: B(index)=0: NEXT index
greatest=K
FOR index=1 TO N
  IF A(index)>=L
    IF A(index)<=U
      class=M
      IF A(index)<U THEN class=INT((A(index)-L)*M/(U-L))+1
      IF class>M THEN class=M
      B(class)=B(class)+1
      IF B(class)>greatest THEN greatest=B(class)
    END IF
  END IF
NEXT index
scale=K/greatest
FOR index=1 TO M: value=B(index): GOSUB bar: NEXT index

REM PRIVATE bar
PRINT "I";
length=0
IF value>0 THEN length=INT(value*scale+.5)
FOR column=1 TO length: PRINT "*";: NEXT column
FOR column=length TO K: PRINT " ";: NEXT column
PRINT value
