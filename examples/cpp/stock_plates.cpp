// The cheapest cylindrical pressure vessel with rounded ends that holds a given volume, when plate
// comes in steps of 1/16 inch. The variables are the thickness of the shell and of the ends, the
// radius and the length. The best known design costs 6059.714.
#include <cmath>
#include <fdfs.hpp>
#include <iostream>

int main() try {
    fdfs::Solver solver({1, 1, 50, 100});
    solver.set_bounds({0.0625, 0.0625, 10, 10}, {6.1875, 6.1875, 200, 200});
    solver.set_option("granularity", {0.0625, 0.0625, 0, 0});
    solver.set_option("global_search", true);
    solver.set_option("maxfev", 600);

    solver.set_objective([](const fdfs::Vector &x) {
        const double shell = x[0], head = x[1], radius = x[2], length = x[3];
        return 0.6224 * shell * radius * length + 1.7781 * head * radius * radius + (3.1661 * length + 19.84 * radius) * shell * shell;
    });

    // Both walls must be thick enough for the radius.
    solver.set_linear({{1, 0, -0.0193, 0}, {0, 1, -0.00954, 0}}, {0, 0}, {});
    solver.set_nonlinear({1}, {});
    solver.set_constraints([](const fdfs::Vector &x, fdfs::Vector &c) {
        c[0] = std::acos(-1) * x[2] * x[2] * (x[3] + 4 * x[2] / 3) / 1296000;
    });

    const fdfs::Result result = solver.solve();
    std::cout << "cost " << result.f << " after " << result.evaluations << " evaluations\n";
    for (const fdfs::Point &design : result.solutions)
        std::cout << "plates of " << design.x[0] << " and " << design.x[1] << " cost " << design.f << "\n";
    return result.success ? 0 : 1;
} catch (const fdfs::Error &error) {
    std::cerr << "fdfs: " << error.what() << "\n";
    return 1;
}
