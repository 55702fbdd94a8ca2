#include <stdio.h>
#include <stdlib.h>

static double signal[5101], weights[101], smooth[5001];

int main(void) {
    double total = 0;
    for (int k = 1; k <= 100; k++) weights[k] = k * (101 - k) / 171700.0;
    for (int round = 1; round <= 100; round++) {
        for (int i = 1; i <= 5100; i++) signal[i] = 1 + abs(i - 40 * round) / 1000.0;
        for (int i = 1; i <= 5000; i++) {
            double sum = 0;
            for (int k = 1; k <= 100; k++) sum += weights[k] * signal[i + k];
            smooth[i] = sum;
        }
        total += smooth[30 * round];
    }
    printf("%.8g\n", total);
}
