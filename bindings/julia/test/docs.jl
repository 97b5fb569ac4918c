"Runs code in a module of its own, and gives the value of its last line and what it printed."
function run_alone(code, name)
    value = Ref{Any}()
    output = cd(() -> captured(() -> value[] = include_string(Module(), code, name)), mktempdir())
    return value[], output
end

example(name, last_line = "result") = withenv("FDFS_LIBRARY" => LIBRARY) do
    run_alone(read(joinpath(CLONE, "examples", "julia", name), String) * "\n$last_line", name)
end

@testset "examples" begin
    @test example("pressure_vessel.jl")[1].solutions[1].f ≈ 6059.714 rtol = 1e-4
    random = example("random_demand.jl")[1] # one draw has a standard deviation of 1.4
    @test abs(random.f_estimate - 25.42) < 1 && 0 < random.f_stderr < 0.7
    @test example("fit.jl")[1].fit.standard_errors ≈ [12.354515, 0.10455993] rtol = 1e-4
    tubes = example("tube.jl")[1].front # which begins with carbon; where it ends depends on the order of the answers
    masses, sags = ([tube.objectives[i] for tube in tubes] for i in 1:2)
    @test first(tubes).x[1] == 3 && length(tubes) >= 10 && issorted(masses) && issorted(sags; rev = true)
    @test example("bare_ccall.jl", "nothing")[2] == "nearest point: [0.6, 0.8]\n"
end

# The snippets of a page build on each other, and each leaves a successful `result`.
@testset "snippets" begin
    page = read(joinpath(CLONE, "docs", "julia.md"), String)
    snippets = [found[1] for found in eachmatch(r"```julia\n(.*?)```"s, page)]
    program = "results = []\n" * join("$code\npush!(results, result)\n" for code in snippets)
    results, _ = run_alone(program * "results", "julia.md")
    @test length(results) == length(snippets) > 0
    @test all(result -> result.success, results)
end
