// The lightest coil spring that meets limits on deflection, shear stress, surge frequency and outer
// diameter. The variables are the wire's diameter, the coil's diameter and the number of active
// coils. The best known design has a weight of 0.012665.
#include <cmath>
#include <fdfs.hpp>
#include <iostream>

int main() try {
    fdfs::Solver solver({0.1, 0.5, 10});
    solver.set_bounds({0.05, 0.25, 2}, {2, 1.3, 15});
    solver.set_linear({{1, 1, 0}}, {}, {1.5});

    solver.set_objective([](const fdfs::Vector &x) { return (x[2] + 2) * x[1] * x[0] * x[0]; });

    // Each is a share of its limit.
    solver.set_nonlinear({1, -fdfs::infinity, 1}, {fdfs::infinity, 1, fdfs::infinity});
    solver.set_constraints([](const fdfs::Vector &x, fdfs::Vector &c) {
        const double wire = x[0], coil = x[1], turns = x[2];
        c[0] = std::pow(coil, 3) * turns / (71785 * std::pow(wire, 4));
        c[1] = coil * (4 * coil - wire) / (12566 * std::pow(wire, 3) * (coil - wire)) + 1 / (5108 * wire * wire);
        c[2] = 140.45 * wire / (coil * coil * turns);
    });

    // With the option journal, these head its columns.
    solver.set_names("variables", {"wire", "coil", "turns"});
    solver.set_names("objective", {"weight"});
    solver.set_names("constraints", {"deflection", "shear stress", "surge frequency"});

    const fdfs::Result result = solver.solve();
    std::cout << result.message << "\n"
              << "weight " << result.f << " after " << result.evaluations << " evaluations\n"
              << "wire " << result.x[0] << ", coil " << result.x[1] << ", " << result.x[2] << " active coils\n";
    return result.success ? 0 : 1;
} catch (const fdfs::Error &error) {
    std::cerr << "fdfs: " << error.what() << "\n";
    return 1;
}
