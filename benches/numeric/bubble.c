#include <stdio.h>

#define N 5000
static double a[N];

int main(void) {
    int seed = 1;
    for (int i = 0; i < N; i++) {
        seed = (seed * 109 + 853) % 32749;
        a[i] = seed / 64.0;
    }
    for (int last = N - 1; last > 0; last--)
        for (int j = 0; j < last; j++)
            if (a[j] > a[j + 1]) {
                double swapped = a[j];
                a[j] = a[j + 1];
                a[j + 1] = swapped;
            }
    printf("%.8g %.8g\n", a[999], a[3999]);
}
