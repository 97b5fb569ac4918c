// How much to stock, when each run of the simulation draws another 200 days of demand. A unit left
// over costs 1, and a unit short 3. Demand is normal with a mean of 100 and a deviation of 20, so the
// best stock is 113.5, at an expected cost of 25.42 a day.
#include <algorithm>
#include <fdfs.hpp>
#include <iostream>
#include <random>

int main() try {
    const int days = 200;
    std::mt19937 random(1);
    std::normal_distribution<double> demand(100, 20);

    fdfs::Solver solver({70});
    solver.set_option("stochastic", true);
    solver.set_option("maxfev", 300);
    solver.set_objective([&](const fdfs::Vector &stock) {
        double cost = 0;
        for (int day = 0; day < days; day++) {
            const double left = stock[0] - demand(random);
            cost += std::max(left, -3 * left);
        }
        return cost / days;
    });

    const fdfs::Result result = solver.solve();
    std::cout << "cost " << result.f_estimate << " after " << result.evaluations << " evaluations, with a standard error of "
              << result.f_stderr << ", for a stock of " << result.x[0] << "\n";
    return result.success ? 0 : 1;
} catch (const fdfs::Error &error) {
    std::cerr << "fdfs: " << error.what() << "\n";
    return 1;
}
