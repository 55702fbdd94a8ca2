#include <stdio.h>

static double force(double x) { return -x - x * x * x / 4; }

int main(void) {
    const double h = 1.0 / 512;
    double total = 0;
    for (int round = 1; round <= 1000; round++) {
        double x = 1 + round / 1024.0, v = 0;
        for (int step = 0; step < 2000; step++) {
            double a = force(x), b = force(x + h * v / 2);
            double c = force(x + h * v / 2 + h * h * a / 4), d = force(x + h * v + h * h * b / 2);
            x = x + h * v + h * h * (a + b + c) / 6;
            v = v + h * (a + 2 * b + 2 * c + d) / 6;
        }
        total = total + x * x + v * v;
    }
    printf("%.8g\n", total);
}
