price(x) = (3, 1, 2)[Int(x[1])] + (x[2] - 5.4)^2 + (log10(x[3]) - 5)^2 + (x[1] == 2) * (x[4] - 1)^2
choose(; keywords...) = minimize(price, [1, 1, 1e3, 0.5]; lower = [1, 1, 1e2, 0], upper = [3, 8, 1e6, 2],
    categorical = [true, false, false, false], log_scale = [false, false, true, false],
    names = (variables = ["steel", "pipe", "load", "temper"],), keywords...)
pipes = [1, 2, 3, 4, 6, 8]

@testset "by index or by name" begin
    result = choose(values = 2 => pipes, conditions = 4 => (1 => 2))
    @test result.success && result.x[1:2] == [2, 6] && isapprox(result.x[4], 1; atol = 1e-3)
    @test all(x -> x[2] in pipes && (x[1] == 2 || x[4] == 0.5), path(result))
    @test path(choose(values = (pipe = pipes,), conditions = Dict("temper" => [:steel => [2]]))) == path(result)
end

@testset "bad input" begin
    @test occursin("no variable 0", thrown(() -> choose(values = 0 => pipes)).msg)
    @test occursin("no variable :pope", thrown(() -> choose(values = :pope => pipes)).msg)
    @test occursin("one number or more", thrown(() -> choose(values = 2 => [])).msg)
    @test occursin("takes pairs", thrown(() -> choose(values = pipes)).msg)
    @test occursin("temper", thrown(() -> choose(conditions = 4 => (1 => 9))).msg)
end
