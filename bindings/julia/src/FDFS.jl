"""
Derivative-free minimisation under bounds, linear constraints and nonlinear constraints.

[`minimize`](@ref) runs a whole solve, and [`least_squares`](@ref) a fit. A [`FDFS.Solver`](@ref)
hands out points and takes values instead. The method itself is in the shared library `libfdfs`,
which is loaded at first use.
"""
module FDFS

using Libdl: dlext, dlopen, dlsym
using SHA: sha256

export minimize, least_squares, ask, tell!, stop!

include("library.jl")
include("calls.jl")
include("solver.jl")
include("problem.jl")
include("result.jl")
include("minimize.jl")
include("least_squares.jl")

__init__() = atexit(() -> EXITING[] = true)

end
