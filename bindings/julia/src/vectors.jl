# Least squares and fronts. The library needs the number of residuals or objectives before the run
# starts, and this learns it at no cost.

"""
    least_squares(r, x0; keywords...) -> FDFS.Result

Minimises the sum of the squares of the vector `r(x)`, with the keywords of [`minimize`](@ref). With
`combined = true`, `r` returns the tuple `(residuals, c)`. The result's `f` is that sum, and its
`residuals` and [`fit`](@ref FDFS.Fit) are filled in.

The keyword `residuals` may give their number. Otherwise it comes from their names, the known points,
the journal or the first point that does not fail, which is then not evaluated in parallel with others.

# Example
```julia
t, y = 0:4, [3.02, 1.79, 1.12, 0.66, 0.41]
least_squares(p -> p[1] * exp.(-p[2] * t) - y, [1.0, 1.0]; lower = 0).fit.standard_errors
```
"""
least_squares(r, x0::Union{AbstractVector,Tuple}; residuals::Union{Integer,Nothing} = nothing, keywords...)::Result =
    solve_vector(r, x0, :residuals, residuals; keywords...)

"""
    pareto(f, x0; keywords...) -> FDFS.Result

Spends `maxfev` or `maxtime` on the Pareto front of the objectives `f(x)`, a vector or a tuple, all of
which are minimised. It takes the keywords of [`minimize`](@ref), and `f_worst`, the worst value of
interest of each objective. With `combined = true`, `f` returns the tuple `(objectives, c)`. The
result's `front` holds each feasible [`FDFS.Point`](@ref) that no other beats.

The keyword `objectives` may give their number. Otherwise it is learnt as [`least_squares`](@ref)
learns that of the residuals.

# Example
```julia
result = pareto(x -> (x[1]^2, (x[1] - 2)^2), [5.0]; lower = -10, upper = 10, maxfev = 40)
[point.objectives for point in result.front]
```
"""
function pareto(f, x0::Union{AbstractVector,Tuple}; objectives::Union{Integer,Nothing} = nothing, keywords...)::Result
    worst = something(get(keywords, :f_worst, nothing), ())
    return solve_vector(f, x0, :objectives, objectives === nothing && length(worst) > 1 ? length(worst) : objectives; keywords...)
end

const LEAST_WIDTH = (residuals = 1, objectives = 2)
const TOO_FEW = (
    residuals = "there must be at least one residual",
    objectives = "a front needs two objectives or more; for one, call minimize",
)

"Minimises `k` values of the kind `:residuals` or `:objectives`, and finds `k` if it is `nothing`."
function solve_vector(f, x0, kind::Symbol, k; known = (), journal = nothing, constraints = nothing, keywords...)::Result
    # f may change the working directory before the journal is opened.
    journal = journal isa AbstractString && !isempty(journal) ? joinpath(pwd(), journal) : journal
    known = collect(known)
    named = get(get(keywords, :names, NamedTuple()), kind, ())
    if k === nothing && named isa Union{AbstractVector,Tuple} && !isempty(named)
        k = length(named)
    elseif k === nothing
        k = isempty(known) ? recorded_width(journal, kind) : maximum(point -> length(getproperty(point, kind)), known)
    end
    if k === nothing
        f, constraints = Remembered(f), constraints === nothing ? nothing : Remembered(constraints)
        k = learn_width(f, x0, kind, constraints, keywords)
        k isa Result && return k
    end
    k >= LEAST_WIDTH[kind] || throw(ArgumentError(TOO_FEW[kind]))
    return minimize(f, x0; keywords..., kind => k, known, journal, constraints)
end

"Gives the number of residuals or objectives in the journal's header, or `nothing` if there is no journal yet."
function recorded_width(journal, kind::Symbol)::Union{Int,Nothing}
    journal isa AbstractString || return nothing
    path, count = String(journal), Ref(0.0)
    # The library would say so only after the first evaluation.
    isdir(dirname(path)) || throw(SolverError(:journal, "the journal $(repr(path)) is not in a directory that exists"))
    found = @call fdfs_journal_header(path::Cstring, String(kind)::Cstring, 1::Int32, count::Doubles)
    found > 0 && count[] == 0 && throw(SolverError(:journal, "$path belongs to a problem without $kind"))
    return found > 0 ? count[] : nothing
end

"A function that answers from the `values` that it gave to the trial run."
struct Remembered{F}
    f::F
    values::Dict{Vector{Float64},Any}
end

Remembered(f) = Remembered(f, Dict{Vector{Float64},Any}())

(memory::Remembered)(x::Vector{Float64}) = haskey(memory.values, x) ? memory.values[x] : memory.f(x)

function remember(memory::Remembered, x::Vector{Float64})
    memory.values[x] = missing # stays if the function throws one of the failures
    return memory.values[x] = deepcopy(memory.f(copy(x)))
end

"""
Runs until the first point has values, and gives their number, or the result if none had any. Up to
there the run does not depend on that number, so the real one asks for the same points.
"""
function learn_width(f::Remembered, x0, kind::Symbol, constraints::Union{Remembered,Nothing}, keywords)::Union{Int,Result}
    function trial(x::Vector{Float64})
        value = remember(f, x)
        vector = get(keywords, :combined, false) ? both(value).f : value
        vector isa Union{AbstractArray,Tuple} && throw(Counted(length(vector)))
        return vector isa Real && !isnan(vector) ? throw(Counted(1)) : value
    end
    c = constraints === nothing ? nothing : x -> remember(constraints, x)
    try
        return minimize(
            trial, x0; keywords..., kind => LEAST_WIDTH[kind], constraints = c, parallel = false, callback = nothing, disp = false)
    catch error
        error isa Counted || rethrow()
        delete!(task_local_storage(), Result)
        return error.width
    end
end
