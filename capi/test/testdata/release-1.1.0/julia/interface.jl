# Uses every public name, keyword and option that the package FDFS gained in 1.1.0, on the problems of c/problems.h.
using FDFS
using Random
using Test

const START, CENTRE, WIDE_BUDGET = [1.0, 1.0], [2.3, 1.1], 1000

misfit(x) = x[1] .+ x[2] * (0:4) - [1.1, 2.9, 5.2, 6.8, 9.0]
bowl(x) = sum(abs2, x - CENTRE)
near(got, want, tolerance) = size(got) == size(want) && all(abs.(got .- want) .<= tolerance)

function check_fit(r)
    @test r.success && r.status == :converged && near(r.x, [1.06, 1.97], 1e-3) && near(r.f, 0.091, 1e-5)
    @test near(r.residuals, misfit(r.x), 1e-9) && near(r.history[end].residuals, misfit(r.history[end].x), 1e-9)
    @test r.fit isa FDFS.Fit && near(r.fit.jacobian, [ones(5) 0:4], 1e-3)
    @test near(r.fit.covariance, [0.0182 -0.006067; -0.006067 0.003033], 1e-4)
    @test near(r.fit.standard_errors, [0.134907, 0.055076], 1e-3)
    @test r.fit.degrees_of_freedom == 3 && r.fit.undetermined == [false, false]
end

@testset "fits" begin
    apart = least_squares(misfit, START; constraints = prod, c_upper = 10)
    check_fit(apart)
    check_fit(least_squares(misfit, START; constraints = prod, c_upper = 10, known = apart.history, residuals = 5))
    check_fit(least_squares(x -> (misfit(x), prod(x)), START; combined = true, c_upper = 10, journal = "stored/line.csv"))
    check_fit(FDFS.Solver(START; residuals = 5) do solver
        while true
            requests = ask(solver)
            isempty(requests) && return FDFS.Result(solver)
            foreach(request -> tell!(solver, request; residuals = misfit(request.x)), requests)
        end
    end)
end

@testset "searches" begin
    whole = minimize(bowl, START; integrality = [true, false], granularity = [0, 0.25])
    @test whole.success && whole.x == [2, 1] && whole.fit === nothing && isnan(whole.f_estimate)

    wells(x) = (x[1]^2 - 1)^2 + 0.3x[1] + x[2]^2
    wide = minimize(wells, START; lower = -2, upper = 2, global_search = true, maxfev = WIDE_BUDGET)
    @test wide.success && near(wide.solutions[1].x, [-1.035579, 0], 1e-2)
    @test minimum(record -> record.descent, wide.iterations) == 1 < maximum(record -> record.descent, wide.iterations)

    random = MersenneTwister(1)
    mean = minimize(x -> 3 + bowl(x) + 0.1randn(random), START; lower = -5, upper = 5, stochastic = true, maxfev = WIDE_BUDGET)
    @test near(mean.x, CENTRE, 0.4) && near(mean.f_estimate, 3, 0.3) && 0 < mean.f_stderr < 0.2
end

println("all holds")
