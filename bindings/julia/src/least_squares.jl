# The library needs the number of residuals before the run starts. This learns it at no cost.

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
function least_squares(
    r, x0::Union{AbstractVector,Tuple};
    residuals::Union{Integer,Nothing} = nothing, known = (), journal = nothing, constraints = nothing, keywords...,
)::Result
    # r may change the working directory before the journal is opened.
    journal = journal isa AbstractString && !isempty(journal) ? joinpath(pwd(), journal) : journal
    known = collect(known)
    named = get(get(keywords, :names, NamedTuple()), :residuals, ())
    if residuals === nothing && named isa Union{AbstractVector,Tuple} && !isempty(named)
        residuals = length(named)
    end
    k = residuals !== nothing ? residuals :
        isempty(known) ? recorded_residuals(journal) : maximum(point -> length(point.residuals), known)
    if k === nothing
        r, constraints = Remembered(r), constraints === nothing ? nothing : Remembered(constraints)
        k = count_residuals(r, x0, constraints, keywords)
        k isa Result && return k
    end
    k > 0 || throw(ArgumentError("there must be at least one residual"))
    return minimize(r, x0; keywords..., residuals = k, known, journal, constraints)
end

"Gives the number of residuals in the journal's header, or `nothing` if there is no journal yet."
function recorded_residuals(journal)::Union{Int,Nothing}
    journal isa AbstractString || return nothing
    path, count = String(journal), Ref(0.0)
    # The library would say so only after the first evaluation.
    isdir(dirname(path)) || throw(SolverError(:journal, "the journal $(repr(path)) is not in a directory that exists"))
    found = @call fdfs_journal_header(path::Cstring, "residuals"::Cstring, 1::Int32, count::Doubles)
    found > 0 && count[] == 0 && throw(SolverError(:journal, "$path belongs to a problem without residuals"))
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
Runs until the first point has residuals, and gives their number, or the result if none had any. Up to
there the run does not depend on that number, so the real one asks for the same points.
"""
function count_residuals(r::Remembered, x0, constraints::Union{Remembered,Nothing}, keywords)::Union{Int,Result}
    function trial(x::Vector{Float64})
        value = remember(r, x)
        residuals = get(keywords, :combined, false) ? both(value).f : value
        residuals isa Union{AbstractArray,Tuple} && throw(Counted(length(residuals)))
        return residuals isa Real && !isnan(residuals) ? throw(Counted(1)) : value
    end
    c = constraints === nothing ? nothing : x -> remember(constraints, x)
    try
        return minimize(trial, x0; keywords..., residuals = 1, constraints = c, parallel = false, callback = nothing, disp = false)
    catch error
        error isa Counted || rethrow()
        delete!(task_local_storage(), Result)
        return error.residuals
    end
end
