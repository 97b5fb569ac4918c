@testset "the result" begin
    calls = []
    result = disc(recording(distance, calls))
    @test solved(result) && result.status == :converged
    @test (result.f, result.c) == (distance(result.x), [radius(result.x)])
    @test result.violation <= 1e-8
    @test result.objective_calls == length(calls) <= result.evaluations == length(result.history)
    @test calls == [point.x for point in result.history if !isnan(point.f)]
    @test result.active == (bounds = [false, false], linear = [], nonlinear = [true])
    @test only(result.multipliers.nonlinear) ≈ 4 rtol = 1e-2
    @test result.iterations[end].best.x == result.x
    @test result.iterations[1].kind == :start
    @test !isempty(result.filter) && issorted([result.history[i].violation for i in result.filter])
    frames = [record.frame for record in result.iterations if !isempty(record.frame)]
    @test !isempty(frames) && all(frame -> frame ⊆ eachindex(result.history), frames)
    @test FDFS.last_result() === nothing

    text = sprint(show, "text/plain", result)
    @test all(part -> occursin(part, text), ["converged", result.message, string(result.f), "evaluations"])
    @test repr(result) == "FDFS.Result(:converged, f = $(result.f))"
end

@testset "bounds and linear constraints" begin
    calls = []
    # The matrix is not symmetric, so its transpose would give another answer.
    result = minimize(recording(distance, calls), (9f0, 0); lower = 0, upper = [5, Inf],
        A = [1 2; 0 1], A_upper = [6, 50], A_keep_feasible = true)
    @test result.x ≈ [2, 2] atol = 1e-3
    @test result.active.linear == [true, false]
    @test all(x -> 0 <= x[1] <= 5 && 0 <= x[2] && x[1] + 2x[2] <= 6, calls)
end

@testset "forms of the functions" begin
    @test solved(minimize(x -> (distance(x), [radius(x)]), [0, 0]; combined = true, c_upper = [1]))
    @test solved(minimize(x -> (c = radius(x), f = distance(x)), 0:1; combined = true, c_lower = 1, c_upper = 1))
    spoiling(f) = x -> (value = f(x); fill!(x, NaN); value)
    @test path(disc(spoiling(distance); constraints = spoiling(radius))) == path(disc())
    @test solved(disc(x -> (disc(maxfev = 3); [distance(x)])))
end

@testset "cheap constraints with a Jacobian" begin
    result = disc(constraints = x -> (radius(x), x[2]), c_upper = [1, 5], jacobian = x -> [2x[1] 2x[2]; 0 1],
        cheap_constraints = true)
    @test solved(result) && result.jacobian_calls > 0
    @test result.evaluations == result.objective_calls < result.constraint_calls
end

@testset "keep feasible" begin
    @test solved(disc(x -> radius(x) > 1 ? error("outside") : distance(x); c_keep_feasible = true))
end

@testset "failed points" begin
    failing(fail) = x -> x == [0, 0] || sin(1e9 * (x[1] + 2x[2]) + 1) > 0.8 ? fail() : distance(x)
    result = disc(failing(() -> NaN))
    @test solved(result) && result.failures > 0
    @test path(disc(failing(() -> missing))) == path(result)
    @test path(disc(failing(() -> sqrt(-1)); failures = Union{DomainError,EOFError})) == path(result)
    @test minimize(x -> missing, [0]; combined = true, c_upper = [1, 1], maxfev = 9).status == :nothing_evaluated
end

@testset "a simulator that dies" begin
    calls = []
    result = minimize(recording(x -> length(calls) > 4 ? NaN : distance(x), calls), [0, 0])
    @test (result.status, result.success, result.f) == (:stalled, false, distance(result.x))
end

@testset "options" begin
    result = disc(maxfev = 4, x_scale = [1, 2], model_search = false, journal = nothing)
    @test (result.status, result.success, result.evaluations) == (:out_of_evaluations, false, 4)
    @test disc(f_target = 20).status == :target_reached
    @test captured(disc) == ""
    table = split(captured(() -> disc(disp = true)), '\n'; keepempty = false)
    @test length(table) == length(disc().iterations) + 2 && occursin("frame size", table[1])
end

@testset "global search" begin
    result = minimize(x -> (x[1]^2 - 1)^2 + 0.1x[1], [1.5]; lower = -2, upper = 2, global_search = true, maxfev = 200)
    @test result.success && result.solutions[1].x == result.x
    @test [round(only(point.x)) for point in result.solutions] == [-1, 1]
    descents = [record.descent for record in result.iterations]
    @test descents[1] == 1 < maximum(descents)
    @test isnan(result.f_estimate) && isnan(result.f_stderr) && isempty(disc().solutions)
end

@testset "whole numbers" begin
    result = minimize(x -> distance(x .+ 0.6), [0, 0]; integrality = [true, false])
    @test result.success && isapprox(result.x, [2, 3.4]; atol = 1e-4)
    @test all(x -> isinteger(x[1]), path(result))
end

@testset "callback" begin
    seen = FDFS.Iteration[]
    result = disc(callback = record -> push!(seen, record))
    @test [record.number for record in seen] == 1:length(result.iterations)
    @test seen[end].best.x == result.x
    result = disc(callback = record -> record.number == 2)
    @test result.status == :stopped && length(result.iterations) == 2
end

@testset "known points" begin
    earlier, calls = disc(maxfev = 6), []
    @test solved(disc(recording(distance, calls); known = earlier.history))
    @test isempty(intersect(calls, path(earlier)))
    @test minimize(distance, [0, 0]; known = [(x = [3, 4], f = 0)], maxfev = 1).x == [3, 4]
end

@testset "an exception loses nothing" begin
    journal, calls, whole = joinpath(mktempdir(), "å run.csv"), [], []
    crash = ErrorException("crash")
    crashing(x) = length(calls) == 5 ? throw(crash) : recording(distance, calls)(x)
    frames = try
        disc(crashing; journal)
    catch error
        @test error === crash
        stacktrace(catch_backtrace())
    end
    @test any(frame -> frame.func == :crashing, frames)
    partial = FDFS.last_result()
    @test partial.status == :stopped && partial.objective_calls == 5 && partial.x in calls

    resumed = disc(recording(distance, calls); journal)
    @test path(resumed) == path(disc(recording(distance, whole)))
    @test calls == whole
    @test FDFS.last_result() === nothing
    @test thrown(() -> disc(callback = _ -> throw(crash))) === crash
end

@testset "names" begin
    journal, calls = joinpath(mktempdir(), "run.csv"), []
    first = disc(; journal, names = (variables = [:east, "north, in m"], objective = "distance", constraints = :radius))
    @test "pass,parts,east,\"north, in m\",distance,radius,jacobian,checksum" in readlines(journal)
    swapped = disc(recording(distance ∘ reverse, calls); journal, maxfev = 1, names = (variables = ["north, in m", "east"],))
    @test swapped.x == reverse(first.x) && isempty(calls)
    @test occursin("\"up\"", thrown(() -> disc(; journal, names = (variables = [:east, :up],))).message)
    for names in ((variables = [:east],), (variables = [1, 2],), (outputs = [:f],), (objective = "a\0b",))
        @test_throws ArgumentError disc(; names)
    end
    @test least_squares(x -> x .- 1, [0, 0]; names = (residuals = [:a, :b],)).success
end

@testset "nothing starts after maxtime" for parallel in (false, true)
    # The start comes alone. Each later evaluation outlasts the limit and holds its thread, so none can follow it there.
    limit, calls = 0.5, Threads.Atomic{Int}(0)
    slow(x) = (Threads.atomic_add!(calls, 1) > 0 && Libc.systemsleep(1.1limit); sum(abs2, x))
    run(maxfev) = minimize(slow, ones(40); batch_size = 64, parallel, maxtime = limit, maxfev)
    run(1) # compiles, on a clock of its own
    calls[] = 0
    result = run(1000)
    @test result.status == :out_of_time && result.evaluations == calls[] <= 1 + (parallel ? Threads.nthreads() : 1)
end
