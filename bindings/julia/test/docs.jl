function run_alone(code, name)
    space = Module()
    output = cd(() -> captured(() -> include_string(space, code, name)), mktempdir())
    return space, output
end

example(name) = withenv("FDFS_LIBRARY" => LIBRARY) do
    run_alone(read(joinpath(CLONE, "examples", "julia", name), String), name)
end

@testset "examples" begin
    @test example("pressure_vessel.jl")[1].result.solutions[1].f ≈ 6059.714 rtol = 1e-4
    random = example("random_demand.jl")[1].result # one draw has a standard deviation of 1.4
    @test abs(random.f_estimate - 25.42) < 1 && 0 < random.f_stderr < 0.7
    @test example("fit.jl")[1].result.fit.standard_errors ≈ [12.354515, 0.10455993] rtol = 1e-4
    @test example("bare_ccall.jl")[2] == "nearest point: [0.6, 0.8]\n"
end

# The snippets of a page build on each other, and each leaves a successful `result`.
@testset "snippets" begin
    page = read(joinpath(CLONE, "docs", "julia.md"), String)
    snippets = [found[1] for found in eachmatch(r"```julia\n(.*?)```"s, page)]
    program = "results = []\n" * join("$code\npush!(results, result)\n" for code in snippets)
    space, _ = run_alone(program, "julia.md")
    @test length(space.results) == length(snippets) > 0
    @test all(result -> result.success, space.results)
end
