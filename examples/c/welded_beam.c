/* The cheapest steel bar, welded to a wall, that carries 6000 lb at 14 in. The variables are the
 * thickness and length of the weld, and the height and breadth of the bar, in inches. The best
 * known design costs 1.724852. */
#include <fdfs.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { VARIABLES = 4, CONSTRAINTS = 4 };

typedef struct {
    double load, span;                   /* lb, in */
    double young_modulus, shear_modulus; /* psi */
} beam;

/* One simulation gives the cost, and then the value of each constraint. */
static int32_t simulate(const double *x, double *values, void *user) {
    const beam *b = user;
    const double weld = x[0], length = x[1], height = x[2], breadth = x[3];

    const double depth = (weld + height) / 2, radius = hypot(length / 2, depth);
    const double polar_moment = 2 * sqrt(2) * weld * length * (length * length / 12 + depth * depth);
    const double direct = b->load / (sqrt(2) * weld * length);
    const double torsion = b->load * (b->span + length / 2) * radius / polar_moment;

    values[0] = 1.10471 * weld * weld * length + 0.04811 * height * breadth * (b->span + length);
    values[1] = sqrt(direct * direct + direct * torsion * length / radius + torsion * torsion);
    values[2] = 6 * b->load * b->span / (breadth * height * height);
    values[3] = 4 * b->load * pow(b->span, 3) / (b->young_modulus * pow(height, 3) * breadth);
    values[4] = 4.013 * b->young_modulus * height * pow(breadth, 3) / (6 * b->span * b->span) *
                (1 - height / (2 * b->span) * sqrt(b->young_modulus / (4 * b->shear_modulus)));
    return FDFS_OK; /* or FDFS_FAILED if the simulation crashed, or FDFS_STOP */
}

static int32_t check(int32_t code) {
    if (code < 0) {
        fprintf(stderr, "fdfs: %s\n", fdfs_last_error());
        exit(EXIT_FAILURE);
    }
    return code;
}

int main(void) {
    beam steel = {6000, 14, 30e6, 12e6};
    const double start[VARIABLES] = {1, 5, 5, 1};
    const double smallest[VARIABLES] = {0.125, 0.1, 0.1, 0.1}, largest[VARIABLES] = {2, 10, 10, 2};

    /* The weld is no thicker than the bar is broad. */
    const double weld_less_breadth[VARIABLES] = {1, 0, 0, -1}, zero = 0;

    const char *names[CONSTRAINTS] = {"shear stress", "bending stress", "deflection", "buckling load"};
    const double lower[CONSTRAINTS] = {-INFINITY, -INFINITY, -INFINITY, steel.load};
    const double upper[CONSTRAINTS] = {13600, 30000, 0.25, INFINITY};

    fdfs_solver solver;
    check(fdfs_create(VARIABLES, start, &solver));
    check(fdfs_set_bounds(solver, smallest, largest));
    check(fdfs_set_linear(solver, 1, weld_less_breadth, NULL, &zero, NULL));
    check(fdfs_set_nonlinear(solver, CONSTRAINTS, lower, upper, NULL));
    check(fdfs_set_names(solver, "constraints", CONSTRAINTS, names)); /* they head a journal's columns */
    check(fdfs_set_callback(solver, FDFS_OBJECTIVE | FDFS_CONSTRAINTS, simulate, &steel));
    check(fdfs_set_option(solver, "disp", 1));
    check(fdfs_solve(solver));

    double x[VARIABLES], cost, c[CONSTRAINTS], evaluations;
    int32_t active[VARIABLES + 1 + CONSTRAINTS];
    const int32_t success = check(fdfs_best(solver, x, &cost, c, NULL));
    check(fdfs_statistic(solver, "evaluations", &evaluations));
    check(fdfs_multipliers(solver, active, NULL));
    check(fdfs_destroy(solver));

    printf("\ncost %.6f after %.0f simulations\n", cost, evaluations);
    printf("weld %.4f x %.4f in, bar %.4f x %.4f in\n", x[0], x[1], x[2], x[3]);
    for (int i = 0; i < CONSTRAINTS; i++)
        printf("%-15s %10.3f%s\n", names[i], c[i], active[VARIABLES + 1 + i] ? "  at its limit" : "");
    return success ? EXIT_SUCCESS : EXIT_FAILURE;
}
