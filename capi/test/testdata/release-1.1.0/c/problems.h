/* The problems that the programs of every language solve.
 *
 * line    Fit a + b t to five values at t = 0 ... 4, with a b <= 10, which is not active. It is
 *         linear, so the answer and its statistics below are the textbook's. stored/line.csv is its journal.
 * grid    |x - (2.3, 1.1)|^2, with x1 whole and x2 in quarters. The minimum is at (2, 1).
 * wells   (x1^2 - 1)^2 + 0.3 x1 + x2^2 within [-2, 2]^2, from the shallower of its two wells.
 * random  3 + |x - (2.3, 1.1)|^2, with noise whose standard deviation is 0.1. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 2, K = 5, FREEDOM = K - N, WIDE_BUDGET = 1000 };

static const double START[N] = {1, 1}, DATA[K] = {1.1, 2.9, 5.2, 6.8, 9.0}, LIMIT = 10;
static const double LINE[N] = {1.06, 1.97}, SQUARES = 0.091, RESIDUALS[K] = {-0.04, 0.13, -0.2, 0.17, -0.06};
static const double ERRORS[N] = {0.134907, 0.055076}, COVARIANCE[N * N] = {0.0182, -0.006067, -0.006067, 0.003033};
static const double JACOBIAN[K * N] = {1, 0, 1, 1, 1, 2, 1, 3, 1, 4};
static const double CENTRE[N] = {2.3, 1.1}, ON_GRID[N] = {2, 1}, DEEPEST[N] = {-1.035579, 0}, MEAN = 3;

static void misfit(const double *x, double *r) {
    for (int t = 0; t < K; t++) r[t] = x[0] + x[1] * t - DATA[t];
}

static double bowl(const double *x) { return pow(x[0] - CENTRE[0], 2) + pow(x[1] - CENTRE[1], 2); }

static double wells(const double *x) { return pow(x[0] * x[0] - 1, 2) + 0.3 * x[0] + x[1] * x[1]; }

static double random_bowl(const double *x) {
    static uint32_t state = 1;
    state = state * 1664525u + 1013904223u;
    return MEAN + bowl(x) + 0.35 * (state / 4294967296.0 - 0.5);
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
