@testset "names $cause" for (cause, type, call) in [
    ("nearest name is \"maxfev\"", ArgumentError, () -> disc(maxfevs = 3)),
    ("maxfev is -1", ArgumentError, () -> disc(maxfev = -1)),
    ("no keyword or option constraint ", ArgumentError, () -> disc(constraint = radius)),
    ("count from 0", ArgumentError, () -> minimize(distance, [0, NaN])),
    ("at least 1", ArgumentError, () -> minimize(distance, [])),
    ("the limit is", ArgumentError, () -> minimize(distance, 1:10^12)),
    ("crossed", ArgumentError, () -> disc(lower = 1, upper = 0)),
    ("lower has 3 entries, not 2", DimensionMismatch, () -> disc(lower = [1, 2, 3])),
    ("A has 1 columns", DimensionMismatch, () -> disc(A = ones(2, 1), A_upper = 1)),
    ("A together with", ArgumentError, () -> disc(A = ones(1, 2))),
    ("A_lower or A_upper", ArgumentError, () -> disc(A_upper = 1)),
    ("need limits", ArgumentError, () -> disc(c_upper = nothing)),
    ("need the function", ArgumentError, () -> disc(constraints = nothing)),
    ("leave out constraints", ArgumentError, () -> disc(combined = true)),
    ("the tuple (f, c)", ArgumentError, () -> disc(combined = true, constraints = nothing)),
    ("needs batch_size", ArgumentError, () -> disc(parallel = true)),
    ("a known point has 1", DimensionMismatch, () -> disc(known = [(x = [1], f = 0, c = 0)])),
    ("f must hold real numbers", ArgumentError, () -> disc(x -> nothing)),
    ("f has size (2,)", DimensionMismatch, () -> disc(identity)),
    ("number cannot change", DimensionMismatch, () -> least_squares(x -> x == [0, 0] ? x : [x; 1], [0, 0])),
    ("at least one residual", ArgumentError, () -> least_squares(x -> [], [0, 0])),
    ("residuals must hold real numbers", ArgumentError, () -> least_squares(x -> nothing, [0, 0])),
    ("not in a directory", FDFS.SolverError, () -> least_squares(error, [0, 0]; journal = "absent/run.csv")),
    ("journal is empty", ArgumentError, () -> disc(journal = "")),
    ("c has size (2,)", DimensionMismatch, () -> disc(constraints = identity)),
    ("must have size (3, 2)", DimensionMismatch,
        () -> disc(constraints = x -> [x; radius(x)], c_upper = [1, 1, 1], jacobian = x -> ones(2, 3), cheap_constraints = true)),
    ("not an fdfs journal", FDFS.SolverError, () -> disc(journal = cp(@__FILE__, tempname()))),
]
    error = thrown(call)
    @test error isa type
    @test occursin(cause, sprint(showerror, error))
end

@testset "the constants are the header's" begin
    header = read(joinpath(CLONE, "include", "fdfs.h"), String)
    constants = Dict(found[1] => parse(Int, found[2]) for found in eachmatch(r"FDFS_(\w+) = (-?\d+)", header))
    errors = Dict(uppercase("error_$kind") => -code for (code, kind) in enumerate(FDFS.ERRORS))
    @test errors == filter(pair -> startswith(pair.first, "ERROR_"), constants)
    for name in (:OBJECTIVE, :CONSTRAINTS, :JACOBIAN, :STATUS_RUNNING)
        @test getfield(FDFS, name) == constants[String(name)]
    end
    @test occursin("#define FDFS_VERSION \"$(FDFS.RELEASE)\"", header)
end
