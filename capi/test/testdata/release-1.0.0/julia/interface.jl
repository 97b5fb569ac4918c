# Uses every public name, keyword and option of the package FDFS 1.0.0, on the problem of c/problem.h.
using FDFS
using Test

const START, ANSWER, CENTRE = fill(0.25, 4), [0.6, 0.8, 1, 0.5], [3, 4, 2, 2]
const PROBLEM = (
    lower = -5, upper = [5, 5, 1, 5], A = [0 0 0 2], A_lower = -Inf, A_upper = 1, c_lower = [-Inf, -4], c_upper = [1, Inf],
)

cost(x) = sum(abs2, x - CENTRE)
constrain(x) = [x[1]^2 + x[2]^2, x[1] - x[2]^2]
differentiate(x) = [2x[1] 2x[2] 0 0; 1 -2x[2] 0 0]

solve(f = cost; keywords...) = minimize(f, START; PROBLEM..., constraints = constrain, keywords...)
near(got, want, tolerance) = size(got) == size(want) && all(abs.(got .- want) .<= tolerance)
solved(r) = r.success && r.status == :converged && near(r.x, ANSWER, 1e-2) && near(r.f, 19.25, 1e-3) && r.violation <= 1e-6

function thrown(action)
    try
        action()
    catch error
        error
    end
end

@testset "results" begin
    records = FDFS.Iteration[]
    r = solve(
        jacobian = differentiate, c_keep_feasible = [true, false], A_keep_feasible = true,
        callback = record -> (push!(records, record); false),
    )
    @test r isa FDFS.Result && solved(r) && near(r.c, constrain(r.x), 1e-12)
    @test !isempty(r.message) && r.failures == 0 && r.noise < 1e-6
    @test r.evaluations >= r.objective_calls > 0 && r.constraint_calls > 0 && r.jacobian_calls <= r.evaluations
    for (kind, want) in pairs((bounds = [0, 0, 2, 0], linear = [1.5], nonlinear = [4, 0]))
        @test near(getproperty(r.multipliers, kind), want, 0.1) && getproperty(r.active, kind) == (want .!= 0)
    end
    @test all(point -> isnan(point.f) || point.c[1] <= 1, r.history)
    record = last(records)
    @test record.number == length(r.iterations) && record.evaluations == r.evaluations
    @test record.frame_size > 0 && record.kind isa Symbol && record.best isa FDFS.Point
    @test record.best.x == r.x && record.best.f == r.f && record.best.c == r.c && record.best.violation == r.violation
    @test !isempty(r.filter) && issubset(vcat(r.filter, (record.frame for record in records)...), eachindex(r.history))
    @test near(solve(known = r.history, maxfev = 1).x, ANSWER, 1e-2)
end

@testset "options" begin
    @test solved(solve(
        initial_radius = 0.25, final_radius = 1e-7, x_scale = [1, 1, 2, 2], feasibility_tol = 1e-7, seed = 7,
        cheap_constraints = true, constraint_noise = [0, 0], disp = true, parallel = true, batch_size = 2,
    ))
    @test solved(minimize(x -> (cost(x), constrain(x)), START; PROBLEM..., combined = true))
    @test near(minimize(cost, START; model_search = false, maxfev = 100_000).x, CENTRE, 1e-2)
    @test near(solve(known = [(x = ANSWER, f = 19.25, c = constrain(ANSWER))], maxfev = 1).x, ANSWER, 1e-6)
    @test solved(solve(journal = "stored/interrupted.csv"))
end

@testset "ask and tell" begin
    r = FDFS.Solver(START; PROBLEM..., combined = true, has_jacobian = true, batch_size = 3) do solver
        batch = ask(solver)
        while !isempty(batch)
            for request::FDFS.Request in reverse(batch)
                @test request.id isa Integer && (request.wants == [:jacobian] || Set(request.wants) == Set([:f, :c]))
                tell!(solver, request; f = cost(request.x), c = constrain(request.x), jacobian = differentiate(request.x))
            end
            batch = ask(solver)
        end
        FDFS.Result(solver)
    end
    @test solved(r)

    solver = FDFS.Solver(START)
    @test FDFS.Result(solver).status == :running
    stop!(solver)
    @test isempty(ask(solver))
    close(solver)
    @test FDFS.Result(solver).status == :stopped
end

@testset "statuses" begin
    state = Ref(UInt32(1))
    noisy(x) = cost(x) + 0.0035 * ((state[] = state[] * 0x0019660d + 0x3c6ef35f) / 2.0^32 - 0.5)
    @test solve(f_target = 22).status == :target_reached
    @test minimize(noisy, START; noise = 0.001).status == :noise_floor
    @test solve(callback = record -> true).status == :stopped
    @test solve(c_upper = [-1, Inf]).status == :infeasible
    @test solve(maxfev = 3).status == :out_of_evaluations
    @test solve(maxiter = 1).status == :out_of_iterations
    @test solve(maxtime = 1e-9).status == :out_of_time
    @test minimize(sum, START).status == :unbounded
    @test solve(x -> x[1] > 0 ? sqrt(-1.0) : missing; failures = DomainError).status == :nothing_evaluated
end

@testset "errors" begin
    @test_throws ArgumentError solve(maxfev = -1)
    @test_throws ArgumentError solve(no_such_option = 1)
    @test_throws DimensionMismatch solve(upper = [1, 1])
    error = thrown(() -> solve(journal = "absent/run.csv"))
    @test error isa FDFS.SolverError && error.kind == :journal && !isempty(error.message)
    @test_throws DomainError solve(x -> sqrt(-1.0))
    @test FDFS.last_result() isa FDFS.Result
end

println("all holds")
