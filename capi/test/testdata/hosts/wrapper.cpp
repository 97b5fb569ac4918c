// fdfs.hpp reaches every feature, and gives the same runs as the C calls.
#include <fdfs.hpp>
#include <type_traits>

#include "host.h"

using fdfs::Vector;

static_assert(!std::is_copy_constructible<fdfs::Solver>::value, "a copy would destroy the handle twice");

static double f(const Vector &x) {
    double value;
    distance(x.data(), &value, nullptr);
    return value;
}

static void c(const Vector &x, Vector &values) { disc(x.data(), values.data(), nullptr); }

static fdfs::Solver problem() {
    fdfs::Solver solver({0.25, -0.5});
    solver.set_nonlinear({}, {1});
    return solver;
}

static fdfs::Solver with_functions() {
    fdfs::Solver solver = problem();
    solver.set_objective(f);
    solver.set_constraints(c);
    return solver;
}

static bool as_in_c(const fdfs::Result &r) {
    return r.success && same({{r.x[0], r.x[1]}, r.f, double(r.evaluations), double(r.constraint_calls)}, undisturbed());
}

static bool throws(int32_t code, const char *cause, const std::function<void()> &call) {
    try {
        call();
    } catch (const fdfs::Error &error) {
        return error.code() == code && strstr(error.what(), cause);
    }
    return false;
}

static void results() {
    fdfs::Solver solver = with_functions();
    std::vector<fdfs::Iteration> seen;
    solver.set_progress([&](const fdfs::Iteration &record) { seen.push_back(record); });
    const fdfs::Result r = solver.solve();
    CHECK(as_in_c(r) && r.status == FDFS_STATUS_CONVERGED && r.message.find("Converged") == 0);
    CHECK(r.active == std::vector<bool>({false, false, true}) && fabs(r.multipliers[2] - (sqrt(5) - 1)) < 1e-2);
    CHECK(int64_t(seen.size()) == r.iterations && solver.iterations().size() == seen.size());

    const std::vector<fdfs::Point> history = solver.history();
    CHECK(int64_t(history.size()) == r.evaluations && history.at(seen.back().best).x == r.x);
    CHECK(!solver.filter().empty() && history.at(solver.filter()[0]).violation <= 1e-8);
    CHECK(std::any_of(seen.begin(), seen.end(), [](const fdfs::Iteration &i) { return i.frame.size() > 1; }));

    fdfs::Solver warm = with_functions();
    warm.set_known(history);
    CHECK(warm.solve().evaluations < r.evaluations && warm.result().f <= r.f);
}

static void exceptions_and_moves() {
    fdfs::Solver solver = with_functions();
    int calls = 0, constraint_calls = 0;
    solver.set_objective([&](const Vector &x) { return ++calls == 4 ? throw std::domain_error("mine") : f(x); });
    solver.set_constraints([&](const Vector &x, Vector &values) { disc(x.data(), values.data(), &constraint_calls); });
    try {
        solver.solve();
        CHECK(!"the exception was lost");
    } catch (const std::domain_error &) {
        CHECK(solver.result().objective_calls == 3);
    }
    fdfs::Solver moved({0});
    moved = std::move(solver);
    CHECK(as_in_c(moved.solve()) && constraint_calls == moved.result().constraint_calls);
    CHECK(throws(FDFS_ERROR_HANDLE, "null", [&] { solver.status(); }));
}

static void ask_and_tell() {
    fdfs::Solver solver = problem();
    solver.set_option("batch_size", 4);
    size_t largest = 0;
    for (std::vector<fdfs::Request> batch; !(batch = solver.ask(4)).empty();) {
        largest = std::max(largest, batch.size());
        for (auto request = batch.rbegin(); request != batch.rend(); ++request) {
            Vector values(1);
            c(request->x, values);
            solver.tell(request->id, request->parts, f(request->x), values);
        }
    }
    CHECK(largest > 1 && solver.result().success);
}

static void simulation_and_jacobian() {
    fdfs::Solver solver = problem();
    solver.set_bounds({-1, -1}, {0.5, fdfs::infinity});
    solver.set_linear({{0, 1}}, {}, {0.25});
    solver.set_option("x_scale", {1, 2});
    solver.set_option("seed", 0);
    solver.set_simulation([](const Vector &x, Vector &values) { return c(x, values), f(x); });
    solver.set_jacobian([](const Vector &x, Vector &jacobian) { jacobian = {2 * x[0], 2 * x[1]}; });
    const fdfs::Result r = solver.solve();
    CHECK(r.success && fabs(r.x[0] - 0.5) < 1e-4 && fabs(r.x[1] - 0.25) < 1e-4 && r.jacobian_calls > 0);
}

// The line through (0, 1), (1, 2) and (2, 5), whose fit is 2/3 + 2t with s^2 = 2/3.
static void line(const Vector &x, Vector &r) { r = {x[0] - 1, x[0] + x[1] - 2, x[0] + 2 * x[1] - 5}; }

static bool near(double value, double want) { return fabs(value - want) < 1e-4; }

static void least_squares() {
    fdfs::Solver solver({0, 0});
    solver.set_residuals(3, line);
    const fdfs::Result r = solver.solve();
    CHECK(r.success && near(r.f, 2.0 / 3) && near(r.residuals.at(1), 2.0 / 3) && r.fit.degrees_of_freedom == 1);
    CHECK(near(r.fit.jacobian.at(2).at(1), 2) && near(r.fit.covariance.at(0).at(1), -1.0 / 3));
    CHECK(near(r.fit.standard_errors.at(1), sqrt(1.0 / 3)) && r.fit.undetermined == std::vector<bool>(2, false));

    fdfs::Solver told({0, 0});
    told.set_residuals(3);
    CHECK(throws(FDFS_ERROR_INVALID, "residuals has 0", [&] { told.set_known(solver.history()); }));
    told.set_known(solver.history(), solver.history_residuals());
    CHECK(throws(FDFS_ERROR_STATE, "no function for the residuals", [&] { told.solve(); }));
    for (std::vector<fdfs::Request> batch; !(batch = told.ask()).empty();) {
        Vector values;
        line(batch[0].x, values);
        told.tell_residuals(batch[0].id, batch[0].parts, values);
    }
    CHECK(told.history_residuals().at(0) == Vector({-1, -2, -5}) && told.result().success && told.result().f <= r.f);

    fdfs::Solver limited = problem();
    limited.set_residual_simulation(3, [](const Vector &, Vector &values, Vector &) { values.pop_back(); });
    CHECK(throws(FDFS_ERROR_INVALID, "2 residuals were told", [&] { limited.solve(); }));
    limited.set_residual_simulation(3, [](const Vector &x, Vector &values, Vector &cs) { line(x, values), c(x, cs); });
    CHECK(limited.solve().success && near(limited.result().c[0], 1) && limited.result().fit.degrees_of_freedom == 2);
    limited.set_objective(f);
    CHECK(throws(FDFS_ERROR_INVALID, "residuals or an objective", [&] { limited.solve(); }));
}

// Its minima lie near x = 1 and, lower, near x = -1.
static double two_wells(const Vector &x) { return pow(x[0] * x[0] - 1, 2) + 0.1 * x[0]; }

static void global_search() {
    fdfs::Solver solver({1.5});
    solver.set_bounds({-2}, {2});
    solver.set_objective(two_wells);
    solver.set_option("global_search", true);
    solver.set_option("maxfev", 200);
    const fdfs::Result r = solver.solve();
    CHECK(r.success && r.solutions.size() == 2 && r.solutions[0].x == r.x && r.x[0] < 0 && r.solutions[1].x[0] > 0);
    const std::vector<fdfs::Iteration> records = solver.iterations();
    CHECK(std::any_of(records.begin(), records.end(), [](const fdfs::Iteration &i) { return i.descent > 0; }));
    CHECK(records[0].descent == 0 && isnan(r.f_estimate) && isnan(r.f_stderr));
}

static void whole_numbers() {
    fdfs::Solver solver({0, 0});
    solver.set_option("integrality", {1, 0});
    solver.set_objective([](const Vector &x) { return pow(x[0] - 2.4, 2) + pow(x[1] - 0.5, 2); });
    const fdfs::Result r = solver.solve();
    CHECK(r.success && r.x[0] == 2 && near(r.x[1], 0.5));
}

static void stopping() {
    fdfs::Solver solver = with_functions();
    solver.set_progress([&](const fdfs::Iteration &) { solver.stop(); });
    CHECK(solver.solve().status == FDFS_STATUS_STOPPED);
}

static void a_simulator_that_dies() {
    fdfs::Solver solver({0, 0});
    int calls = 0;
    solver.set_objective([&](const Vector &x) { return ++calls > 4 ? fdfs::failed : f(x); });
    const fdfs::Result r = solver.solve();
    CHECK(r.status == FDFS_STATUS_STALLED && !r.success && r.f == f(r.x));
}

static void destruction_frees_the_journal() {
    for (int run = 0; run < 2; run++) {
        fdfs::Solver solver = with_functions();
        if (run == 0) solver.set_option("journal", "journal.txt");
        if (run > 0) solver.set_option("journal", std::string("journal.txt"));
        if (run > 0) solver.set_objective([](const Vector &) -> double { throw std::logic_error("evaluated again"); });
        CHECK(as_in_c(solver.solve()));
    }
}

static void names() {
    fdfs::Solver solver = with_functions();
    CHECK(throws(FDFS_ERROR_INVALID, "1 names for 2", [&] { solver.set_names("variables", {"east"}); }));
    CHECK(throws(FDFS_ERROR_INVALID, "null", [&] { solver.set_names("objective", {std::string("a\0b", 3)}); }));
    solver.set_names("variables", {"east", "north"});
    solver.set_option("journal", "named.csv");
    CHECK(as_in_c(solver.solve()));
    const char *name;
    CHECK(fdfs_journal_name("named.csv", "variables", 1, &name) == 1 && std::string(name) == "north");
}

static void fronts() {
    const auto both = [](const Vector &x, Vector &values) { values = {f(x), f({-x[0], x[1]})}; };
    const auto trade = [&] {
        fdfs::Solver solver = problem();
        solver.set_objectives(2, both);
        solver.set_constraints(c);
        solver.set_option("maxfev", 20);
        return solver;
    };
    fdfs::Solver solver = trade();
    const fdfs::Result r = solver.solve();
    CHECK(r.success && r.status == FDFS_STATUS_FRONT_FOUND && r.front.size() > 1 && r.residuals.empty());
    for (const fdfs::FrontPoint &point : r.front) CHECK(point.objectives == Vector({f(point.x), f({-point.x[0], point.x[1]})}));
    CHECK(solver.history_objectives().size() == 20 && solver.history_residuals().empty());

    fdfs::Solver warm = trade();
    CHECK(throws(FDFS_ERROR_INVALID, "objectives has 0", [&] { warm.set_known(solver.history()); }));
    CHECK(throws(FDFS_ERROR_INVALID, "not both", [&] { warm.set_residuals(2); }));
    CHECK(throws(FDFS_ERROR_INVALID, "empty", [&] { warm.set_values(0, {}); }));
    CHECK(throws(FDFS_ERROR_INVALID, "no value", [&] { warm.set_condition(1, 0, {}); }));
    warm.set_known(solver.history(), solver.history_objectives());
    CHECK(warm.solve().success && warm.history().size() == 40);
}

static void misuse() {
    fdfs::Solver solver = problem();
    CHECK(throws(FDFS_ERROR_INVALID, "variables", [] { fdfs::Solver empty{Vector()}; }));
    CHECK(throws(FDFS_ERROR_INVALID, "upper has 1", [&] { solver.set_bounds({0, 0}, {1}); }));
    CHECK(throws(FDFS_ERROR_INVALID, "row", [&] { solver.set_linear({{1}}, {0}, {1}); }));
    CHECK(throws(FDFS_ERROR_UNKNOWN_OPTION, "maxfev", [&] { solver.set_option("maxfun", 1); }));
    CHECK(throws(FDFS_ERROR_STATE, "no objective", [&] { solver.solve(); }));
    solver.set_objective(f);
    CHECK(throws(FDFS_ERROR_STATE, "no constraints", [&] { solver.solve(); }));
    solver.set_constraints([](const Vector &, Vector &values) { values.clear(); });
    CHECK(throws(FDFS_ERROR_INVALID, "c has 0", [&] { solver.solve(); }));
    solver.set_constraints(c);
    CHECK(as_in_c(solver.solve()));
}

int main() {
    results();
    exceptions_and_moves();
    ask_and_tell();
    simulation_and_jacobian();
    least_squares();
    fronts();
    global_search();
    whole_numbers();
    stopping();
    a_simulator_that_dies();
    destruction_frees_the_journal();
    names();
    misuse();
}
