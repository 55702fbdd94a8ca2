REM MODULE FINANCE: Loans, savings and investments
REM DIALECTS all
REM NOTE I is the interest of one period: .005 for a month at 6% a year. N periods are whole.
REM NOTE Payments fall at the end of each period.

REM ROUTINE payment: The payment that repays a loan
REM IN P, the loan; I; N
REM OUT R
GOSUB annuity: R=P/factor

REM ROUTINE amortise: A loan's schedule, with every amount rounded to cents
REM IN P, the loan; I; N
REM OUT R, the payment; T, the last one; A(1) to A(N), the interest; B(1) to B(N), what is still owed
GOSUB annuity: amount=P/factor: GOSUB cents: R=amount: owed=P
FOR period=1 TO N
  amount=owed*I: GOSUB cents: A(period)=amount
  amount=owed+amount: GOSUB cents: T=amount
  amount=amount-R: GOSUB cents: owed=amount
  IF owed<0 THEN owed=0
  B(period)=owed
NEXT period
B(N)=0

REM ROUTINE present_value: What equal payments, and a sum at their end, are worth now
REM IN X, the payment; F, the sum; I; N
REM OUT R
amount=F: rate=I/(1+I)
FOR period=1 TO N: amount=amount+(X-(amount+X)*rate): NEXT period
R=amount

REM ROUTINE future_value: What a deposit, and equal payments, grow to
REM IN P, the deposit; X, the payment; I; N
REM OUT R
amount=P
FOR period=1 TO N: amount=amount+(amount*I+X): NEXT period
R=amount

REM ROUTINE net_value: The net present value of cash flows
REM IN A(1), the flow now, to A(N), that after N-1 periods; I
REM OUT R
rate=I: GOSUB discount: R=amount

REM ROUTINE return_rate: The internal rate of return, from -.99 to 100 a period
REM IN A(1), the flow now, to A(N), that after N-1 periods
REM OUT R; E, 1 if none is found and else 0
rate=0: GOSUB discount: R=0: E=0
IF ABS(amount)=0 THEN RETURN
sign=amount/ABS(amount): width=100: rate=width: GOSUB worth
IF sign*amount>0 THEN width=-.99: rate=width: GOSUB worth
IF sign*amount>0 THEN E=1: RETURN
near=0
WHILE ABS(width)>EPSILON/1000
  width=width/2: rate=near+width: GOSUB worth
  IF sign*amount>0 THEN near=rate
WEND
R=rate

' What 1 in each period is worth now. Adding a small rate to 1 would lose most of its digits.
REM PRIVATE annuity
factor=0: rate=I/(1+I)
FOR period=1 TO N: factor=factor+(1-(factor+1)*rate): NEXT period

REM PRIVATE cents
whole=INT(ABS(amount))
whole=whole+INT((ABS(amount)-whole)*100+.5)/100
IF amount<0 THEN whole=0-whole
amount=whole

REM PRIVATE discount
amount=0
FOR period=N TO 1 STEP -1
  IF rate>1
    amount=amount/(1+rate)+A(period)
  ELSE
    amount=amount+(A(period)-amount*rate/(1+rate))
  END IF
NEXT period

' An amount with the sign of the net present value, which for a negative rate could overflow.
REM PRIVATE worth
IF rate>=0 THEN GOSUB discount: RETURN
amount=0
FOR period=1 TO N: amount=amount+(amount*rate+A(period)): NEXT period
