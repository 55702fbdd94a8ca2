#include <stdio.h>

#define DIGITS 1200
#define LENGTH (10 * DIGITS / 3)
static int a[LENGTH + 1];

int main(void) {
    int check = 0;
    for (int i = 1; i <= LENGTH; i++) a[i] = 2;
    for (int digit = 0; digit < DIGITS; digit++) {
        int q = 0;
        for (int i = LENGTH; i >= 1; i--) {
            int x = 10 * a[i] + q * i;
            q = x / (2 * i - 1);
            a[i] = x % (2 * i - 1);
        }
        a[1] = q % 10;
        check = (check * 7 + q / 10) % 9973;
    }
    printf("%d\n", check);
}
