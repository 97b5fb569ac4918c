// Fits b1 (1 - exp(-b2 t)) to six measurements of oxygen demand: BoxBOD, from NIST's Statistical
// Reference Datasets. The certified fit has a sum of squares of 1168.009, with b1 = 213.81 +- 12.35
// and b2 = 0.5472 +- 0.1046.
#include <cmath>
#include <fdfs.hpp>
#include <iostream>

int main() try {
    const fdfs::Vector days{1, 2, 3, 5, 7, 10}, demand{109, 149, 149, 191, 213, 224};
    fdfs::Solver solver({100, 0.75});
    solver.set_residuals(days.size(), [&](const fdfs::Vector &b, fdfs::Vector &r) {
        for (size_t i = 0; i < r.size(); i++) r[i] = b[0] * (1 - std::exp(-b[1] * days[i])) - demand[i];
    });

    const fdfs::Result result = solver.solve();
    std::cout << "misfit " << result.f << " after " << result.evaluations << " evaluations\n";
    std::cout.precision(4);
    for (size_t i = 0; i < result.x.size(); i++)
        std::cout << "b" << i + 1 << " = " << result.x[i] << " +- " << result.fit.standard_errors[i] << "\n";
    return result.success ? 0 : 1;
} catch (const fdfs::Error &error) {
    std::cerr << "fdfs: " << error.what() << "\n";
    return 1;
}
