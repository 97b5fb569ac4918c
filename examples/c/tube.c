/* Trades the mass of a cantilever tube against its sag. Its material is a choice, its wall comes from
 * a stock list, and only carbon has a fibre angle. */
#include <fdfs.h>
#include <math.h>
#include <stdio.h>

enum { MATERIAL, WALL, DIAMETER, ANGLE, N };
enum { STEEL, ALUMINIUM, CARBON };
enum { BUDGET = 150 };

/* Writes the mass in kg and the sag in mm, and then the stress as a share of the strength. */
static int32_t simulate(const double *x, double *values, void *user) {
    (void)user;
    const double pi = acos(-1), length = 1000, load = 200, turn = x[ANGLE] * pi / 180, wall = x[WALL], diameter = x[DIAMETER];
    const double stiffness[] = {210e3, 70e3, 10e3 + 130e3 * pow(cos(turn), 4)}, density[] = {7.85, 2.7, 1.6};
    const double strength[] = {235, 240, 100 + 400 * sin(2 * turn)};
    const double inertia = pi / 64 * (pow(diameter, 4) - pow(diameter - 2 * wall, 4));
    const int material = (int)x[MATERIAL];
    values[0] = density[material] * pi * wall * (diameter - wall) * length / 1e6;
    values[1] = load * pow(length, 3) / (3 * stiffness[material] * inertia);
    values[2] = load * length * diameter / (2 * inertia * strength[material]);
    return FDFS_OK;
}

int main(void) {
    const char *materials[] = {"steel", "aluminium", "carbon"};
    double x[N] = {STEEL, 2, 40, 20}, f[2];
    fdfs_solver solver;
    if (fdfs_create(N, x, &solver) < 0 ||
        fdfs_set_bounds(solver, (double[]){STEEL, 1, 15, 0}, (double[]){CARBON, 6, 60, 45}) < 0 ||
        fdfs_set_option_vector(solver, "categorical", N, (double[N]){[MATERIAL] = 1}) < 0 ||
        fdfs_set_option_vector(solver, "log_scale", N, (double[N]){[DIAMETER] = 1}) < 0 ||
        fdfs_set_values(solver, WALL, 6, (double[]){1, 1.5, 2, 3, 4, 6}) < 0 ||
        fdfs_set_condition(solver, ANGLE, MATERIAL, 1, (double[]){CARBON}) < 0 ||
        fdfs_set_objectives(solver, 2) < 0 ||
        fdfs_set_nonlinear(solver, 1, NULL, (double[]){1}, NULL) < 0 ||
        fdfs_set_option(solver, "maxfev", BUDGET) < 0 ||
        fdfs_set_callback(solver, FDFS_OBJECTIVE | FDFS_CONSTRAINTS, simulate, NULL) < 0 ||
        fdfs_solve(solver) < 0) {
        fprintf(stderr, "fdfs: %s\n", fdfs_last_error());
        return 1;
    }
    int32_t front[BUDGET];
    const int32_t count = fdfs_front(solver, BUDGET, front);
    for (int32_t i = 0; i < count; i++) {
        fdfs_history(solver, front[i], 1, x, NULL, NULL, NULL);
        fdfs_history_objectives(solver, front[i], 1, f);
        printf("%.3f kg sags %.3f mm: %s, wall %g\n", f[0], f[1], materials[(int)x[MATERIAL]], x[WALL]);
    }
    fdfs_destroy(solver);
    return count <= 0;
}
