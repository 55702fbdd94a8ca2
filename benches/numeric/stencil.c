#include <stdio.h>

static double a[102][102], b[102][102];

int main(void) {
    for (int i = 0; i <= 101; i++)
        for (int j = 0; j <= 101; j++) a[i][j] = 1 + (i - j) * (i - j) / 100.0;
    for (int step = 0; step < 3000; step++) {
        for (int i = 1; i <= 100; i++)
            for (int j = 1; j <= 100; j++)
                b[i][j] = (a[i - 1][j] + a[i + 1][j] + a[i][j - 1] + a[i][j + 1]) / 4;
        for (int i = 1; i <= 100; i++)
            for (int j = 1; j <= 100; j++) a[i][j] = b[i][j];
    }
    printf("%.8g %.8g\n", a[50][50], a[10][80]);
}
