#include <fdfs.hpp>

#include "functions.h"

static void find_front() {
    fdfs::Solver solver({1, 2, 1, 1});
    solver.set_bounds({0, 1, 0.125, 0}, {2, 8, 16, 3});
    solver.set_nonlinear({}, {10});
    solver.set_option("categorical", {1, 0, 0, 0});
    solver.set_values(1, {1, 2, 4, 8});
    solver.set_option("log_scale", {0, 0, 1, 0});
    solver.set_condition(3, 0, {1, 2});
    solver.set_option("f_worst", {20, fdfs::infinity});
    solver.set_option("asynchronous", true);
    solver.set_option("batch_size", 3);
    solver.set_option("maxfev", 40);
    solver.set_objective_simulation(2, [](const fdfs::Vector &x, fdfs::Vector &f, fdfs::Vector &c) { trade(x.data(), f.data(), c.data()); });
    for (const fdfs::FrontPoint &point : solver.solve().front) print_front_point(point.x.data(), point.objectives.data());
}

int main() {
    fdfs::Solver solver({1, 5, 5, 1});
    solver.set_bounds({1, 1, 1, 1}, {5, 5, 5, 5});
    solver.set_linear({{0, 1, 0, 2}, {1, 0, 3, 0}}, {-fdfs::infinity, 5}, {7.25, fdfs::infinity});
    solver.set_nonlinear({25, 40}, {fdfs::infinity, 40});
    solver.set_option("seed", 7);
    solver.set_objective([](const fdfs::Vector &x) { return objective(x.data()); });
    solver.set_constraints([](const fdfs::Vector &x, fdfs::Vector &c) { constraints(x.data(), c.data()); });
    solver.set_jacobian([](const fdfs::Vector &x, fdfs::Vector &rows) { jacobian(x.data(), rows.data()); });
    print(solver.solve().x.data());
    find_front();
}
