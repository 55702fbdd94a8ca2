#include <math.h>
#include <stdio.h>

static double f(double x) { return exp(-x / 4) * sin(x) + log(1 + x) * cos(x / 8) + atan(x); }

int main(void) {
    double total = 0;
    for (int round = 1; round <= 400; round++) {
        double width = (4 + round / 128.0) / 2000, sum = 0;
        for (int i = 1; i <= 2000; i++) sum += f((i - .5) * width);
        total += sum * width;
    }
    printf("%.8g\n", total);
}
