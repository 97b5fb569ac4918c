"""
Derivative-free minimisation under bounds, linear constraints and nonlinear constraints.

[`minimize`](@ref) runs a whole solve, [`least_squares`](@ref) a fit, and [`pareto`](@ref) a search for
a front. A [`FDFS.Solver`](@ref) hands out points and takes values instead. The method itself is in
the shared library `libfdfs`, which is loaded at first use.
"""
module FDFS

using Libdl: dlext, dlopen, dlsym
using SHA: sha256

export minimize, least_squares, pareto, ask, tell!, stop!

include("library.jl")
include("calls.jl")
include("solver.jl")
include("problem.jl")
include("variables.jl")
include("result.jl")
include("minimize.jl")
include("parallel.jl")
include("vectors.jl")

__init__() = atexit(() -> EXITING[] = true)

end
