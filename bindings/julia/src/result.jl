# Reads the state of a run.

"""
    FDFS.Point

An evaluated or known point: `x`, `f`, `c`, the largest `violation`, and the `residuals` or the
`objectives` if there are any. A value that failed or was not evaluated is `NaN`.
"""
struct Point
    x::Vector{Float64}
    f::Float64
    c::Vector{Float64}
    violation::Float64
    residuals::Vector{Float64}
    objectives::Vector{Float64}
end

Point(x, f, c, violation, residuals = Float64[]) = Point(x, f, c, violation, residuals, Float64[])

"""
    FDFS.Fit

The statistics of a least-squares fit: the `jacobian`, with a row for each residual, the `covariance`
and the `standard_errors` of `x`, which of its entries are `undetermined` by the data, and the
`degrees_of_freedom`. `NaN` stands wherever no number is justified; see docs/least-squares.md.
"""
struct Fit
    jacobian::Matrix{Float64}
    covariance::Matrix{Float64}
    standard_errors::Vector{Float64}
    undetermined::Vector{Bool}
    degrees_of_freedom::Int
end

"""
    FDFS.Iteration

The record of one iteration: its `number`, the `evaluations` so far, the `best` [`FDFS.Point`](@ref)
so far, the `frame_size`, and the `kind` of step. `frame` indexes in the history the centre of the
iteration's bent frame and then the points polled; it is empty if there was no frame. `descent`
numbers, from 1, the local solve of a `global_search`.
"""
struct Iteration
    number::Int
    evaluations::Int
    best::Point
    frame_size::Float64
    kind::Symbol
    frame::Vector{Int}
    descent::Int
end

const PerConstraint{T} = NamedTuple{(:bounds, :linear, :nonlinear),NTuple{3,Vector{T}}}

"""
    FDFS.Result(solver)

The state of a run, as [`minimize`](@ref) returns it. It is plain data that outlives the solver.

- `x`, `f`, `c`, `violation`: the feasible point of least `f`, or else that of least violation.
- `success`, `status`, `message`: how the run ended. The status is a symbol such as `:converged`.
- `evaluations`, the count that `maxfev` limits, of which `failures` had a failed value;
  `objective_calls`, `constraint_calls` and `jacobian_calls`.
- `noise`: the standard deviation of the noise in `f`, or 0 if none was found.
- `active`, `multipliers`: each has the fields `bounds`, `linear` and `nonlinear`. A multiplier is
  positive at an upper limit and negative at a lower one, and `NaN` if there is no estimate.
- `history`: every [`FDFS.Point`](@ref). `filter` indexes it, least violation first.
- `iterations`: every [`FDFS.Iteration`](@ref).
- `residuals`, `fit`: for least squares, the residuals at `x` and an [`FDFS.Fit`](@ref).
- `solutions`: with `global_search`, the point of each distinct local solution, best first.
- `f_estimate`, `f_stderr`: with `stochastic`, the expected `f` at `x` and its standard error.
- `front`: with several objectives, each feasible point that no other beats, in the order of the
  first objective. `x`, `f` and `c` are then those of the first.
"""
Base.@kwdef struct Result
    x::Vector{Float64}
    f::Float64
    c::Vector{Float64}
    violation::Float64
    success::Bool
    status::Symbol
    message::String
    evaluations::Int
    failures::Int
    objective_calls::Int
    constraint_calls::Int
    jacobian_calls::Int
    noise::Float64
    active::PerConstraint{Bool}
    multipliers::PerConstraint{Float64}
    history::Vector{Point}
    filter::Vector{Int}
    iterations::Vector{Iteration}
    residuals::Vector{Float64} = Float64[]
    fit::Union{Fit,Nothing} = nothing
    solutions::Vector{Point} = Point[]
    f_estimate::Float64 = NaN
    f_stderr::Float64 = NaN
    front::Vector{Point} = Point[]
end

# Programs that list every field up to `f_stderr` go on working.
Result(fields::Vararg{Any,23}) = Result(fields..., Point[])

const STATISTICS =
    (:evaluations, :failures, :objective_calls, :constraint_calls, :jacobian_calls, :noise, :f_estimate, :f_stderr)

function Result(solver::Solver)
    ending = status_name(status(solver))
    x, f, c, violation = zeros(solver.n), Ref(NaN), zeros(solver.m), Ref(NaN)
    success = @call fdfs_best(solver::Handle, x::Doubles, f::Doubles, c::Doubles, violation::Doubles)
    text = Ref{Cstring}()
    @call fdfs_message(solver::Handle, text::Ptr{Cstring})
    message = unsafe_string(text[])
    count = solver.n + solver.rows + solver.m
    active, multipliers = zeros(Int32, count), zeros(count)
    @call fdfs_multipliers(solver::Handle, active::Integers, multipliers::Doubles)
    residuals, fit = solver.told == :residuals ? read_fit(solver) : (Float64[], nothing)
    solutions = indexes((room, out) -> @call fdfs_solutions(solver::Handle, room::Int32, out::Integers))
    front = indexes((room, out) -> @call fdfs_front(solver::Handle, room::Int32, out::Integers))
    # The history comes last, so that every index is valid even if another thread is telling.
    records = iterations(solver, 1)
    filter = indexes((room, out) -> @call fdfs_filter(solver::Handle, room::Int32, out::Integers))
    history = points(solver, 0, history_length(solver))
    return Result(;
        x, f = f[], c, violation = violation[], success = success == 1, status = ending, message,
        (name => statistic(solver, name) for name in STATISTICS)...,
        active = by_kind(solver, Bool[flag != 0 for flag in active]), multipliers = by_kind(solver, multipliers),
        history, filter, iterations = records, residuals, fit, solutions = history[solutions], front = history[front],
    )
end

function read_fit(solver::Solver)::Tuple{Vector{Float64},Fit}
    n, k = solver.n, solver.k
    residuals, gradients, covariance, errors, flags = zeros(k), zeros(n, k), zeros(n, n), zeros(n), zeros(Int32, n)
    freedom = @call fdfs_fit(
        solver::Handle, residuals::Doubles, gradients::Doubles, covariance::Doubles, errors::Doubles, flags::Integers)
    return residuals, Fit(permutedims(gradients), covariance, errors, flags .!= 0, freedom)
end

function statistic(solver::Solver, name::Symbol)::Float64
    value = Ref(NaN)
    @call fdfs_statistic(solver::Handle, name::Cstring, value::Doubles)
    return value[]
end

function by_kind(solver::Solver, values::Vector{T})::PerConstraint{T} where {T}
    n, rows = solver.n, solver.rows
    return (bounds = values[1:n], linear = values[n+1:n+rows], nonlinear = values[n+rows+1:end])
end

"Gives the indexes that `write(room, out)` writes and counts, from 1."
function indexes(write::Function)::Vector{Int}
    out = Int32[]
    while (count = write(length(out), out)) != length(out)
        resize!(out, count)
    end
    return out .+ 1
end

history_length(solver::Solver)::Int = @call fdfs_history(
    solver::Handle, 0::Int32, 0::Int32, C_NULL::Doubles, C_NULL::Doubles, C_NULL::Doubles, C_NULL::Doubles)

"Gives `count` points of the history, after the first `skip`."
function points(solver::Solver, skip::Integer, count::Int)::Vector{Point}
    x, f, c, violation = zeros(solver.n, count), zeros(count), zeros(solver.m, count), zeros(count)
    @call fdfs_history(
        solver::Handle, skip::Int32, count::Int32, x::Doubles, f::Doubles, c::Doubles, violation::Doubles)
    residuals, objectives = zeros(width(solver, :residuals), count), zeros(width(solver, :objectives), count)
    isempty(residuals) || @call fdfs_history_residuals(solver::Handle, skip::Int32, count::Int32, residuals::Doubles)
    isempty(objectives) || @call fdfs_history_objectives(solver::Handle, skip::Int32, count::Int32, objectives::Doubles)
    return [Point(x[:, i], f[i], c[:, i], violation[i], residuals[:, i], objectives[:, i]) for i in 1:count]
end

function iterations(solver::Solver, from::Int)::Vector{Iteration}
    records = Iteration[]
    while (record = iteration(solver, from + length(records))) !== nothing
        push!(records, record)
    end
    return records
end

function iteration(solver::Solver, number::Int)::Union{Iteration,Nothing}
    index, evaluations, best, frame_size, kind = number - 1, Ref{Int32}(), Ref{Int32}(), Ref(NaN), Ref{Int32}()
    found = @call fdfs_iteration(solver::Handle, index::Int32, evaluations::Integers, best::Integers,
        C_NULL::Doubles, C_NULL::Doubles, frame_size::Doubles, kind::Integers)
    found == 1 || return nothing
    point = best[] < 0 ? no_point(solver) : only(points(solver, best[], 1))
    descent = @call fdfs_descent(solver::Handle, index::Int32)
    frame = indexes((room, out) -> @call fdfs_frame(solver::Handle, index::Int32, room::Int32, out::Integers))
    return Iteration(number, evaluations[], point, frame_size[], step_name(kind[]), frame, descent + 1)
end

function no_point(solver::Solver)::Point
    residuals, objectives = (fill(NaN, width(solver, name)) for name in (:residuals, :objectives))
    return Point(fill(NaN, solver.n), NaN, fill(NaN, solver.m), NaN, residuals, objectives)
end

Base.show(io::IO, result::Result) = print(io, "FDFS.Result($(repr(result.status)), f = $(result.f))")

function Base.show(io::IO, ::MIME"text/plain", result::Result)
    print(io, "FDFS.Result: ", result.status, "\n  ", result.message)
    brief = IOContext(io, :limit => true, :compact => true)
    line(name::String, value, to::IO = brief) = print(to, "\n  ", rpad(name, 13), value)
    if !isempty(result.front)
        line("front", "$(length(result.front)) points")
        line("from", first(result.front).objectives)
        line("to", last(result.front).objectives)
        return line("evaluations", result.evaluations)
    end
    line("f", result.f, io)
    isnan(result.f_estimate) || line("f_estimate", "$(result.f_estimate) ± $(round(result.f_stderr; sigdigits = 2))")
    line("x", result.x)
    if result.fit !== nothing
        line("std. errors", result.fit.standard_errors)
        any(result.fit.undetermined) && line("undetermined", findall(result.fit.undetermined))
    end
    isempty(result.solutions) || line("solutions", length(result.solutions))
    isempty(result.c) || line("c", result.c)
    line("violation", result.violation)
    line("evaluations", result.evaluations)
    result.failures == 0 || line("failures", result.failures)
    result.noise > 0 && line("noise", result.noise)
    line("iterations", length(result.iterations))
end
