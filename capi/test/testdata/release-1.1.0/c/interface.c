/* Uses every function, constant, option and statistic that fdfs.h gained in 1.1.0. */
#include <fdfs.h>
#include <string.h>

#include "problems.h"

#define OK(call) EXPECT((call) == FDFS_OK)

static int32_t line(const double *x, double *values, void *user) {
    (void)user;
    misfit(x, values);
    values[K] = x[0] * x[1];
    return FDFS_OK;
}

static int32_t on_grid(const double *x, double *values, void *user) {
    (void)user;
    EXPECT(x[0] == floor(x[0]) && 4 * x[1] == floor(4 * x[1]));
    values[0] = bowl(x);
    return FDFS_OK;
}

static int32_t two_wells(const double *x, double *values, void *user) {
    (void)user;
    values[0] = wells(x);
    return FDFS_OK;
}

static int32_t draw(const double *x, double *values, void *user) {
    (void)user;
    values[0] = random_bowl(x);
    return FDFS_OK;
}

static fdfs_solver fit(void) {
    fdfs_solver s;
    OK(fdfs_create(N, START, &s));
    OK(fdfs_set_nonlinear(s, 1, NULL, &LIMIT, NULL));
    OK(fdfs_set_residuals(s, K));
    return s;
}

static void check_fit(fdfs_solver s) {
    double x[N], f, r[K], jacobian[K * N], covariance[N * N], errors[N];
    int32_t undetermined[N] = {1, 1};
    EXPECT(fdfs_best(s, x, &f, NULL, NULL) == 1 && near(x, LINE, N, 1e-3) && near(&f, &SQUARES, 1, 1e-5));
    EXPECT(fdfs_fit(s, r, jacobian, covariance, errors, undetermined) == FREEDOM);
    EXPECT(near(r, RESIDUALS, K, 1e-2) && near(jacobian, JACOBIAN, K * N, 1e-3));
    EXPECT(near(covariance, COVARIANCE, N * N, 1e-4) && near(errors, ERRORS, N, 1e-3));
    EXPECT(!undetermined[0] && !undetermined[1] && fdfs_fit(s, NULL, NULL, NULL, NULL, NULL) == FREEDOM);
    const int32_t count = fdfs_history_residuals(s, 0, 0, NULL);
    EXPECT(count > 0 && count == fdfs_history(s, 0, 0, NULL, NULL, NULL, NULL));
    for (int32_t i = 0; i < count; i++) {
        double want[K];
        EXPECT(fdfs_history(s, i, 1, x, NULL, NULL, NULL) == count - i && fdfs_history_residuals(s, i, 1, r) == count - i);
        misfit(x, want);
        EXPECT(near(r, want, K, 1e-9));
    }
    OK(fdfs_destroy(s));
}

static void fit_by_callback(void) {
    const fdfs_solver s = fit();
    const double known[N] = {0, 2}, product = 0;
    double r[K], estimate;
    misfit(known, r);
    OK(fdfs_set_known(s, 1, known, r, &product));
    OK(fdfs_set_callback(s, FDFS_OBJECTIVE | FDFS_CONSTRAINTS, line, NULL));
    OK(fdfs_solve(s));
    OK(fdfs_statistic(s, "f_estimate", &estimate));
    EXPECT(isnan(estimate));
    check_fit(s);
}

static void fit_by_ask_and_tell(void) {
    const fdfs_solver s = fit();
    int64_t id;
    int32_t parts;
    double x[N], values[K + 1];
    OK(fdfs_start(s, 1, 0));
    while (fdfs_ask(s, 0, 1, &id, &parts, x) == 1) {
        line(x, values, NULL);
        EXPECT(fdfs_tell_residuals(s, id, parts, K - 1, values, values + K, NULL) == FDFS_ERROR_INVALID);
        OK(fdfs_tell_residuals(s, id, parts, K, values, values + K, NULL));
    }
    check_fit(s);
}

static void journal_header(void) {
    const char *const names[] = {"variables", "constraints", "residuals", "lower", "upper"};
    const double want[] = {N, 1, K, -INFINITY, LIMIT};
    for (int i = 0; i < 5; i++) {
        double got;
        EXPECT(fdfs_journal_header("stored/line.csv", names[i], 1, &got) == 1 && got == want[i]);
        EXPECT(fdfs_journal_header("missing.csv", names[i], 1, &got) == 0);
    }
}

static fdfs_solver boxed(fdfs_callback function, double side) {
    const double lower[N] = {-side, -side}, upper[N] = {side, side};
    fdfs_solver s;
    OK(fdfs_create(N, START, &s));
    OK(fdfs_set_bounds(s, lower, upper));
    OK(fdfs_set_callback(s, FDFS_OBJECTIVE, function, NULL));
    OK(fdfs_set_option(s, "maxfev", WIDE_BUDGET));
    return s;
}

static void grid(void) {
    const fdfs_solver s = boxed(on_grid, 5);
    const double whole[N] = {1, 0}, steps[N] = {0, 0.25};
    double x[N];
    OK(fdfs_set_option_vector(s, "integrality", N, whole));
    OK(fdfs_set_option_vector(s, "granularity", N, steps));
    OK(fdfs_solve(s));
    EXPECT(fdfs_best(s, x, NULL, NULL, NULL) == 1 && near(x, ON_GRID, N, 0));
    OK(fdfs_destroy(s));
}

static void global_search(void) {
    const fdfs_solver s = boxed(two_wells, 2);
    double x[N];
    int32_t best, last_descent = 0;
    OK(fdfs_set_option(s, "global_search", 1));
    OK(fdfs_solve(s));
    EXPECT(fdfs_best(s, x, NULL, NULL, NULL) == 1 && near(x, DEEPEST, N, 1e-2));
    EXPECT(fdfs_solutions(s, 1, &best) >= 1);
    EXPECT(fdfs_history(s, best, 1, x, NULL, NULL, NULL) >= 1 && near(x, DEEPEST, N, 1e-2));
    for (int32_t i = 0; fdfs_iteration(s, i, NULL, NULL, NULL, NULL, NULL, NULL) == 1; i++) {
        const int32_t descent = fdfs_descent(s, i);
        EXPECT(descent >= 0);
        if (descent > last_descent) last_descent = descent;
    }
    EXPECT(last_descent > 0);
    OK(fdfs_destroy(s));
}

static void stochastic(void) {
    const fdfs_solver s = boxed(draw, 5);
    double x[N], estimate, error;
    OK(fdfs_set_option(s, "stochastic", 1));
    OK(fdfs_solve(s));
    EXPECT(fdfs_best(s, x, NULL, NULL, NULL) >= 0 && near(x, CENTRE, N, 0.4));
    OK(fdfs_statistic(s, "f_estimate", &estimate));
    OK(fdfs_statistic(s, "f_stderr", &error));
    EXPECT(near(&estimate, &MEAN, 1, 0.3) && error > 0 && error < 0.2);
    OK(fdfs_destroy(s));
}

static void stalled(void) {
    int32_t status = 0, success = 1;
    const char *name = "";
    for (int32_t i = 0; status != FDFS_STATUS_STALLED; i++) EXPECT(fdfs_status_info(i, &status, &name, &success, NULL) == 1);
    EXPECT(status == 11 && !success && strcmp(name, "stalled") == 0);
}

int main(void) {
    fit_by_callback();
    fit_by_ask_and_tell();
    journal_header();
    grid();
    global_search();
    stochastic();
    stalled();
    puts("all holds");
    return 0;
}
