// Trades the mass of a cantilever tube against its sag, on four threads that never wait for each
// other. Its material is a choice, its wall comes from a stock list, and only carbon has a fibre angle.
#include <cmath>
#include <condition_variable>
#include <cstdio>
#include <fdfs.hpp>
#include <map>
#include <mutex>
#include <thread>

enum Variable { MATERIAL, WALL, DIAMETER, ANGLE };
enum Material { STEEL, ALUMINIUM, CARBON };
constexpr size_t workers = 4;

// Writes the mass in kg and the sag in mm to f, and the stress as a share of the strength to c.
static void simulate(const fdfs::Vector &x, fdfs::Vector &f, fdfs::Vector &c) {
    const double pi = std::acos(-1), length = 1000, load = 200, turn = x[ANGLE] * pi / 180, wall = x[WALL], diameter = x[DIAMETER];
    const double stiffness[] = {210e3, 70e3, 10e3 + 130e3 * std::pow(std::cos(turn), 4)}, density[] = {7.85, 2.7, 1.6};
    const double strength[] = {235, 240, 100 + 400 * std::sin(2 * turn)};
    const double inertia = pi / 64 * (std::pow(diameter, 4) - std::pow(diameter - 2 * wall, 4));
    const int material = static_cast<int>(x[MATERIAL]);
    f = {density[material] * pi * wall * (diameter - wall) * length / 1e6, load * std::pow(length, 3) / (3 * stiffness[material] * inertia)};
    c = {load * length * diameter / (2 * inertia * strength[material])};
}

// Starts a thread for each request that is new, and asks again whenever one has told its values.
static void run(fdfs::Solver &solver) {
    std::mutex mutex;
    std::condition_variable told;
    std::map<int64_t, std::thread> running;
    std::vector<int64_t> ended;
    do {
        for (const fdfs::Request &request : solver.ask(workers)) {
            if (running.count(request.id)) continue;
            running[request.id] = std::thread([&, request] {
                fdfs::Vector f, c;
                simulate(request.x, f, c);
                solver.tell_objectives(request.id, request.parts, f, c);
                const std::lock_guard<std::mutex> lock(mutex);
                ended.push_back(request.id);
                told.notify_one();
            });
        }
        std::unique_lock<std::mutex> lock(mutex);
        told.wait(lock, [&] { return !ended.empty() || running.empty(); });
        for (int64_t id : ended) {
            running[id].join();
            running.erase(id);
        }
        ended.clear();
    } while (!running.empty() || solver.status() == FDFS_STATUS_RUNNING);
}

int main() try {
    fdfs::Solver solver({STEEL, 2, 40, 20});
    solver.set_bounds({STEEL, 1, 15, 0}, {CARBON, 6, 60, 45});
    solver.set_option("categorical", {1, 0, 0, 0});
    solver.set_option("log_scale", {0, 0, 1, 0});
    solver.set_values(WALL, {1, 1.5, 2, 3, 4, 6});
    solver.set_condition(ANGLE, MATERIAL, {CARBON});
    solver.set_objectives(2);
    solver.set_nonlinear({}, {1});
    solver.set_option("maxfev", 150);
    solver.set_option("batch_size", workers);
    solver.set_option("asynchronous", true);
    solver.start(true, false);  // one simulation yields f and c
    run(solver);

    const char *materials[] = {"steel", "aluminium", "carbon"};
    const fdfs::Result result = solver.result();
    for (const fdfs::FrontPoint &p : result.front)
        std::printf("%.3f kg sags %.3f mm: %s, wall %g\n", p.objectives[0], p.objectives[1], materials[static_cast<int>(p.x[MATERIAL])], p.x[WALL]);
    return result.success ? 0 : 1;
} catch (const fdfs::Error &error) {
    std::fprintf(stderr, "fdfs: %s\n", error.what());
    return 1;
}
