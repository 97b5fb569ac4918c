# The loop that calls the user's functions. It is in Julia, over ask and tell, so that closures,
# exceptions and tasks never have a frame of the library beneath them.

"""
    minimize(f, x0; keywords...) -> FDFS.Result

Minimises `f(x)` from `x0`. A function may keep or change its argument, and reports a failed point
with `NaN` or `missing`. An exception, Ctrl-C included, is rethrown once the solver and its journal
are closed, and [`FDFS.last_result`](@ref) then has the best point.

# Keywords
- `constraints`: the function `c(x)`, limited by `c_lower` and `c_upper`.
- `combined`: if true, `f` returns the tuple `(f, c)` from one simulation.
- `jacobian`: a function that gives the Jacobian of `c`, with a row for each constraint.
- `failures`: a type of exception, or a `Union` of them, that means a failed point.
- `parallel`: if true, each of the `batch_size` points of a batch runs in its own `Threads.@spawn`.
  With `asynchronous = true` too, a new one starts as soon as one ends, and `callback` runs in those
  tasks, one call at a time.
- `callback`: sees each [`FDFS.Iteration`](@ref), the last included, and returns `true` to stop.
- The bounds, limits, known points and options of [`FDFS.Solver`](@ref).

# Example
```julia
minimize(sum, [0.0, 0.0]; constraints = x -> x[1]^2 + x[2]^2, c_upper = 2, lower = -5, maxfev = 200)
```
"""
function minimize(
    f, x0::Union{AbstractVector,Tuple};
    constraints = nothing, combined::Bool = false, jacobian = nothing, failures::Type = Union{},
    parallel::Bool = false, callback = nothing, keywords...,
)::Result
    delete!(task_local_storage(), Result)
    check_functions(constraints, combined, jacobian, parallel, keywords)
    functions = (f = f, c = constraints, jacobian = jacobian)
    solver = Solver(x0; keywords..., combined, has_jacobian = jacobian !== nothing)
    answer(request::Request) = evaluate(solver, request, functions, combined, failures)
    deadline = seconds() + only(something(get(keywords, :maxtime, nothing), Inf))
    asynchronous = only(something(get(keywords, :asynchronous, nothing), false)) == true
    open_requests = asker(solver, callback)
    in_time(request::Request) = seconds() <= deadline && answer(request)
    function answer_all(batch::Vector{Request})
        # Once it is late the solver asks only for want of any point, and its next ask ends the run.
        (asynchronous || seconds() > deadline) && return answer(first(batch))
        parallel ? in_parallel(in_time, batch) : foreach(in_time, batch)
    end
    try
        if parallel && asynchronous
            in_flight(answer, open_requests)
        else
            in_turn(answer_all, open_requests)
        end
        close(solver)
        return Result(solver)
    catch
        disable_sigint(() -> keep_result(solver))
        rethrow()
    finally
        finalize(solver)
    end
end

seconds()::Float64 = time_ns() / 1e9

"""
    FDFS.last_result()

The result so far if this task's last `minimize` threw an exception in mid-run, and else `nothing`.
"""
last_result()::Union{Result,Nothing} = get(task_local_storage(), Result, nothing)

function keep_result(solver::Solver)
    try
        close(solver)
    catch error
        # A journal that cannot be written must not hide the exception in flight, or the best point.
        error isa SolverError || rethrow()
    end
    task_local_storage(Result, Result(solver))
end

function check_functions(constraints, combined::Bool, jacobian, parallel::Bool, keywords)
    given(name::Symbol) = get(keywords, name, nothing) !== nothing
    limited = given(:c_lower) || given(:c_upper)
    refuse(message::String) = throw(ArgumentError(message))
    combined && constraints !== nothing && refuse("with combined = true, f gives the constraints; leave out constraints")
    if combined || constraints !== nothing || jacobian !== nothing
        limited || refuse("the constraints need limits; give c_lower or c_upper, with an entry for each")
    end
    limited && !combined && constraints === nothing && refuse("c_lower and c_upper need the function constraints")
    parallel && !given(:batch_size) && refuse("parallel = true needs batch_size, the number of points at a time")
end

"Gives a function that asks until there are requests or the run has ended, and shows the callback each iteration."
function asker(solver::Solver, callback)::Function
    seen = Ref(0)
    return function ()
        while true
            batch = requests(solver, true)
            if callback !== nothing && isempty(batch)
                for record in iterations(solver, seen[] + 1)
                    seen[] = record.number
                    callback(record) === true && stop!(solver)
                end
            end
            isempty(batch) && status(solver) == STATUS_RUNNING || return batch
        end
    end
end

function in_turn(answer_all::Function, open_requests::Function)
    while (batch = open_requests(); !isempty(batch))
        answer_all(batch)
    end
end

"Tells each value as soon as it is there, so that the journal has c even if f never returns."
function evaluate(solver::Solver, request::Request, functions::NamedTuple, combined::Bool, failures::Type)
    if combined && :jacobian ∉ request.wants
        return pay(value -> send(solver, request, both(value, request)), functions.f, request.x, failures)
    end
    for name in (:c, :f, :jacobian)
        name in request.wants || continue
        pay(value -> send(solver, request, (; name => value)), functions[name], copy(request.x), failures)
    end
end

function both(value)::NamedTuple
    is_failure(value) && return (f = NaN, c = NaN)
    value isa Union{Tuple,NamedTuple} && length(value) == 2 ||
        throw(ArgumentError("with combined = true, f must return the tuple (f, c); got $(summary(value))"))
    value isa NamedTuple || return (f = value[1], c = value[2])
    return (f = haskey(value, :residuals) ? value.residuals : haskey(value, :objectives) ? value.objectives : value.f, c = value.c)
end

both(value, request::Request)::NamedTuple = (; (name => both(value)[name] for name in request.wants)...)

"Ends the trial run of `least_squares` or `pareto`."
struct Counted <: Exception
    width::Int
end

"Lets Ctrl-C interrupt the function, but not come between its return and `keep`."
function pay(keep::Function, f::F, x::Vector{Float64}, failures::Type) where {F}
    disable_sigint() do
        value = try
            reenable_sigint(() -> f(x))
        catch error
            error isa failures && !(error isa Union{InterruptException,Counted}) || rethrow()
            missing
        end
        keep(value)
    end
end
