#include <stdio.h>

static int is_prime(int odd) {
    for (int d = 3; d * d <= odd; d += 2)
        if (odd % d == 0) return 0;
    return 1;
}

int main(void) {
    int count = 1;
    for (int n = 3; n <= 600000; n += 2) count += is_prime(n);
    printf("%d\n", count % 9973);
}
