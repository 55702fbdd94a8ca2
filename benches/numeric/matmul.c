#include <stdio.h>

#define N 120
static double a[N][N], b[N][N], c[N][N];

int main(void) {
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            a[i][j] = 1.0 / (i + j + 2);
            b[i][j] = (i + 2.0 * j + 3) / N;
        }
    double total = 0;
    for (int r = 0; r < 30; r++) {
        for (int i = 0; i < N; i++)
            for (int j = 0; j < N; j++) {
                double sum = 0;
                for (int k = 0; k < N; k++) sum += a[i][k] * b[k][j];
                c[i][j] = sum;
            }
        total += c[r][r];
        a[r][r] = c[r][N - 1] / N;
    }
    printf("%.8g\n", total);
}
