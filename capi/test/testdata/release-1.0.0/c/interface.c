/* Uses every function, constant, option and statistic of fdfs.h 1.0.0. */
#include <fdfs.h>
#include <string.h>

#include "problem.h"

#define OK(call) EXPECT((call) == FDFS_OK)

enum { BOTH = FDFS_OBJECTIVE | FDFS_CONSTRAINTS, BATCH = 3 };

static int32_t objective(const double *x, double *values, void *calls) {
    if (calls) ++*(int *)calls;
    values[0] = cost(x);
    return FDFS_OK;
}

static int32_t constraints(const double *x, double *values, void *user) {
    (void)user;
    constrain(x, values);
    return FDFS_OK;
}

static int32_t jacobian(const double *x, double *values, void *calls) {
    ++*(int *)calls;
    differentiate(x, values);
    return FDFS_OK;
}

static int32_t simulation(const double *x, double *values, void *code) {
    values[0] = cost(x);
    constrain(x, values + 1);
    return *(int32_t *)code;
}

static int32_t guarded(const double *x, double *values, void *user) {
    EXPECT(x[0] * x[0] + x[1] * x[1] <= 1 && 2 * x[3] <= 1);
    return objective(x, values, user);
}

static int32_t noisy(const double *x, double *values, void *state) {
    uint32_t *random = state;
    *random = *random * 1664525u + 1013904223u;
    values[0] = cost(x) + 0.0035 * (*random / 4294967296.0 - 0.5);
    return FDFS_OK;
}

static int32_t slope(const double *x, double *values, void *user) {
    (void)user;
    values[0] = x[0] + x[1] + x[2] + x[3];
    return FDFS_OK;
}

static int32_t count_iterations(fdfs_solver solver, int32_t iteration, void *seen) {
    EXPECT(iteration == *(int32_t *)seen && fdfs_iteration(solver, iteration, NULL, NULL, NULL, NULL, NULL, NULL) == 1);
    ++*(int32_t *)seen;
    return FDFS_OK;
}

static fdfs_solver unconstrained(fdfs_callback function, void *user) {
    fdfs_solver s;
    OK(fdfs_create(N, START, &s));
    OK(fdfs_set_callback(s, FDFS_OBJECTIVE, function, user));
    return s;
}

static fdfs_solver without_callbacks(int32_t keep) {
    const double lower[N] = {-5, -5, -5, -5}, upper[N] = {5, 5, 1, 5}, row[N] = {0, 0, 0, 2}, one = 1;
    const double least[M] = {-INFINITY, -4}, most[M] = {1, INFINITY};
    const int32_t kept[M] = {keep, 0};
    fdfs_solver s;
    OK(fdfs_create(N, START, &s));
    OK(fdfs_set_bounds(s, lower, upper));
    OK(fdfs_set_linear(s, 1, row, NULL, &one, kept));
    OK(fdfs_set_nonlinear(s, M, least, most, kept));
    return s;
}

static fdfs_solver problem(int32_t keep) {
    const fdfs_solver s = without_callbacks(keep);
    OK(fdfs_set_callback(s, FDFS_OBJECTIVE, keep ? guarded : objective, NULL));
    OK(fdfs_set_callback(s, FDFS_CONSTRAINTS, constraints, NULL));
    return s;
}

static fdfs_solver with(fdfs_solver s, const char *name, double value) {
    OK(fdfs_set_option(s, name, value));
    return s;
}

static fdfs_solver simulated(int32_t *code) {
    const fdfs_solver s = without_callbacks(0);
    OK(fdfs_set_callback(s, BOTH, simulation, code));
    return s;
}

static int32_t status(fdfs_solver s) {
    int32_t value;
    OK(fdfs_status(s, &value));
    return value;
}

static int32_t ending(fdfs_solver s) {
    OK(fdfs_solve(s));
    return status(s);
}

static double statistic(fdfs_solver s, const char *name) {
    double value;
    OK(fdfs_statistic(s, name, &value));
    return value;
}

static int found_answer(fdfs_solver s) {
    double x[N], f, c[M], violation, want[M];
    const int32_t success = fdfs_best(s, x, &f, c, &violation);
    constrain(x, want);
    return success == 1 && status(s) == FDFS_STATUS_CONVERGED && near(x, ANSWER, N, 1e-2) && near(&f, &LEAST, 1, 1e-3) &&
           near(c, want, M, 1e-12) && violation <= 1e-6;
}

static int solves(fdfs_solver s) { return fdfs_solve(s) == FDFS_OK && found_answer(s) && fdfs_destroy(s) == FDFS_OK; }

static void results(void) {
    const fdfs_solver s = problem(0);
    int calls = 0, jacobians = 0;
    int32_t seen = 0, more, active[SIDES];
    OK(fdfs_set_callback(s, FDFS_OBJECTIVE, objective, &calls));
    OK(fdfs_set_callback(s, FDFS_JACOBIAN, jacobian, &jacobians));
    const fdfs_progress progress = count_iterations;
    OK(fdfs_set_progress(s, progress, &seen));
    EXPECT(status(s) == FDFS_STATUS_RUNNING);
    do more = fdfs_step(s);
    while (more == 1);
    EXPECT(more == 0 && found_answer(s));

    const char *text;
    OK(fdfs_message(s, &text));
    EXPECT(*text);
    EXPECT(statistic(s, "objective_calls") == calls && statistic(s, "evaluations") >= calls);
    EXPECT(statistic(s, "constraint_calls") > 0 && statistic(s, "jacobian_calls") == jacobians);
    EXPECT(statistic(s, "iterations") > 0 && statistic(s, "failures") == 0 && statistic(s, "noise") < 1e-6);

    double multipliers[SIDES];
    EXPECT(fdfs_multipliers(s, active, multipliers) == SIDES && near(multipliers, MULTIPLIERS, SIDES, 0.1));
    for (int i = 0; i < SIDES; i++) EXPECT(!active[i] == !MULTIPLIERS[i]);

    const int32_t points = fdfs_history(s, 0, 0, NULL, NULL, NULL, NULL);
    int32_t evaluations, best, kind, index;
    double f, violation, size, x[N], f_there, c[M], violation_there;
    EXPECT(points >= calls && fdfs_iteration(s, seen, NULL, NULL, NULL, NULL, NULL, NULL) == 0);
    EXPECT(fdfs_iteration(s, seen - 1, &evaluations, &best, &f, &violation, &size, &kind) == 1);
    EXPECT(evaluations == statistic(s, "evaluations") && size > 0 && fdfs_step_info(kind, NULL) == 1);
    EXPECT(fdfs_history(s, best, 1, x, &f_there, c, &violation_there) == points - best);
    EXPECT(near(x, ANSWER, N, 1e-2) && f == f_there && violation == violation_there && fabs(c[0] - 1) < 1e-2);
    EXPECT(fdfs_filter(s, 1, &index) > 0 && index >= 0 && index < points);
    for (int32_t i = 0; i < seen; i++) {
        const int32_t length = fdfs_frame(s, i, 1, &index);
        EXPECT(length == 0 || (length > 0 && index >= 0 && index < points));
    }
    OK(fdfs_close(s));
    EXPECT(found_answer(s));
    OK(fdfs_destroy(s));
}

static void ask_and_tell(void) {
    const fdfs_solver s = with(with(without_callbacks(0), "batch_size", BATCH), "disp", 1);
    int pauses = 0;
    OK(fdfs_start(s, 1, 1));
    while (status(s) == FDFS_STATUS_RUNNING) {
        int64_t ids[BATCH];
        int32_t parts[BATCH], count;
        double x[BATCH][N], c[M], gradients[M * N];
        count = fdfs_ask(s, 1, BATCH, ids, parts, x[0]);
        EXPECT(count >= 0 && count <= BATCH);
        pauses += count == 0;
        while (count--) {
            EXPECT(parts[count] == BOTH || parts[count] == FDFS_JACOBIAN);
            constrain(x[count], c);
            differentiate(x[count], gradients);
            OK(fdfs_tell(s, ids[count], parts[count], cost(x[count]), c, gradients));
        }
    }
    const char *table;
    OK(fdfs_log(s, &table));
    EXPECT(*table && pauses > 1 && found_answer(s));
}

static void options(void) {
    const double sizes[N] = {1, 1, 2, 2}, exact[M] = {0, 0}, centre[N] = {3, 4, 2, 2};
    fdfs_solver s = with(with(with(with(problem(0), "initial_radius", 0.25), "final_radius", 1e-7), "seed", 7), "feasibility_tol", 1e-7);
    OK(fdfs_set_option_vector(s, "x_scale", N, sizes));
    OK(fdfs_set_option_vector(s, "constraint_noise", M, exact));
    EXPECT(solves(s));
    EXPECT(solves(with(problem(0), "cheap_constraints", 1)));
    EXPECT(solves(problem(1)));

    double x[N], c[M];
    s = with(with(unconstrained(objective, NULL), "model_search", 0), "maxfev", 100000);
    EXPECT(ending(s) == FDFS_STATUS_CONVERGED && fdfs_best(s, x, NULL, NULL, NULL) == 1 && near(x, centre, N, 1e-2));

    s = with(problem(0), "maxfev", 1);
    constrain(ANSWER, c);
    OK(fdfs_set_known(s, 1, ANSWER, &LEAST, c));
    OK(fdfs_solve(s));
    EXPECT(fdfs_best(s, x, NULL, NULL, NULL) >= 0 && near(x, ANSWER, N, 1e-6));

    s = problem(0);
    OK(fdfs_set_option_text(s, "journal", "stored/interrupted.csv"));
    EXPECT(solves(s));
}

static void statuses(void) {
    double f;
    fdfs_solver s = with(problem(0), "f_target", 22);
    EXPECT(ending(s) == FDFS_STATUS_TARGET_REACHED && fdfs_best(s, NULL, &f, NULL, NULL) == 1 && f <= 22);

    uint32_t random = 1;
    s = with(unconstrained(noisy, &random), "noise", 0.001);
    EXPECT(ending(s) == FDFS_STATUS_NOISE_FLOOR && fdfs_best(s, NULL, &f, NULL, NULL) == 1 && f < 0.1);
    EXPECT(statistic(s, "noise") > 0);

    s = problem(0);
    OK(fdfs_stop(s));
    EXPECT(ending(s) == FDFS_STATUS_STOPPED);
    int32_t code = FDFS_STOP;
    EXPECT(ending(simulated(&code)) == FDFS_STATUS_STOPPED);
    code = FDFS_FAILED;
    s = simulated(&code);
    EXPECT(ending(s) == FDFS_STATUS_NOTHING_EVALUATED && statistic(s, "failures") > 0);
    code = FDFS_OK;
    EXPECT(solves(simulated(&code)));

    const double out_of_reach[M] = {-1, INFINITY};
    s = problem(0);
    OK(fdfs_set_nonlinear(s, M, NULL, out_of_reach, NULL));
    EXPECT(ending(s) == FDFS_STATUS_INFEASIBLE && fdfs_best(s, NULL, NULL, NULL, NULL) == 0);

    s = with(problem(0), "maxfev", 3);
    EXPECT(ending(s) == FDFS_STATUS_OUT_OF_EVALUATIONS && statistic(s, "evaluations") <= 3);
    EXPECT(ending(with(problem(0), "maxiter", 1)) == FDFS_STATUS_OUT_OF_ITERATIONS);
    EXPECT(ending(with(problem(0), "maxtime", 1e-9)) == FDFS_STATUS_OUT_OF_TIME);
    EXPECT(ending(unconstrained(slope, NULL)) == FDFS_STATUS_UNBOUNDED);
}

static void errors(void) {
    fdfs_solver s = problem(0);
    EXPECT(fdfs_set_option(s, "maxfev", -1) == FDFS_ERROR_INVALID && *fdfs_last_error());
    EXPECT(fdfs_set_option(s, "no_such_option", 1) == FDFS_ERROR_UNKNOWN_OPTION);
    EXPECT(fdfs_tell(s, 1, FDFS_OBJECTIVE, 0, NULL, NULL) == FDFS_ERROR_STATE);
    EXPECT(solves(s));
    EXPECT(fdfs_solve(s) == FDFS_ERROR_HANDLE);
    s = problem(0);
    OK(fdfs_set_option_text(s, "journal", "absent/run.csv"));
    EXPECT(fdfs_solve(s) == FDFS_ERROR_JOURNAL);
    EXPECT(fdfs_check_size(INT32_MAX, INT32_MAX) == FDFS_ERROR_TOO_LARGE);
    OK(fdfs_check_size(5000, 2000));
    OK(fdfs_check_size(1000, 10000));
    /* No correct program can bring these two about. */
    EXPECT(FDFS_ERROR_FORK == -7 && FDFS_ERROR_INTERNAL == -8);
}

static int has_option(const char *want, const char *want_kind) {
    const char *name, *kind, *default_value, *doc;
    for (int32_t i = 0; fdfs_option_info(i, &name, &kind, &default_value, &doc) == 1; i++)
        if (!strcmp(name, want)) return !strcmp(kind, want_kind) && *default_value && *doc;
    return 0;
}

static int has_status(int32_t want, const char *want_name, int32_t want_success) {
    const char *name, *message;
    int32_t value, success;
    for (int32_t i = 0; fdfs_status_info(i, &value, &name, &success, &message) == 1; i++)
        if (value == want) return !strcmp(name, want_name) && success == want_success && *message;
    return 0;
}

static int has_step(int32_t kind, const char *want) {
    const char *name;
    return fdfs_step_info(kind, &name) == 1 && !strcmp(name, want);
}

static void tables(void) {
    EXPECT(has_option("maxfev", "integer") && has_option("maxiter", "integer") && has_option("maxtime", "number"));
    EXPECT(has_option("f_target", "number") && has_option("feasibility_tol", "number"));
    EXPECT(has_option("initial_radius", "number") && has_option("final_radius", "number") && has_option("x_scale", "vector"));
    EXPECT(has_option("model_search", "flag") && has_option("cheap_constraints", "flag") && has_option("disp", "flag"));
    EXPECT(has_option("noise", "number") && has_option("constraint_noise", "vector"));
    EXPECT(has_option("seed", "integer") && has_option("batch_size", "integer") && has_option("journal", "text"));

    EXPECT(has_status(FDFS_STATUS_RUNNING, "running", 0));
    EXPECT(has_status(FDFS_STATUS_CONVERGED, "converged", 1));
    EXPECT(has_status(FDFS_STATUS_TARGET_REACHED, "target_reached", 1));
    EXPECT(has_status(FDFS_STATUS_NOISE_FLOOR, "noise_floor", 1));
    EXPECT(has_status(FDFS_STATUS_STOPPED, "stopped", 0));
    EXPECT(has_status(FDFS_STATUS_INFEASIBLE, "infeasible", 0));
    EXPECT(has_status(FDFS_STATUS_OUT_OF_EVALUATIONS, "out_of_evaluations", 0));
    EXPECT(has_status(FDFS_STATUS_OUT_OF_ITERATIONS, "out_of_iterations", 0));
    EXPECT(has_status(FDFS_STATUS_OUT_OF_TIME, "out_of_time", 0));
    EXPECT(has_status(FDFS_STATUS_UNBOUNDED, "unbounded", 0));
    EXPECT(has_status(FDFS_STATUS_NOTHING_EVALUATED, "nothing_evaluated", 0));
    EXPECT(has_status(FDFS_STATUS_INTERNAL_ERROR, "internal_error", 0));

    EXPECT(has_step(FDFS_STEP_START, "start") && has_step(FDFS_STEP_MODEL, "model") && has_step(FDFS_STEP_KINK, "kink"));
    EXPECT(has_step(FDFS_STEP_EXTEND, "extend") && has_step(FDFS_STEP_FRAME, "frame"));
    EXPECT(has_step(FDFS_STEP_FILTERED, "filtered") && has_step(FDFS_STEP_END, "end"));

    EXPECT(atoi(FDFS_VERSION) >= 1 && atoi(fdfs_version()) >= atoi(FDFS_VERSION));
}

int main(void) {
    tables();
    results();
    ask_and_tell();
    options();
    statuses();
    errors();
    puts("all holds");
    return 0;
}
