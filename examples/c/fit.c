/* Fits b1 (1 - exp(-b2 t)) to six measurements of oxygen demand: BoxBOD, from NIST's Statistical
 * Reference Datasets. The certified fit has a sum of squares of 1168.009, with b1 = 213.81 +- 12.35
 * and b2 = 0.5472 +- 0.1046. */
#include <fdfs.h>
#include <math.h>
#include <stdio.h>

enum { N = 2, K = 6 };

static const double days[K] = {1, 2, 3, 5, 7, 10}, demand[K] = {109, 149, 149, 191, 213, 224};

static int32_t misfit(const double *b, double *residuals, void *user) {
    (void)user;
    for (int i = 0; i < K; i++) residuals[i] = b[0] * (1 - exp(-b[1] * days[i])) - demand[i];
    return FDFS_OK;
}

int main(void) {
    double b[N] = {100, 0.75}, errors[N], sum, evaluations;
    fdfs_solver solver;
    if (fdfs_create(N, b, &solver) < 0 ||
        fdfs_set_residuals(solver, K) < 0 ||
        fdfs_set_callback(solver, FDFS_OBJECTIVE, misfit, NULL) < 0 ||
        fdfs_solve(solver) < 0) {
        fprintf(stderr, "fdfs: %s\n", fdfs_last_error());
        return 1;
    }
    const int success = fdfs_best(solver, b, &sum, NULL, NULL) == 1;
    fdfs_fit(solver, NULL, NULL, NULL, errors, NULL);
    fdfs_statistic(solver, "evaluations", &evaluations);
    fdfs_destroy(solver);
    printf("misfit %.3f after %.0f evaluations\n", sum, evaluations);
    for (int i = 0; i < N; i++) printf("b%d = %.4g +- %.4g\n", i + 1, b[i], errors[i]);
    return !success;
}
