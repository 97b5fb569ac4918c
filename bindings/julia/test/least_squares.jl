# The line through (0, 1), (1, 2) and (2, 5) is 2/3 + 2t, with s^2 = 2/3.
line(x) = [x[1] - 1, x[1] + x[2] - 2, x[1] + 2x[2] - 5]

@testset "the fit" begin
    calls = []
    result = least_squares(recording(line, calls), [0, 0])
    @test result.success && result.residuals == line(result.x) && result.f ≈ 2 / 3
    @test result.fit.jacobian ≈ [1 0; 1 1; 1 2] atol = 1e-5
    @test result.fit.covariance ≈ [5/9 -1/3; -1/3 1/3] atol = 1e-5
    @test result.fit.standard_errors ≈ sqrt.([5 / 9, 1 / 3]) atol = 1e-5
    @test (result.fit.undetermined, result.fit.degrees_of_freedom) == ([false, false], 1)
    @test calls == path(result) == path(least_squares(line, [0, 0]; residuals = 3))
    @test all(point -> point.residuals == line(point.x), result.history)
    @test FDFS.last_result() === nothing && disc().fit === nothing

    vague = least_squares(x -> line([x[1], x[2] + x[3]]), [0, 0, 0])
    @test vague.fit.undetermined == [false, true, true]
    @test occursin("undetermined [2, 3]", sprint(show, "text/plain", vague))
end

@testset "counting the residuals repeats no call" begin
    calls, limits = [], []
    picky(x) = x == [0, 0] ? error("not here") : line(x)
    result = least_squares(recording(picky, calls), [0, 0]; constraints = recording(radius, limits), c_upper = 1,
        c_keep_feasible = true, failures = Any, batch_size = 2)
    @test result.success && result.failures == 1 && result.fit.degrees_of_freedom == 2
    @test allunique(calls) && length(calls) == result.objective_calls && all(x -> radius(x) <= 1, calls)
    @test allunique(limits) && length(limits) == result.constraint_calls
    @test least_squares(x -> (line(x), radius(x)), [0, 0]; combined = true, c_upper = 1).x ≈ result.x atol = 1e-4
    @test least_squares(x -> NaN, [0, 0]; maxfev = 5).status == :nothing_evaluated
end

@testset "journal and known points" begin
    calls, whole = [], path(least_squares(line, [0, 0]))
    cd(mktempdir()) do
        here, elsewhere = pwd(), mktempdir()
        earlier = least_squares(x -> (cd(elsewhere); line(x)), [0, 0]; journal = "run.csv", maxfev = 4)
        cd(here)
        @test path(least_squares(recording(line, calls), [0, 0]; journal = "run.csv")) == whole
        @test calls == whole[5:end]
        @test least_squares(recording(line, empty!(calls)), [0, 0]; known = earlier.history).success
        @test isempty(intersect(calls, path(earlier)))
    end
end

@testset "ask and tell" begin
    result = FDFS.Solver([0, 0]; residuals = 3) do solver
        @test_throws ArgumentError tell!(solver, only(ask(solver)); f = 1)
        while !isempty(ask(solver))
            foreach(request -> tell!(solver, request; residuals = line(request.x)), ask(solver))
        end
        FDFS.Result(solver)
    end
    @test path(result) == path(least_squares(line, [0, 0]))
end

@testset "a loss" begin
    data = [1.0, 1.1, 0.9, 50.0]
    result = least_squares(x -> x[1] .- data, [0]; loss = :huber, f_scale = 0.3)
    @test result.success
    @test result.x ≈ [1.1] atol = 1e-5
end
