# Ask and tell.

mutable struct Solver
    handle::UInt64
    n::Int
    rows::Int
    m::Int
    k::Int # residuals or objectives, or 0
    batch_size::Int
    told::Symbol # what answers a request for f: :f, :residuals or :objectives
end

# Passing the solver rather than its number keeps the finalizer away for the length of a call.
const Handle = UInt64
Base.cconvert(::Type{Handle}, solver::Solver) = solver
Base.unsafe_convert(::Type{Handle}, solver::Solver) = solver.handle

# Ctrl-C ends a script by running the finalizers on top of whatever it interrupted, which may be
# the library. They have nothing to save then, since the journal is always synced.
const EXITING = Ref(false)

function destroy(solver::Solver)::Nothing
    EXITING[] || ccall(dlsym(library(), :fdfs_destroy), Int32, (Handle,), solver.handle)
    return nothing
end

"""
    FDFS.Request

A point `x` at which values are wanted. `wants` holds one or more of `:f`, `:c` and `:jacobian`.
"""
struct Request
    id::Int64
    x::Vector{Float64}
    wants::Vector{Symbol}
end

const PARTS = (f = OBJECTIVE, c = CONSTRAINTS, jacobian = JACOBIAN)

"""
    ask(solver) -> Vector{FDFS.Request}

The requests of the current batch that have not been told, at most `batch_size` of them. Asking
again gives them again. None means that the run has ended. With `asynchronous`, new requests join the
open ones after each `tell!`; their `id` says which are new.
"""
ask(solver::Solver)::Vector{Request} = requests(solver, false)

"With `pause`, there are also no requests once at the end of each iteration."
function requests(solver::Solver, pause::Bool)::Vector{Request}
    room = solver.batch_size
    ids, parts, x = zeros(Int64, room), zeros(Int32, room), zeros(solver.n, room)
    count = @call fdfs_ask(
        solver::Handle, pause::Int32, room::Int32, ids::Ptr{Int64}, parts::Integers, x::Doubles)
    text = Ref{Cstring}()
    @call fdfs_log(solver::Handle, text::Ptr{Cstring})
    log = unsafe_string(text[])
    isempty(log) || (print(log); flush(stdout))
    wants(i::Int) = [name for (name, bit) in pairs(PARTS) if parts[i] & bit != 0]
    return [Request(ids[i], x[:, i], wants(i)) for i in 1:count]
end

"""
    tell!(solver, request; f, c, jacobian, residuals, objectives)

Answers a request, in any order and from any thread. Values that it does not want are ignored, and
it stays open for those that are left out. `jacobian` has a row for each constraint. `NaN` or
`missing` marks one value as failed, or stands for a whole `c` or `jacobian` that failed. If the
solver has `residuals` or `objectives`, they answer a request for `:f`.
"""
function tell!(
    solver::Solver, request::Request;
    f = nothing, c = nothing, jacobian = nothing, residuals = nothing, objectives = nothing,
)::Nothing
    solver.k > 0 && f !== nothing && throw(ArgumentError("the solver has $(solver.told); tell them in place of f"))
    answers = (f = f, residuals = residuals, objectives = objectives)
    for name in (:residuals, :objectives)
        answers[name] === nothing || name == solver.told || throw(ArgumentError("give the solver $name, their number"))
    end
    given = (f = answers[solver.told], c = c, jacobian = jacobian)
    names = filter(name -> given[name] !== nothing, request.wants)
    isempty(names) && throw(ArgumentError("the request wants $(join(request.wants, " and "))"))
    return send(solver, request, (; (name => given[name] for name in names)...))
end

function send(solver::Solver, request::Request, values::NamedTuple)::Nothing
    part(name::Symbol, dims::Int...) = haskey(values, name) ? shaped(name, values[name], dims) : fill(NaN, 1, 1)
    f, c = haskey(values, :f) ? objective(solver, values.f) : [NaN], part(:c, solver.m)
    gradients = permutedims(part(:jacobian, solver.m, solver.n))
    parts = sum(name -> PARTS[name], keys(values))
    if solver.told == :objectives
        @call fdfs_tell_objectives(
            solver::Handle, request.id::Int64, parts::Int32, solver.k::Int32, f::Doubles, c::Doubles, gradients::Doubles)
    elseif solver.told == :residuals
        @call fdfs_tell_residuals(
            solver::Handle, request.id::Int64, parts::Int32, solver.k::Int32, f::Doubles, c::Doubles, gradients::Doubles)
    else
        @call fdfs_tell(solver::Handle, request.id::Int64, parts::Int32, only(f)::Float64, c::Doubles, gradients::Doubles)
    end
    return nothing
end

"The residuals, the objectives, or f alone."
objective(solver::Solver, value)::Vector{Float64} = shaped(solver.told, value, (max(solver.k, 1),))

"The number of the solver's `:residuals` or `:objectives`."
width(solver::Solver, name::Symbol)::Int = solver.told == name ? solver.k : 0

is_failure(value)::Bool = value === missing || value isa Real && isnan(value)

const SIZE_REASONS = (
    f = "; for a vector of residuals, call least_squares, and for several objectives, pareto",
    residuals = ", as their number cannot change",
    objectives = ", as their number cannot change",
    c = ", as c_lower and c_upper give the number of constraints",
    jacobian = ", as c_lower and c_upper give the number of constraints",
)

"Converts what a user's function gave, and checks its size before the library reads it."
function shaped(name::Symbol, value, dims::Dims)::Array{Float64}
    is_failure(value) && return fill(NaN, dims)
    array = value isa AbstractArray ? value : value isa Tuple ? collect(value) : [value]
    if !all(entry -> entry isa Union{Real,Missing}, array)
        throw(ArgumentError("$name must hold real numbers, or NaN for a failure; got $(summary(value))"))
    end
    # A matrix with the right number of entries may still be transposed.
    if length(array) != prod(dims) || count(>(1), dims) > 1 && size(array) != dims
        throw(DimensionMismatch("$name has size $(size(array)); it must have size $dims$(SIZE_REASONS[name])"))
    end
    return reshape(Float64[coalesce(entry, NaN) for entry in array], dims)
end

"""
    stop!(solver)

Makes the next `ask` end the run with the status `:stopped`. It never waits, and suits any thread.
"""
stop!(solver::Solver)::Nothing = (@call fdfs_stop(solver::Handle); nothing)

"""
    close(solver::FDFS.Solver)

Ends a run that is still going as `:stopped`, and releases the journal. `FDFS.Result(solver)` still
works.
"""
Base.close(solver::Solver)::Nothing = (@call fdfs_close(solver::Handle); nothing)

function status(solver::Solver)::Int32
    value = Ref{Int32}()
    @call fdfs_status(solver::Handle, value::Integers)
    return value[]
end

function Base.show(io::IO, solver::Solver)
    print(io, "FDFS.Solver($(solver.n) variables, $(solver.rows) linear and $(solver.m) nonlinear constraints)")
end
