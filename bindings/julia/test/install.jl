const SOLVE = `-e "using FDFS; print(round(minimize(x -> (x[1] - 3)^2, [0]).x[1]; digits = 2))"`

"The empty entry keeps Julia's own depots, without which it would compile its standard library again."
depots(own) = "$own:"

"Julia may say before the answer that it precompiles the package."
solves_without_building(output) = endswith(output, "3.0") && !occursin("Building", output)

@testset "a new user builds the library once" begin
    depot, project = mktempdir(), mktempdir()
    # With a registry in place, Pkg does not go looking for one.
    write(joinpath(mkpath(joinpath(depot, "registries", "Empty")), "Registry.toml"),
        "name = \"Empty\"\nuuid = \"00000000-0000-4000-8000-000000000001\"\nrepo = \"\"\n[packages]\n")
    fresh(arguments; variables...) = julia(arguments; project, JULIA_DEPOT_PATH = depots(depot),
        JULIA_LOAD_PATH = nothing, JULIA_PKG_OFFLINE = "true", JULIA_PKG_SERVER = "", FDFS_LIBRARY = nothing, variables...)
    printed(fresh(`-e "using Pkg; Pkg.develop(path = ARGS[1])" $PACKAGE`))
    output = printed(fresh(SOLVE))
    @test occursin("Building", output) && endswith(output, "3.0")
    @test solves_without_building(printed(fresh(SOLVE; PATH = "")))
end

@testset "without the clone, an installed library serves" begin
    alone, installed = cp(PACKAGE, joinpath(mktempdir(), "FDFS")), mktempdir()
    symlink(LIBRARY, joinpath(installed, "libfdfs.so.1"))
    search = join(filter(!isempty, [installed, get(ENV, "LD_LIBRARY_PATH", "")]), ':')
    command = julia(SOLVE; project = alone, JULIA_DEPOT_PATH = depots(mktempdir()), FDFS_LIBRARY = nothing,
        LD_LIBRARY_PATH = search)
    @test solves_without_building(printed(command))
end

@testset "each system's name for it" begin
    @test FDFS.installed_name.([:Linux, :Darwin, :Windows]) == ["libfdfs.so.1", "libfdfs.1.dylib", "fdfs.dll"]
end

@testset "a library that cannot be had says what to do" begin
    for (cause, call) in [
        "no-such.so" => () -> FDFS.load("no-such.so"),
        "fdfs_version" => () -> FDFS.load("libm.so.6"),
        "\"no-such-cc\" was not found" => () -> withenv(() -> FDFS.build(CLONE, tempname()), "CC" => "no-such-cc"),
    ]
        error = Base.CoreLogging.with_logger(() -> thrown(call), Base.CoreLogging.NullLogger())
        @test error.kind == :library && occursin(cause, error.message) && occursin("FDFS_LIBRARY", error.message)
    end
end
