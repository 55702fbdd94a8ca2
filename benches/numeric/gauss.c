#include <stdio.h>
#include <stdlib.h>

#define N 150
static double a[N][N + 1], x[N];

int main(void) {
    double total = 0;
    for (int round = 1; round <= 50; round++) {
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) a[i][j] = 1.0 / (1 + abs(i - j));
            a[i][i] = 10 + round;
            a[i][N] = i + 1;
        }
        for (int k = 0; k < N; k++)
            for (int i = k + 1; i < N; i++) {
                double factor = a[i][k] / a[k][k];
                for (int j = k; j <= N; j++) a[i][j] -= factor * a[k][j];
            }
        for (int i = N - 1; i >= 0; i--) {
            double sum = a[i][N];
            for (int j = i + 1; j < N; j++) sum -= a[i][j] * x[j];
            x[i] = sum / a[i][i];
        }
        total += x[74];
    }
    printf("%.8g\n", total);
}
