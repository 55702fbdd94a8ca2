#include <stdio.h>

static int gcd(int a, int b) {
    while (b != 0) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

int main(void) {
    int count = 0;
    for (int i = 1; i <= 1000; i++)
        for (int j = 1; j <= 1000; j++) count += gcd(i, j) == 1;
    printf("%d\n", count % 9973);
}
