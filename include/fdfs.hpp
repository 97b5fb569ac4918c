// fdfs for C++11 and later: a header-only wrapper of fdfs.h, which documents each call.
//
// A failed call throws fdfs::Error. An exception from one of your functions passes through step()
// and solve() unchanged; the solver keeps every value so far, and can be solved further.
#ifndef FDFS_HPP
#define FDFS_HPP

#include <algorithm>
#include <cstdio>
#include <functional>
#include <limits>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "fdfs.h"

namespace fdfs {

using Vector = std::vector<double>;

constexpr double infinity = std::numeric_limits<double>::infinity();
// The value of a function that failed.
constexpr double failed = std::numeric_limits<double>::quiet_NaN();

class Error : public std::runtime_error {
public:
    Error(int32_t code, const std::string &message) : std::runtime_error(message), code_(code) {}
    // An FDFS_ERROR_ value.
    int32_t code() const noexcept { return code_; }

private:
    int32_t code_;
};

struct Point {
    Vector x;
    double f;
    Vector c;
    double violation;  // not read by set_known
};

// A point of a problem with several objectives. Its f is the first of them.
struct FrontPoint : Point {
    Vector objectives;
};

// The statistics of a least-squares fit; see fdfs_fit. NaN stands wherever no number is justified.
struct Fit {
    std::vector<Vector> jacobian;  // a row for each residual
    std::vector<Vector> covariance;
    Vector standard_errors;
    std::vector<bool> undetermined;
    int32_t degrees_of_freedom = 0;
};

struct Result : Point {
    int32_t status;  // an FDFS_STATUS_ value
    bool success;
    std::string message;
    int64_t evaluations, failures, objective_calls, constraint_calls, jacobian_calls, iterations;
    double noise;
    // For the bounds of each variable, the linear constraints, and the nonlinear ones.
    std::vector<bool> active;
    Vector multipliers;
    // Both are empty unless the problem has residuals. f is then the sum of their squares.
    Vector residuals;
    Fit fit;
    std::vector<Point> solutions;  // of global_search, best first
    double f_estimate, f_stderr;   // with stochastic, the expected f at x and its standard error
    // With several objectives, the feasible points that no other beats, in the order of the first.
    std::vector<FrontPoint> front;
};

struct Iteration {
    int32_t evaluations, best;
    double f, violation, frame_size;
    int32_t kind;  // an FDFS_STEP_ value
    std::vector<int32_t> frame;
    int32_t descent;  // the local solve of global_search, from 0
};

struct Request {
    int64_t id;
    int32_t parts;  // a sum of FDFS_OBJECTIVE, FDFS_CONSTRAINTS and FDFS_JACOBIAN
    Vector x;
};

// One solve. It can be moved but not copied. While one thread solves, others may call stop() and
// the const functions; while one asks, others may also tell.
class Solver {
public:
    // The outputs r, f, c and jacobian arrive at their full size, filled with fdfs::failed.
    using Objective = std::function<double(const Vector &x)>;
    using Constraints = std::function<void(const Vector &x, Vector &c)>;
    using Simulation = std::function<double(const Vector &x, Vector &c)>;
    using Residuals = std::function<void(const Vector &x, Vector &r)>;
    using ResidualSimulation = std::function<void(const Vector &x, Vector &r, Vector &c)>;
    using Objectives = std::function<void(const Vector &x, Vector &f)>;
    using ObjectiveSimulation = std::function<void(const Vector &x, Vector &f, Vector &c)>;
    using Jacobian = std::function<void(const Vector &x, Vector &jacobian)>;
    using Progress = std::function<void(const Iteration &)>;  // may call stop()

    explicit Solver(const Vector &x0) : n_(x0.size()) { check(fdfs_create(count(n_), x0.data(), &handle_.value)); }

    // In the next three, an empty lower, upper or keep_feasible stands for C's NULL.
    void set_bounds(const Vector &lower, const Vector &upper) {
        check(fdfs_set_bounds(handle(), optional("lower", lower, n_), optional("upper", upper, n_)));
    }

    void set_linear(const std::vector<Vector> &matrix, const Vector &lower, const Vector &upper,
                    const std::vector<int32_t> &keep_feasible = {}) {
        const size_t rows = matrix.size();
        Vector entries;
        for (const Vector &row : matrix) append(entries, "a row of the matrix", row, n_);
        check(fdfs_set_linear(handle(), count(rows), entries.data(), optional("lower", lower, rows),
                              optional("upper", upper, rows), optional("keep_feasible", keep_feasible, rows)));
        rows_ = rows;
    }

    void set_nonlinear(const Vector &lower, const Vector &upper, const std::vector<int32_t> &keep_feasible = {}) {
        const size_t m = (std::max)(lower.size(), upper.size());
        check(fdfs_set_nonlinear(handle(), count(m), optional("lower", lower, m), optional("upper", upper, m),
                                 optional("keep_feasible", keep_feasible, m)));
        m_ = m;
    }

    // The variable takes only these values, which must increase.
    void set_values(size_t variable, const Vector &values) {
        if (values.empty()) throw Error(FDFS_ERROR_INVALID, "invalid argument: the list of values is empty");
        check(fdfs_set_values(handle(), count(variable), count(values.size()), values.data()));
    }

    // The variable counts only while the choice, which the option categorical marks, has one of these values.
    void set_condition(size_t variable, size_t choice, const Vector &values) {
        if (values.empty()) throw Error(FDFS_ERROR_INVALID, "invalid argument: the condition allows no value");
        check(fdfs_set_condition(handle(), count(variable), count(choice), count(values.size()), values.data()));
    }

    // A problem with residuals or several objectives needs those of each point too, and its f is then not read.
    void set_known(const std::vector<Point> &points, const std::vector<Vector> &vectors = {}) {
        check_length(several_ ? "objectives" : "residuals", vectors.size(), k_ > 0 ? points.size() : 0);
        Vector x, f, c;
        for (const Vector &row : vectors) append(f, several_ ? "f of a known point" : "r of a known point", row, k_);
        for (const Point &point : points) {
            append(x, "x of a known point", point.x, n_);
            if (k_ == 0) f.push_back(point.f);
            append(c, "c of a known point", point.c, m_);
        }
        check(fdfs_set_known(handle(), count(points.size()), x.data(), f.data(), c.data()));
    }

    // The kind is "variables", "objective", "objectives", "constraints" or "residuals".
    void set_names(const std::string &kind, const std::vector<std::string> &names) {
        std::vector<const char *> texts;
        for (const std::string &name : names) {
            if (name.find('\0') != std::string::npos) throw Error(FDFS_ERROR_INVALID, "a name holds a null character");
            texts.push_back(name.c_str());
        }
        check(fdfs_set_names(handle(), kind.c_str(), count(texts.size()), texts.data()));
    }

    void set_option(const std::string &name, double value) { check(fdfs_set_option(handle(), name.c_str(), value)); }

    void set_option(const std::string &name, const Vector &values) { set_option_vector(name, values); }

    // It is a template so that a list of numbers in braces is not taken for a string.
    template <class Text, class = typename std::enable_if<std::is_convertible<Text, std::string>::value>::type>
    void set_option(const std::string &name, const Text &value) {
        set_option_text(name, value);
    }

    void set_option_vector(const std::string &name, const Vector &values) {
        check(fdfs_set_option_vector(handle(), name.c_str(), count(values.size()), values.data()));
    }

    void set_option_text(const std::string &name, const std::string &value) {
        check(fdfs_set_option_text(handle(), name.c_str(), value.c_str()));
    }

    // Give an objective and constraints, or one simulation that yields both.
    void set_objective(Objective function) { objective_ = std::move(function); }
    void set_constraints(Constraints function) { constraints_ = std::move(function); }
    void set_simulation(Simulation function) { simulation_ = std::move(function); }
    void set_jacobian(Jacobian function) { jacobian_ = std::move(function); }
    void set_progress(Progress function) { progress_ = std::move(function); }

    // For least squares, k residuals take the place of the objective, or of the simulation's f.
    // Ask and tell need no function.
    void set_residuals(size_t k, Residuals function = nullptr) {
        set_width(k, false);
        vector_ = std::move(function);
    }

    void set_residual_simulation(size_t k, ResidualSimulation function) {
        set_width(k, false);
        vector_simulation_ = std::move(function);
    }

    // Likewise k objectives, for a Pareto front.
    void set_objectives(size_t k, Objectives function = nullptr) {
        set_width(k, true);
        vector_ = std::move(function);
    }

    void set_objective_simulation(size_t k, ObjectiveSimulation function) {
        set_width(k, true);
        vector_simulation_ = std::move(function);
    }

    // Runs one iteration, and says whether the run goes on. It is built on ask and tell, so that
    // no exception has to cross C frames, which not every compiler allows.
    bool step() {
        check_functions();
        if (!started_) start(simulates(), bool(jacobian_));
        for (std::vector<Request> requests; !(requests = ask(1, true)).empty();) evaluate(requests[0]);
        const std::string text = log();
        if (!text.empty()) {
            std::fputs(text.c_str(), stdout);
            std::fflush(stdout);
        }
        for (Iteration record; progress_ && read(reported_, record);) {
            reported_++;
            progress_(record);
        }
        return status() == FDFS_STATUS_RUNNING;
    }

    Result solve() {
        while (step()) {
        }
        return result();
    }

    void start(bool combined, bool has_jacobian) {
        check(fdfs_start(handle(), combined, has_jacobian));
        started_ = true;
        combined_ = combined;
    }

    // Gives up to capacity open requests; none means that the run, or with pause an iteration, has ended.
    // With the option asynchronous, give batch_size as the capacity, and ask again after each tell.
    std::vector<Request> ask(size_t capacity = 1, bool pause = false) {
        std::vector<int64_t> ids(capacity);
        std::vector<int32_t> parts(capacity);
        Vector x(capacity * n_);
        if (!started_ && capacity > 0) start(false, false);
        std::vector<Request> requests(length(fdfs_ask(handle(), pause, count(capacity), ids.data(), parts.data(), x.data())));
        for (size_t i = 0; i < requests.size(); i++) requests[i] = {ids[i], parts[i], Vector(&x[i * n_], &x[i * n_] + n_)};
        return requests;
    }

    void tell(int64_t id, int32_t parts, double f, const Vector &c = {}, const Vector &jacobian = {}) {
        check_lengths(parts, c, jacobian);
        check(fdfs_tell(handle(), id, parts, f, c.data(), jacobian.data()));
    }

    void tell_residuals(int64_t id, int32_t parts, const Vector &r, const Vector &c = {}, const Vector &jacobian = {}) {
        check_lengths(parts, c, jacobian);
        check(fdfs_tell_residuals(handle(), id, parts, count(r.size()), r.data(), c.data(), jacobian.data()));
    }

    void tell_objectives(int64_t id, int32_t parts, const Vector &f, const Vector &c = {}, const Vector &jacobian = {}) {
        check_lengths(parts, c, jacobian);
        check(fdfs_tell_objectives(handle(), id, parts, count(f.size()), f.data(), c.data(), jacobian.data()));
    }

    void stop() { check(fdfs_stop(handle())); }
    // The destructor closes too, but cannot report a journal that fails to close.
    void close() { check(fdfs_close(handle())); }

    int32_t status() const {
        int32_t value;
        check(fdfs_status(handle(), &value));
        return value;
    }

    Result result() const {
        Result r;
        r.x.resize(n_);
        r.c.resize(m_);
        r.success = check(fdfs_best(handle(), r.x.data(), &r.f, r.c.data(), &r.violation)) == 1;
        r.status = status();
        r.message = text_of(fdfs_message);
        r.evaluations = static_cast<int64_t>(statistic("evaluations"));
        r.failures = static_cast<int64_t>(statistic("failures"));
        r.objective_calls = static_cast<int64_t>(statistic("objective_calls"));
        r.constraint_calls = static_cast<int64_t>(statistic("constraint_calls"));
        r.jacobian_calls = static_cast<int64_t>(statistic("jacobian_calls"));
        r.iterations = static_cast<int64_t>(statistic("iterations"));
        r.noise = statistic("noise");
        std::vector<int32_t> active(n_ + rows_ + m_);
        r.multipliers.resize(active.size());
        check(fdfs_multipliers(handle(), active.data(), r.multipliers.data()));
        r.active.assign(active.begin(), active.end());
        if (k_ > 0 && !several_) read(r.residuals, r.fit);
        const auto solutions = [this](int32_t capacity, int32_t *out) { return fdfs_solutions(handle(), capacity, out); };
        for (int32_t index : indexes(solutions)) {
            r.solutions.emplace_back();
            read(index, r.solutions.back());
        }
        r.f_estimate = statistic("f_estimate");
        r.f_stderr = statistic("f_stderr");
        const auto front = [this](int32_t capacity, int32_t *out) { return fdfs_front(handle(), capacity, out); };
        for (int32_t index : indexes(front)) {
            FrontPoint point;
            read(index, point);
            point.objectives.resize(k_);
            check(fdfs_history_objectives(handle(), index, 1, point.objectives.data()));
            r.front.push_back(std::move(point));
        }
        return r;
    }

    std::vector<Point> history() const {
        std::vector<Point> points;
        for (Point point; read(count(points.size()), point);) points.push_back(point);
        return points;
    }

    // The residuals of each point of the history, or none if the problem has none.
    std::vector<Vector> history_residuals() const { return vectors_of(fdfs_history_residuals, several_ ? 0 : k_); }

    // Likewise its objectives, if it has several.
    std::vector<Vector> history_objectives() const { return vectors_of(fdfs_history_objectives, several_ ? k_ : 0); }

    std::vector<Iteration> iterations() const {
        std::vector<Iteration> records;
        for (Iteration record; read(count(records.size()), record);) records.push_back(record);
        return records;
    }

    // Indexes in the history, least violation first.
    std::vector<int32_t> filter() const {
        return indexes([this](int32_t capacity, int32_t *out) { return fdfs_filter(handle(), capacity, out); });
    }

    std::string log() { return text_of(fdfs_log); }

private:
    struct Handle {
        fdfs_solver value = 0;
        Handle() = default;
        Handle(Handle &&other) noexcept { std::swap(value, other.value); }
        Handle &operator=(Handle &&other) noexcept {
            Handle taken(std::move(other));
            std::swap(value, taken.value);
            return *this;
        }
        ~Handle() {
            if (value) fdfs_destroy(value);
        }
    };

    fdfs_solver handle() const { return handle_.value; }

    void set_width(size_t k, bool several) {
        if (k_ > 0 && several != several_) throw Error(FDFS_ERROR_INVALID, "give residuals or several objectives, but not both");
        if (k != k_) check((several ? fdfs_set_objectives : fdfs_set_residuals)(handle(), count(k)));
        k_ = k;
        several_ = several;
    }

    bool simulates() const { return simulation_ || vector_simulation_; }

    void check_functions() const {
        const std::string kind = several_ ? "objectives" : "residuals";
        if (k_ > 0 && (objective_ || simulation_)) throw Error(FDFS_ERROR_INVALID, "give " + kind + " or an objective, but not both");
        if (k_ == 0 && (vector_ || vector_simulation_)) throw Error(FDFS_ERROR_INVALID, "the number of " + kind + " is 0");
        if (simulates() && (objective_ || vector_ || constraints_))
            throw Error(FDFS_ERROR_INVALID, "give a simulation, or an objective and constraints, but not both");
        if (!simulates() && !objective_ && !vector_)
            throw Error(FDFS_ERROR_STATE, k_ > 0 ? "there is no function for the " + kind : "there is no objective or simulation");
        if (!simulates() && !constraints_ && m_ > 0) throw Error(FDFS_ERROR_STATE, "there is no constraints function");
        if (simulates() && started_ && !combined_) throw Error(FDFS_ERROR_STATE, "the run has started without a simulation");
    }

    // Makes one call of a function. c is told before f is called, so that a throw cannot lose it.
    void evaluate(const Request &request) {
        Vector values(request.parts == FDFS_JACOBIAN ? m_ * n_ : m_, failed), r;
        if (request.parts == FDFS_JACOBIAN) {
            if (jacobian_) jacobian_(request.x, values);
            tell(request.id, FDFS_JACOBIAN, failed, {}, values);
        } else if (simulation_) {
            const double f = simulation_(request.x, values);
            tell(request.id, request.parts, f, values);
        } else if (vector_simulation_) {
            r.assign(k_, failed);
            vector_simulation_(request.x, r, values);
            tell_vector(request, r, values);
        } else if (request.parts & FDFS_CONSTRAINTS && m_ > 0) {
            constraints_(request.x, values);
            tell(request.id, FDFS_CONSTRAINTS, failed, values);
        } else if (vector_) {
            r.assign(k_, failed);
            vector_(request.x, r);
            tell_vector(request, r, {});
        } else {
            tell(request.id, request.parts, objective_(request.x));
        }
    }

    void tell_vector(const Request &request, const Vector &values, const Vector &c) {
        several_ ? tell_objectives(request.id, request.parts, values, c) : tell_residuals(request.id, request.parts, values, c);
    }

    std::vector<Vector> vectors_of(decltype(fdfs_history_residuals) *get, size_t width) const {
        std::vector<Vector> all;
        for (Vector row(width); width > 0 && check(get(handle(), count(all.size()), 1, row.data()));) all.push_back(row);
        return all;
    }

    bool read(int32_t index, Iteration &r) const {
        if (!check(fdfs_iteration(handle(), index, &r.evaluations, &r.best, &r.f, &r.violation, &r.frame_size, &r.kind)))
            return false;
        r.frame = indexes([this, index](int32_t capacity, int32_t *out) { return fdfs_frame(handle(), index, capacity, out); });
        r.descent = check(fdfs_descent(handle(), index));
        return true;
    }

    bool read(int32_t index, Point &p) const {
        p.x.resize(n_);
        p.c.resize(m_);
        return check(fdfs_history(handle(), index, 1, p.x.data(), &p.f, p.c.data(), &p.violation)) > 0;
    }

    void read(Vector &residuals, Fit &fit) const {
        Vector jacobian(k_ * n_), covariance(n_ * n_);
        std::vector<int32_t> undetermined(n_);
        residuals.resize(k_);
        fit.standard_errors.resize(n_);
        fit.degrees_of_freedom = check(fdfs_fit(handle(), residuals.data(), jacobian.data(), covariance.data(),
                                                fit.standard_errors.data(), undetermined.data()));
        fit.jacobian = rows_of(jacobian);
        fit.covariance = rows_of(covariance);
        fit.undetermined.assign(undetermined.begin(), undetermined.end());
    }

    std::vector<Vector> rows_of(const Vector &entries) const {
        std::vector<Vector> rows;
        for (size_t i = 0; i < entries.size(); i += n_) rows.emplace_back(&entries[i], &entries[i] + n_);
        return rows;
    }

    void check_lengths(int32_t parts, const Vector &c, const Vector &jacobian) const {
        if (parts & FDFS_CONSTRAINTS) check_length("c", c.size(), m_);
        if (parts & FDFS_JACOBIAN) check_length("jacobian", jacobian.size(), m_ * n_);
    }

    double statistic(const char *name) const {
        double value;
        check(fdfs_statistic(handle(), name, &value));
        return value;
    }

    std::string text_of(decltype(fdfs_message) *get) const {
        const char *text;
        check(get(handle(), &text));
        return text;
    }

    // The list may grow between two calls, if another thread is solving.
    static std::vector<int32_t> indexes(const std::function<int32_t(int32_t, int32_t *)> &get) {
        std::vector<int32_t> all;
        for (;;) {
            const size_t capacity = all.size();
            all.resize(length(get(count(capacity), all.data())));
            if (all.size() <= capacity) return all;
        }
    }

    static int32_t check(int32_t code) {
        if (code < 0) throw Error(code, fdfs_last_error());
        return code;
    }

    static size_t length(int32_t code) { return static_cast<size_t>(check(code)); }

    // A size past int32_t becomes one that the library refuses as too large.
    static int32_t count(size_t size) { return static_cast<int32_t>(std::min<size_t>(size, INT32_MAX)); }

    static void check_length(const char *name, size_t given, size_t needed) {
        if (given != needed)
            throw Error(FDFS_ERROR_INVALID, std::string("invalid argument: ") + name + " has " + std::to_string(given) +
                                                " entries; it needs " + std::to_string(needed));
    }

    template <class T>
    static const T *optional(const char *name, const std::vector<T> &values, size_t needed) {
        if (values.empty()) return nullptr;
        check_length(name, values.size(), needed);
        return values.data();
    }

    static void append(Vector &all, const char *name, const Vector &row, size_t needed) {
        check_length(name, row.size(), needed);
        all.insert(all.end(), row.begin(), row.end());
    }

    Handle handle_;
    size_t n_, rows_ = 0, m_ = 0, k_ = 0;
    bool several_ = false;  // k_ counts objectives, and not residuals
    bool started_ = false, combined_ = false;
    int32_t reported_ = 0;
    Objective objective_;
    Constraints constraints_;
    Simulation simulation_;
    Residuals vector_;  // these two give the residuals or the objectives
    ResidualSimulation vector_simulation_;
    Jacobian jacobian_;
    Progress progress_;
};

}  // namespace fdfs

#endif
