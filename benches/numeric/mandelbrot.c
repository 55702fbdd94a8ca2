#include <stdio.h>

int main(void) {
    int inside = 0;
    for (int i = 0; i < 512; i++)
        for (int j = 0; j < 512; j++) {
            double a = j / 200.0 - 2, b = i / 200.0 - 1.25, x = 0, y = 0;
            int k;
            for (k = 0; k < 200; k++) {
                double u = x * x, v = y * y;
                if (u + v > 4) break;
                y = 2 * x * y + b;
                x = u - v + a;
            }
            inside += k == 200;
        }
    printf("%.8g\n", inside / 40000.0);
}
