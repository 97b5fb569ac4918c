/* The functions of solve.c and solve.cpp. */
#include <stdio.h>

static void print(const double *x) { printf("%.17g %.17g %.17g %.17g\n", x[0], x[1], x[2], x[3]); }

static double objective(const double *x) {
    print(x);
    return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2];
}

static void constraints(const double *x, double *c) {
    c[0] = x[0] * x[1] * x[2] * x[3];
    c[1] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3];
}

static void jacobian(const double *x, double *rows) {
    rows[0] = x[1] * x[2] * x[3];
    rows[1] = x[0] * x[2] * x[3];
    rows[2] = x[0] * x[1] * x[3];
    rows[3] = x[0] * x[1] * x[2];
    for (int i = 0; i < 4; i++) rows[4 + i] = 2 * x[i];
}

static void trade(const double *x, double *f, double *c) {
    print(x);
    f[0] = x[1] * x[2] + x[0];
    f[1] = (x[2] - 3) * (x[2] - 3) - x[0] * x[3] - x[1];
    c[0] = x[1] + x[2];
}

static void print_front_point(const double *x, const double *f) {
    print(x);
    printf("%.17g %.17g\n", f[0], f[1]);
}
