// Uses every public name that fdfs.hpp gained in 1.1.0.
#include <fdfs.hpp>

#include "../c/problems.h"

using fdfs::Solver;
using fdfs::Vector;

static const Solver::Residuals residuals = [](const Vector &x, Vector &r) { misfit(x.data(), r.data()); };
static const Solver::Constraints product = [](const Vector &x, Vector &c) { c[0] = x[0] * x[1]; };
static const Solver::ResidualSimulation simulation = [](const Vector &x, Vector &r, Vector &c) {
    residuals(x, r);
    product(x, c);
};

static Solver limited() {
    Solver solver(Vector(START, START + N));
    solver.set_nonlinear({-fdfs::infinity}, {LIMIT});
    return solver;
}

static void check_fit(const Solver &solver) {
    const fdfs::Result r = solver.result();
    const fdfs::Fit &fit = r.fit;
    EXPECT(r.success && near(r.x.data(), LINE, N, 1e-3) && near(&r.f, &SQUARES, 1, 1e-5));
    EXPECT(r.residuals.size() == K && near(r.residuals.data(), RESIDUALS, K, 1e-2));
    EXPECT(fit.degrees_of_freedom == FREEDOM && fit.undetermined == std::vector<bool>(N, false));
    EXPECT(fit.standard_errors.size() == N && near(fit.standard_errors.data(), ERRORS, N, 1e-3));
    for (int i = 0; i < K; i++) EXPECT(near(fit.jacobian.at(i).data(), JACOBIAN + i * N, N, 1e-3));
    for (int i = 0; i < N; i++) EXPECT(near(fit.covariance.at(i).data(), COVARIANCE + i * N, N, 1e-4));
    EXPECT(solver.history_residuals().size() == solver.history().size());
}

static void fits() {
    Solver apart = limited();
    apart.set_residuals(K, residuals);
    apart.set_constraints(product);
    apart.solve();
    check_fit(apart);

    Solver together = limited();
    together.set_residual_simulation(K, simulation);
    together.set_known(apart.history(), apart.history_residuals());
    together.set_option("journal", "run.csv");
    together.solve();
    check_fit(together);

    Solver asked = limited();
    asked.set_residuals(K);
    asked.start(true, false);
    for (std::vector<fdfs::Request> requests; !(requests = asked.ask(1)).empty();) {
        Vector r(K), c(1);
        simulation(requests[0].x, r, c);
        asked.tell_residuals(requests[0].id, requests[0].parts, r, c);
    }
    check_fit(asked);
}

static Solver boxed(double (*function)(const double *), double side) {
    Solver solver(Vector(START, START + N));
    solver.set_bounds(Vector(N, -side), Vector(N, side));
    solver.set_objective([function](const Vector &x) { return function(x.data()); });
    solver.set_option("maxfev", WIDE_BUDGET);
    return solver;
}

static void searches() {
    Solver grid = boxed(bowl, 5);
    grid.set_option("integrality", {1, 0});
    grid.set_option("granularity", Vector{0, 0.25});
    const fdfs::Result whole = grid.solve();
    EXPECT(whole.success && near(whole.x.data(), ON_GRID, N, 0));

    Solver global = boxed(wells, 2);
    int32_t last_descent = 0;
    global.set_option("global_search", true);
    global.set_progress([&](const fdfs::Iteration &i) { last_descent = i.descent > last_descent ? i.descent : last_descent; });
    const fdfs::Result deepest = global.solve();
    EXPECT(deepest.success && near(deepest.solutions.at(0).x.data(), DEEPEST, N, 1e-2) && last_descent > 0);

    Solver noisy = boxed(random_bowl, 5);
    noisy.set_option("stochastic", true);
    const fdfs::Result mean = noisy.solve();
    EXPECT(near(mean.x.data(), CENTRE, N, 0.4) && near(&mean.f_estimate, &MEAN, 1, 0.3));
    EXPECT(mean.f_stderr > 0 && mean.f_stderr < 0.2);
}

int main() {
    fits();
    searches();
    puts("all holds");
}
