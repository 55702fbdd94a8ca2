#include <stdio.h>

static _Decimal64 to_cents(_Decimal64 cents) { return (_Decimal64)(long)(cents + .5DD) / 100; }

int main(void) {
    _Decimal64 total = 0;
    for (int loan = 1; loan <= 3000; loan++) {
        _Decimal64 balance = 50000 + loan * 12.5DD, rate = .003DD + loan * .000001DD;
        _Decimal64 payment = to_cents(balance * rate * 130);
        for (int month = 0; month < 240; month++) {
            _Decimal64 interest = to_cents(balance * rate * 100);
            balance = balance + interest - payment;
            total += interest;
        }
    }
    printf("%.2f\n", (double)total);
}
