using FDFS
using Test

include("../support.jl")

Base.exit_on_sigint(false) # as in the REPL
control_c() = ccall(:kill, Cint, (Cint, Cint), getpid(), 2)

# Julia takes quick presses for a demand to unwind whatever is running.
pause() = sleep(1.1)

@testset "Ctrl-C" begin
    count = Ref(0)
    # It does not use sleep, in which Julia can miss an interrupt that comes just as it begins.
    function endless(x)
        (count[] += 1) < 5 && return distance(x)
        control_c()
        for _ in 1:6000
            Libc.systemsleep(0.01)
            GC.safepoint()
        end
    end
    @test thrown(() -> disc(endless; failures = Exception)) isa InterruptException
    @test FDFS.last_result().objective_calls == 4
    pause()

    # With no safepoint in the function, the interrupt is still pending when its value comes back.
    count[] = 0
    function busy(x)
        (count[] += 1) == 5 && (control_c(); ccall(:usleep, Cint, (Cuint,), 500_000))
        return distance(x)
    end
    @test thrown(() -> disc(busy)) isa InterruptException
    @test FDFS.last_result().objective_calls == count[] >= 5
    pause()

    # Nearly all of this endless run's time is spent inside the library. The signal waits until the loop has
    # been compiled, since Julia's compiler can swallow an interrupt.
    sender = open(`sh -c "read warm; read go; sleep 0.3; kill -INT $(getpid())"`, "w")
    rough(x) = sum(abs2, x .- 1) + 100sum(abs2, diff(x .^ 3))
    start(record) = record.number in (1, 20) && println(sender)
    @test thrown(() -> minimize(rough, 1:60; callback = start, global_search = true, maxfev = 10^6)) isa InterruptException
    @test FDFS.last_result().f <= rough(1:60)
    @test solved(disc())
end
