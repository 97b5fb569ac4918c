/* The problem that the programs of every language solve, and that the journals belong to:
 *
 *   minimise |x - (3, 4, 2, 2)|^2  with  -5 <= x <= (5, 5, 1, 5),  2 x4 <= 1,
 *                                        x1^2 + x2^2 <= 1,  x1 - x2^2 >= -4.
 *
 * Its minimum is 19.25 at (0.6, 0.8, 1, 0.5). A bound, the linear constraint and the first nonlinear
 * one are active there, with the multipliers 2, 1.5 and 4. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 4, M = 2, SIDES = N + 1 + M };

static const double START[N] = {0.25, 0.25, 0.25, 0.25}, ANSWER[N] = {0.6, 0.8, 1, 0.5}, LEAST = 19.25;
static const double MULTIPLIERS[SIDES] = {0, 0, 2, 0, 1.5, 4, 0};

static double cost(const double *x) { return pow(x[0] - 3, 2) + pow(x[1] - 4, 2) + pow(x[2] - 2, 2) + pow(x[3] - 2, 2); }

static void constrain(const double *x, double *c) {
    c[0] = x[0] * x[0] + x[1] * x[1];
    c[1] = x[0] - x[1] * x[1];
}

static void differentiate(const double *x, double *jacobian) {
    const double rows[M * N] = {2 * x[0], 2 * x[1], 0, 0, 1, -2 * x[1], 0, 0};
    for (int i = 0; i < M * N; i++) jacobian[i] = rows[i];
}

static int near(const double *got, const double *want, int count, double tolerance) {
    for (int i = 0; i < count; i++)
        if (!(fabs(got[i] - want[i]) <= tolerance)) return 0;
    return 1;
}

static void expect(int holds, const char *file, int line, const char *claim) {
    if (holds) return;
    fprintf(stderr, "%s:%d: false: %s\nthe last error: %s\n", file, line, claim, fdfs_last_error());
    exit(EXIT_FAILURE);
}

#define EXPECT(...) expect(!!(__VA_ARGS__), __FILE__, __LINE__, #__VA_ARGS__)
