# Turns keywords into a problem and options.

const Limit = Union{Real,AbstractVector,Tuple}
const Side = Union{Limit,Nothing}

"""
    FDFS.Solver(x0; keywords...)
    FDFS.Solver(x0; keywords...) do solver ... end

A run from `x0`, driven by [`ask`](@ref) and [`tell!`](@ref). `FDFS.Result(solver)` gives its state
at any moment. The `do` form closes the solver; otherwise `close` or the garbage collector does.

# Keywords
A single limit or flag stands for all, and equal limits make an equality.
- `lower`, `upper`: bounds on `x`. No evaluation crosses them.
- `A`, `A_lower`, `A_upper`: the constraints `A_lower .<= A * x .<= A_upper`.
- `c_lower`, `c_upper`: the constraints `c_lower .<= c(x) .<= c_upper`. Their length is that of `c`.
- `A_keep_feasible`, `c_keep_feasible`: inequalities where `f` is never asked for if violated.
- `known`: points evaluated earlier, each with fields `x`, `f` and `c`, such as `result.history`.
- `names`: for the journal's columns, a named tuple with any of `variables`, `objective`, `objectives`,
  `constraints` and `residuals`.
- `residuals`: their number, for least squares. Known points then have `residuals` in place of `f`.
- `objectives`: their number, for a Pareto front. Known points then have `objectives` in place of `f`.
- `values`: increasing lists for some variables, each by its index or its name: `2 => [1, 2, 3, 4, 6, 8]`.
- `conditions`: `3 => (1 => [0, 2])` has `x[3]` count only while the `categorical` variable `x[1]` is 0 or 2.
  For several lists or conditions, give a vector of pairs, a dictionary or a named tuple.
- `combined`: one simulation yields `f` and `c`, so they are always wanted together.
- `has_jacobian`: requests may want the Jacobian of `c`.
- Any option of docs/reference.md, such as `maxfev`, `batch_size`, `journal` or `disp`.
"""
function Solver(
    x0::Union{AbstractVector,Tuple};
    lower::Side = nothing, upper::Side = nothing,
    A::Union{AbstractMatrix,Nothing} = nothing,
    A_lower::Side = nothing, A_upper::Side = nothing, A_keep_feasible::Limit = false,
    c_lower::Side = nothing, c_upper::Side = nothing, c_keep_feasible::Limit = false,
    known = (), names::NamedTuple = NamedTuple(), residuals::Integer = 0, objectives::Integer = 0,
    values = (), conditions = (), combined::Bool = false, has_jacobian::Bool = false, options...,
)
    if (A === nothing) != (A_lower === A_upper === nothing)
        throw(ArgumentError("give A together with A_lower or A_upper"))
    end
    matrix = something(A, zeros(0, length(x0)))
    n, rows = length(x0), size(matrix, 1)
    m = maximum(side -> length(something(side, ())), (c_lower, c_upper))
    @call fdfs_check_size(min(n, typemax(Int32))::Int32, min(rows + m, typemax(Int32))::Int32)
    start, handle = Float64[value for value in x0], Ref{Handle}()
    @call fdfs_create(n::Int32, start::Doubles, handle::Ptr{Handle})
    solver = finalizer(destroy, Solver(handle[], n, rows, m, 0, 1, :f))
    try
        set_bounds(solver, lower, upper)
        set_linear(solver, matrix, A_lower, A_upper, A_keep_feasible)
        set_nonlinear(solver, c_lower, c_upper, c_keep_feasible)
        set_vector(solver, residuals, objectives)
        set_known(solver, known)
        foreach(kind -> set_names(solver, kind, names[kind]), keys(names))
        variables = get(names, :variables, ())
        variables = variables isa Union{AbstractString,Symbol} ? [variables] : collect(variables)
        set_values(solver, variables, values)
        set_conditions(solver, variables, conditions)
        for (name, value) in options
            value === nothing || set_option(solver, String(name), value)
        end
        solver.batch_size = only(something(get(options, :batch_size, nothing), 1))
        @call fdfs_start(solver::Handle, combined::Int32, has_jacobian::Int32)
    catch
        finalize(solver)
        rethrow()
    end
    return solver
end

function Solver(body::Function, x0::Union{AbstractVector,Tuple}; keywords...)
    solver = Solver(x0; keywords...)
    try
        return body(solver)
    finally
        close(solver)
    end
end

"Gives `count` values, repeating a single one."
function spread(::Type{T}, name::String, values::Limit, count::Int)::Vector{T} where {T}
    length(values) == 1 && return fill(T(only(values)), count)
    length(values) == count || throw(DimensionMismatch("$name has $(length(values)) entries, not $count"))
    return T[value for value in values]
end

function limits(prefix::String, count::Int, lower::Side, upper::Side, kept::Limit = false)
    return (
        spread(Float64, prefix * "lower", something(lower, -Inf), count),
        spread(Float64, prefix * "upper", something(upper, Inf), count),
        Int32.(spread(Bool, prefix * "keep_feasible", kept, count)),
    )
end

function set_bounds(solver::Solver, sides::Side...)
    lower, upper = limits("", solver.n, sides...)
    @call fdfs_set_bounds(solver::Handle, lower::Doubles, upper::Doubles)
end

function set_linear(solver::Solver, A::AbstractMatrix, sides::Side...)
    size(A, 2) == solver.n || throw(DimensionMismatch("A has $(size(A, 2)) columns for $(solver.n) variables"))
    lower, upper, kept = limits("A_", solver.rows, sides...)
    matrix = permutedims(Matrix{Float64}(A))
    @call fdfs_set_linear(
        solver::Handle, solver.rows::Int32, matrix::Doubles, lower::Doubles, upper::Doubles, kept::Integers)
end

function set_nonlinear(solver::Solver, sides::Side...)
    lower, upper, kept = limits("c_", solver.m, sides...)
    @call fdfs_set_nonlinear(solver::Handle, solver.m::Int32, lower::Doubles, upper::Doubles, kept::Integers)
end

function set_vector(solver::Solver, residuals::Integer, objectives::Integer)
    @call fdfs_set_residuals(solver::Handle, clamp(residuals, -1, typemax(Int32))::Int32)
    @call fdfs_set_objectives(solver::Handle, clamp(objectives, -1, typemax(Int32))::Int32)
    solver.k = max(residuals, objectives)
    solver.told = residuals > 0 ? :residuals : objectives > 0 ? :objectives : :f
end

function set_known(solver::Solver, known)
    x, f, c = Float64[], Float64[], Float64[]
    for point in known
        length(point.x) == solver.n ||
            throw(DimensionMismatch("a known point has $(length(point.x)) entries for $(solver.n) variables"))
        append!(x, point.x)
        if solver.told == :f && point isa Point && !isempty(point.objectives)
            throw(ArgumentError("a known point has several objectives; say which is f and which are in c, as in " *
                "known = [(x = p.x, f = p.objectives[1], c = [p.c; p.objectives[2]]) for p in result.history]"))
        end
        append!(f, objective(solver, getproperty(point, solver.told)))
        append!(c, shaped(:c, hasproperty(point, :c) ? point.c : (), (solver.m,)))
    end
    @call fdfs_set_known(solver::Handle, (length(x) ÷ solver.n)::Int32, x::Doubles, f::Doubles, c::Doubles)
end

set_names(solver::Solver, kind::Symbol, name::Union{AbstractString,Symbol}) = set_names(solver, kind, (name,))

function set_names(solver::Solver, kind::Symbol, given)
    all(name -> name isa Union{AbstractString,Symbol}, given) ||
        throw(ArgumentError("the names of the $kind must be strings or symbols; got $(summary(given))"))
    names = String[String(name) for name in given]
    any(name -> '\0' in name, names) && throw(ArgumentError("a name of the $kind holds a null character"))
    @call fdfs_set_names(solver::Handle, String(kind)::Cstring, length(names)::Int32, names::Ptr{Cstring})
end

set_option(solver::Solver, name::String, value::Real) =
    @call fdfs_set_option(solver::Handle, name::Cstring, value::Float64)

set_option(solver::Solver, name::String, value::Union{AbstractString,Symbol}) =
    @call fdfs_set_option_text(solver::Handle, name::Cstring, String(value)::Cstring)

function set_option(solver::Solver, name::String, given::Union{AbstractVector,Tuple})
    values = Float64[value for value in given]
    @call fdfs_set_option_vector(solver::Handle, name::Cstring, length(values)::Int32, values::Doubles)
end

set_option(::Solver, name::String, value) =
    throw(ArgumentError("there is no keyword or option $name that takes a $(typeof(value))"))
