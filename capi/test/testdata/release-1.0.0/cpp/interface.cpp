// Uses every public name of fdfs.hpp 1.0.0. The options and statuses are left to the C program.
#include <fdfs.hpp>

#include "../c/problem.h"

using fdfs::Solver;
using fdfs::Vector;

static const Solver::Objective objective = [](const Vector &x) { return cost(x.data()); };
static const Solver::Constraints constraints = [](const Vector &x, Vector &c) { constrain(x.data(), c.data()); };
static const Solver::Jacobian jacobian = [](const Vector &x, Vector &rows) { differentiate(x.data(), rows.data()); };
static const Solver::Simulation simulation = [](const Vector &x, Vector &c) {
    constraints(x, c);
    return objective(x);
};

static Solver without_functions(int32_t keep = 0) {
    Solver solver(Vector(START, START + N));
    solver.set_bounds({-5, -5, -5, -5}, {5, 5, 1, 5});
    solver.set_linear({{0, 0, 0, 2}}, {}, {1}, {keep});
    solver.set_nonlinear({-fdfs::infinity, -4}, {1, fdfs::infinity}, {keep, 0});
    return solver;
}

static Solver problem(int32_t keep = 0) {
    Solver solver = without_functions(keep);
    solver.set_objective(objective);
    solver.set_constraints(constraints);
    return solver;
}

static bool found_answer(const fdfs::Result &r) {
    return r.success && r.status == FDFS_STATUS_CONVERGED && near(r.x.data(), ANSWER, N, 1e-2) &&
           near(&r.f, &LEAST, 1, 1e-3) && r.c.size() == M && r.violation <= 1e-6;
}

static void results() {
    Solver solver = problem(1);
    size_t seen = 0;
    const Solver::Progress progress = [&seen](const fdfs::Iteration &) { seen++; };
    solver.set_jacobian(jacobian);
    solver.set_progress(progress);
    solver.set_option("seed", 7);
    solver.set_option_vector("x_scale", {1, 1, 2, 2});
    EXPECT(solver.status() == FDFS_STATUS_RUNNING);
    while (solver.step()) {
    }
    solver.close();

    const fdfs::Result r = solver.result();
    EXPECT(found_answer(r) && !r.message.empty() && r.failures == 0 && r.noise < 1e-6 && r.iterations > 0);
    EXPECT(r.evaluations >= r.objective_calls && r.objective_calls > 0 && r.constraint_calls > 0);
    EXPECT(r.jacobian_calls <= r.evaluations);
    EXPECT(r.multipliers.size() == SIDES && near(r.multipliers.data(), MULTIPLIERS, SIDES, 0.1));
    EXPECT(r.active == std::vector<bool>{false, false, true, false, true, true, false});

    const std::vector<fdfs::Point> history = solver.history();
    const std::vector<fdfs::Iteration> records = solver.iterations();
    EXPECT(seen > 0 && records.size() == seen);
    const fdfs::Iteration &last = records.back();
    const fdfs::Point &best = history.at(last.best);
    EXPECT(best.x == r.x && best.f == r.f && best.c == r.c && best.violation == r.violation);
    EXPECT(last.evaluations == r.evaluations && last.f == r.f && last.violation == r.violation);
    EXPECT(last.frame_size > 0 && fdfs_step_info(last.kind, nullptr) == 1);
    for (const fdfs::Iteration &record : records)
        for (int32_t index : record.frame) EXPECT(size_t(index) < history.size());
    EXPECT(size_t(solver.filter().at(0)) < history.size());
}

static void ask_and_tell() {
    Solver solver = without_functions();
    solver.set_option("batch_size", 3);
    solver.set_option("disp", 1);
    solver.start(true, true);
    for (std::vector<fdfs::Request> batch = solver.ask(); solver.status() == FDFS_STATUS_RUNNING; batch = solver.ask(3, true)) {
        for (const fdfs::Request &request : batch) {
            Vector c(M), rows(M * N);
            const double f = simulation(request.x, c);
            jacobian(request.x, rows);
            solver.tell(request.id, request.parts, f, c, rows);
        }
    }
    EXPECT(found_answer(solver.result()) && !solver.log().empty());
}

static void earlier_points() {
    Solver solver = without_functions();
    solver.set_simulation(simulation);
    solver.set_option_text("journal", "stored/interrupted.csv");
    EXPECT(found_answer(solver.solve()));

    solver = problem();
    solver.set_known({{Vector(ANSWER, ANSWER + N), LEAST, {1, -0.04}, 0}});
    solver.set_option("maxfev", 1);
    EXPECT(near(solver.solve().x.data(), ANSWER, N, 1e-6));
}

static void bad_endings() {
    Solver solver = problem();
    solver.stop();
    EXPECT(solver.solve().status == FDFS_STATUS_STOPPED);

    solver = problem();
    solver.set_objective([](const Vector &) { return fdfs::failed; });
    EXPECT(solver.solve().status == FDFS_STATUS_NOTHING_EVALUATED);

    solver = problem();
    int32_t code = FDFS_OK;
    try {
        solver.set_option("no_such_option", 1);
    } catch (const fdfs::Error &error) {
        code = error.code();
        EXPECT(*static_cast<const std::runtime_error &>(error).what());
    }
    EXPECT(code == FDFS_ERROR_UNKNOWN_OPTION);

    solver.set_objective([](const Vector &) -> double { throw fdfs::Error(FDFS_ERROR_STATE, "the user's own"); });
    try {
        solver.solve();
    } catch (const fdfs::Error &error) {
        code = error.code();
    }
    solver.set_objective(objective);
    EXPECT(code == FDFS_ERROR_STATE && found_answer(solver.solve()));
}

int main() {
    results();
    ask_and_tell();
    earlier_points();
    bad_endings();
    std::puts("all holds");
}
