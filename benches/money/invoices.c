#include <stdio.h>

static _Decimal64 prices[100], accounts[50];

static _Decimal64 to_cents(_Decimal64 cents) { return (_Decimal64)(long)(cents + .5DD) / 100; }

int main(void) {
    int seed = 1;
    for (int i = 0; i < 100; i++) prices[i] = .99DD + (i + 1) * 1.37DD;
    for (int invoice = 1; invoice <= 100000; invoice++) {
        _Decimal64 sum = 0;
        for (int quantity = 1; quantity <= 10; quantity++) {
            seed = (seed * 109 + 853) % 32749;
            sum += prices[seed % 100] * quantity;
        }
        if (sum > 4000) sum -= to_cents(sum * 5);
        accounts[invoice % 50] += sum + to_cents(sum * 8.25DD);
    }
    printf("%.2f %.2f\n", (double)accounts[0], (double)accounts[49]);
}
