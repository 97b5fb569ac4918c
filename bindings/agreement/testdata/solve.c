#include <fdfs.h>
#include <math.h>
#include <stdio.h>

#include "functions.h"

static int32_t on_objective(const double *x, double *f, void *user) {
    (void)user;
    *f = objective(x);
    return FDFS_OK;
}

static int32_t on_constraints(const double *x, double *c, void *user) {
    (void)user;
    constraints(x, c);
    return FDFS_OK;
}

static int32_t on_jacobian(const double *x, double *rows, void *user) {
    (void)user;
    jacobian(x, rows);
    return FDFS_OK;
}

static int32_t on_trade(const double *x, double *values, void *user) {
    (void)user;
    trade(x, values, values + 2);
    return FDFS_OK;
}

static int find_front(void) {
    double x[] = {1, 2, 1, 1}, f[2];
    int32_t front[40];
    fdfs_solver s;
    if (fdfs_create(4, x, &s) || fdfs_set_bounds(s, (double[]){0, 1, 0.125, 0}, (double[]){2, 8, 16, 3}) ||
        fdfs_set_objectives(s, 2) || fdfs_set_nonlinear(s, 1, NULL, (double[]){10}, NULL) ||
        fdfs_set_option_vector(s, "categorical", 4, (double[]){1, 0, 0, 0}) || fdfs_set_values(s, 1, 4, (double[]){1, 2, 4, 8}) ||
        fdfs_set_option_vector(s, "log_scale", 4, (double[]){0, 0, 1, 0}) || fdfs_set_condition(s, 3, 0, 2, (double[]){1, 2}) ||
        fdfs_set_option_vector(s, "f_worst", 2, (double[]){20, INFINITY}) || fdfs_set_option(s, "asynchronous", 1) ||
        fdfs_set_option(s, "batch_size", 3) || fdfs_set_option(s, "maxfev", 40) ||
        fdfs_set_callback(s, FDFS_OBJECTIVE | FDFS_CONSTRAINTS, on_trade, NULL) || fdfs_solve(s)) {
        fprintf(stderr, "%s\n", fdfs_last_error());
        return 1;
    }
    for (int32_t i = 0, count = fdfs_front(s, 40, front); i < count; i++) {
        fdfs_history(s, front[i], 1, x, NULL, NULL, NULL);
        fdfs_history_objectives(s, front[i], 1, f);
        print_front_point(x, f);
    }
    return fdfs_destroy(s);
}

int main(void) {
    double x[] = {1, 5, 5, 1};
    fdfs_solver s;
    if (fdfs_create(4, x, &s) || fdfs_set_bounds(s, (double[]){1, 1, 1, 1}, (double[]){5, 5, 5, 5}) ||
        fdfs_set_linear(s, 2, (double[]){0, 1, 0, 2, 1, 0, 3, 0}, (double[]){-INFINITY, 5}, (double[]){7.25, INFINITY}, NULL) ||
        fdfs_set_nonlinear(s, 2, (double[]){25, 40}, (double[]){INFINITY, 40}, NULL) || fdfs_set_option(s, "seed", 7) ||
        fdfs_set_callback(s, FDFS_OBJECTIVE, on_objective, NULL) ||
        fdfs_set_callback(s, FDFS_CONSTRAINTS, on_constraints, NULL) ||
        fdfs_set_callback(s, FDFS_JACOBIAN, on_jacobian, NULL) || fdfs_solve(s) || fdfs_best(s, x, NULL, NULL, NULL) < 0) {
        fprintf(stderr, "%s\n", fdfs_last_error());
        return 1;
    }
    print(x);
    return fdfs_destroy(s) || find_front();
}
