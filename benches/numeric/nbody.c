#include <math.h>
#include <stdio.h>

#define N 60
static double x[N], y[N], z[N], u[N], v[N], w[N], m[N];

int main(void) {
    const double dt = 1.0 / 4096;
    for (int i = 0; i < N; i++) {
        x[i] = (i + 1) % 4;
        y[i] = (i + 1) % 5;
        z[i] = (i + 1) / 16.0;
        u[i] = y[i] / 8;
        v[i] = 1 - x[i] / 8;
        m[i] = (1 + x[i]) / 64;
    }
    for (int step = 0; step < 3000; step++) {
        for (int i = 0; i < N; i++)
            for (int j = i + 1; j < N; j++) {
                double a = x[i] - x[j], b = y[i] - y[j], c = z[i] - z[j];
                double d = a * a + b * b + c * c + .5, g = dt / (d * sqrt(d));
                u[i] -= a * m[j] * g;
                v[i] -= b * m[j] * g;
                w[i] -= c * m[j] * g;
                u[j] += a * m[i] * g;
                v[j] += b * m[i] * g;
                w[j] += c * m[i] * g;
            }
        for (int i = 0; i < N; i++) {
            x[i] += dt * u[i];
            y[i] += dt * v[i];
            z[i] += dt * w[i];
        }
    }
    double kinetic = 0, potential = 0;
    for (int i = 0; i < N; i++) {
        kinetic += m[i] * (u[i] * u[i] + v[i] * v[i] + w[i] * w[i]) / 2;
        for (int j = i + 1; j < N; j++) {
            double a = x[i] - x[j], b = y[i] - y[j], c = z[i] - z[j];
            potential += m[i] * m[j] / sqrt(a * a + b * b + c * c + .5);
        }
    }
    printf("%.8g %.8g\n", kinetic, potential);
}
