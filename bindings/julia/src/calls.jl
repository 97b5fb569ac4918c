# Calls into the library, as include/fdfs.h declares them.

"""
    FDFS.SolverError

A failure other than a bad argument, which is an `ArgumentError`. Its `kind` is `:journal`,
`:state` (a call out of turn), `:library`, `:handle`, `:fork` or `:internal`, and its `message`
names the cause. How a run ended is a status, not an error.
"""
struct SolverError <: Exception
    kind::Symbol
    message::String
end

Base.showerror(io::IO, error::SolverError) = print(io, "SolverError: ", error.message)

# The codes -1, -2 and so on. A test compares these constants with the header.
const ERRORS = (:invalid, :unknown_option, :too_large, :state, :journal, :handle, :fork, :internal)
const OBJECTIVE, CONSTRAINTS, JACOBIAN = 1, 2, 4
const STATUS_RUNNING = -1

function checked(code::Int32)::Int
    code >= 0 && return code
    message = unsafe_string(ccall(dlsym(library(), :fdfs_last_error), Cstring, ()))
    kind = -code <= length(ERRORS) ? ERRORS[-code] : :internal
    kind in (:invalid, :unknown_option, :too_large) || throw(SolverError(kind, message))
    indexed = occursin(r"(variable|constraint|point|index) \d", message)
    throw(ArgumentError(indexed ? "$message (indexes count from 0)" : message))
end

"""
    @call fdfs_name(argument::Type, ...)

Calls the library, and gives the count that it returns or throws its error. Ctrl-C waits for the
end of the call, since Go code cannot be unwound. The garbage collector does not, so other threads
go on while the solver computes or syncs its journal.
"""
macro call(call::Expr)
    name, arguments = call.args[1], call.args[2:end]
    types = [argument.args[2] for argument in arguments]
    roots, raws = [gensym() for _ in arguments], [gensym() for _ in arguments]
    # Nothing may allocate or throw while the collector is free to run, so the conversions come first.
    conversions = [:($root = Base.cconvert($(a.args[2]), $(esc(a.args[1])))) for (a, root) in zip(arguments, roots)]
    pointers = [:($raw = Base.unsafe_convert($type, $root)) for (type, root, raw) in zip(types, roots, raws)]
    return quote
        address = dlsym(library(), $(QuoteNode(name)))
        disable_sigint() do
            $(conversions...)
            GC.@preserve $(roots...) begin
                $(pointers...)
                state = ccall(:jl_gc_safe_enter, Int8, ())
                code = ccall(address, Int32, ($(types...),), $(raws...))
                ccall(:jl_gc_safe_leave, Cvoid, (Int8,), state)
            end
            checked(code)
        end
    end
end

const Doubles = Ptr{Float64}
const Integers = Ptr{Int32}

function status_name(status::Int32)::Symbol
    value, name, index = Ref{Int32}(), Ref{Cstring}(), 0
    describe(i::Int) = @call fdfs_status_info(
        i::Int32, value::Integers, name::Ptr{Cstring}, C_NULL::Integers, C_NULL::Ptr{Cstring})
    while describe(index) == 1
        value[] == status && return Symbol(unsafe_string(name[]))
        index += 1
    end
    throw(SolverError(:internal, "the library does not list its status $status"))
end

function step_name(kind::Int32)::Symbol
    name = Ref{Cstring}()
    @call fdfs_step_info(kind::Int32, name::Ptr{Cstring})
    return Symbol(unsafe_string(name[]))
end
