# The C interface from Julia, without the package: the point of the unit disc nearest to (3, 4).
#
#     make lib
#     LD_LIBRARY_PATH=build julia examples/julia/bare_ccall.jl
const libfdfs = get(ENV, "FDFS_LIBRARY", "libfdfs")
const OBJECTIVE, CONSTRAINTS = 1, 2
const OK, STOP = Int32(0), Int32(2)

check(code::Int32)::Int32 = code >= 0 ? code : error(unsafe_string(ccall((:fdfs_last_error, libfdfs), Cstring, ())))

mutable struct Simulation
    target::Vector{Float64}
    exception::Any
end

# An exception must not unwind through C: keep it, stop the run, and throw it afterwards.
function simulate(x_pointer::Ptr{Float64}, values::Ptr{Float64}, user::Ptr{Cvoid})::Int32
    simulation = unsafe_pointer_to_objref(user)::Simulation
    try
        x = unsafe_wrap(Array, x_pointer, length(simulation.target))
        unsafe_store!(values, sum(abs2, x - simulation.target), 1)
        unsafe_store!(values, sum(abs2, x), 2)
        return OK
    catch exception
        simulation.exception = exception
        return STOP
    end
end

function nearest(target::Vector{Float64})::Vector{Float64}
    simulation, x, handle = Simulation(target, nothing), zero(target), Ref{UInt64}()
    callback = @cfunction(simulate, Int32, (Ptr{Float64}, Ptr{Float64}, Ptr{Cvoid}))
    check(ccall((:fdfs_create, libfdfs), Int32, (Int32, Ptr{Float64}, Ref{UInt64}), length(x), x, handle))
    solver = handle[]
    try
        check(ccall((:fdfs_set_nonlinear, libfdfs), Int32, (UInt64, Int32, Ptr{Float64}, Ptr{Float64}, Ptr{Int32}),
            solver, 1, C_NULL, [1.0], C_NULL))
        GC.@preserve simulation begin
            check(ccall((:fdfs_set_callback, libfdfs), Int32, (UInt64, Int32, Ptr{Cvoid}, Ptr{Cvoid}),
                solver, OBJECTIVE | CONSTRAINTS, callback, pointer_from_objref(simulation)))
            check(ccall((:fdfs_solve, libfdfs), Int32, (UInt64,), solver))
        end
        simulation.exception === nothing || throw(simulation.exception)
        success = check(ccall((:fdfs_best, libfdfs), Int32, (UInt64, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}),
            solver, x, C_NULL, C_NULL, C_NULL))
        return success == 1 ? x : error("the run did not succeed")
    finally
        ccall((:fdfs_destroy, libfdfs), Int32, (UInt64,), solver)
    end
end

println("nearest point: ", round.(nearest([3.0, 4.0]); digits = 3))
