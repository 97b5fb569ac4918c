goals(x) = (distance(x), distance([-x[1], x[2]]), x[2])
trade(f = goals; keywords...) = pareto(f, [0, 0]; constraints = radius, c_upper = 1, lower = -2, upper = 2, maxfev = 30, keywords...)

@testset "the front" begin
    calls = []
    result = trade(recording(goals, calls))
    @test result.success && result.status == :front_found
    @test calls == path(result) == path(trade(objectives = 3))
    @test length(result.front) > 1 && issorted(point.objectives[1] for point in result.front)
    @test all(point -> point.objectives == collect(goals(point.x)) && point.c == [radius(point.x)], result.front)
    @test occursin("$(length(result.front)) points", repr("text/plain", result))
    @test length(trade(known = result.history).history) == 60
    @test thrown(() -> disc(known = result.history)) isa ArgumentError
end

@testset "ask and tell" begin
    result = FDFS.Solver([0, 0]; objectives = 3, c_upper = 1, lower = -2, upper = 2, maxfev = 30) do solver
        @test_throws ArgumentError tell!(solver, first(ask(solver)); f = 1)
        @test_throws ArgumentError tell!(solver, first(ask(solver)); residuals = [1, 2, 3])
        while (requests = ask(solver); !isempty(requests))
            tell!(solver, requests[1]; objectives = goals(requests[1].x), c = radius(requests[1].x))
        end
        FDFS.Result(solver)
    end
    @test path(result) == path(trade())
end

@testset "the journal gives the number of objectives" begin
    journal, calls = joinpath(mktempdir(), "run.csv"), []
    expected = path(trade(; journal))
    @test path(trade(recording(goals, calls); journal)) == expected && isempty(calls)
end

@testset "bad input" begin
    @test occursin("two objectives", thrown(() -> trade(distance)).msg)
    @test occursin("f_target", thrown(() -> trade(f_target = 0)).msg)
    @test_throws DimensionMismatch trade(objectives = 2)
end
