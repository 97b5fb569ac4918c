using FDFS
using Test

include("../support.jl")

@testset "threads" begin
    @test Threads.nthreads() == 2
    expected = path(disc())
    paths = Vector{Any}(undef, 40)
    Threads.@threads for i in eachindex(paths)
        FDFS.Solver([0]) # left to a finalizer, which runs amid the solves
        i % 10 == 0 && GC.gc()
        paths[i] = path(disc())
    end
    @test all(==(expected), paths)

    running, most = Threads.Atomic{Int}(0), Threads.Atomic{Int}(0)
    function slow(x)
        Threads.atomic_max!(most, Threads.atomic_add!(running, 1) + 1)
        sleep(most[] > 1 ? 0.001 * rand() : 0.2)
        Threads.atomic_sub!(running, 1)
        return distance(x)
    end
    @test path(disc(slow; batch_size = 4, parallel = true)) == path(disc(batch_size = 4))
    @test 2 <= most[] <= 4

    # The second point fails at once, while the rest of its batch is still running.
    crash, finished = ErrorException("crash"), Threads.Atomic{Int}(0)
    second = path(disc(batch_size = 4))[2]
    crashing(x) = x == second ? throw(crash) : (sleep(0.2); Threads.atomic_add!(finished, 1); distance(x))
    @test thrown(() -> disc(crashing; batch_size = 4, parallel = true)) === crash
    @test FDFS.last_result().objective_calls == finished[] >= 2
end

@testset "asynchronous tasks" begin
    # One call keeps its thread until several batches' worth of others have ended.
    valley(x) = 100(x[2] - x[1]^2)^2 + (1 - x[1])^2
    begun, finished = Threads.Atomic{Int}(0), Threads.Atomic{Int}(0)
    function hogging(x)
        limit = time() + 60
        if Threads.atomic_add!(begun, 1) == 6
            while finished[] < 18
                time() < limit || error("the others were held up")
                Libc.systemsleep(0.005)
                GC.safepoint()
            end
        end
        Threads.atomic_add!(finished, 1)
        return valley(x)
    end
    seen = []
    result = disc(hogging; batch_size = 3, parallel = true, asynchronous = true, global_search = true, maxfev = 80,
        callback = step -> push!(seen, step.number))
    @test 18 < result.objective_calls == finished[] && seen == 1:length(result.iterations)

    crash = ErrorException("crash")
    begun[] = finished[] = 0
    crashing(x) = Threads.atomic_add!(begun, 1) == 6 ? throw(crash) : (sleep(0.02); Threads.atomic_add!(finished, 1); distance(x))
    @test thrown(() -> disc(crashing; batch_size = 3, parallel = true, asynchronous = true)) === crash
    @test FDFS.last_result().objective_calls == finished[] == begun[] - 1
    @test disc(x -> (sleep(0.05); distance(x)); batch_size = 3, parallel = true, asynchronous = true, maxtime = 0.1).status == :out_of_time
end

# The library's handle also finds the C library's poll, which waits in a call until it is released.
@testset "the collector runs during a call" begin
    ends, ready = zeros(Cint, 2), Ref(0)
    ccall(:pipe, Cint, (Ptr{Cint},), ends)
    readable, patience = Cint[ends[1], 1], 20_000 # a struct pollfd, and milliseconds
    Threads.@threads for role in (:caller, :collector)
        if role == :caller
            ready[] = FDFS.@call poll(readable::Ptr{Cint}, 1::Culong, patience::Cint)
        else
            Libc.systemsleep(1)
            GC.gc()
            ccall(:write, Cssize_t, (Cint, Cstring, Csize_t), ends[2], "x", 1)
        end
    end
    @test ready[] == 1
end
