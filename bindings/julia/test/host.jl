# These need a process of their own, for its threads and its signals.
@testset "$script" for (script, threads) in [("threads.jl", "2"), ("interrupt.jl", "1")]
    @test occursin("Pass", printed(julia(`$(joinpath(PACKAGE, "test", "hosts", script))`; JULIA_NUM_THREADS = threads)))
end

@testset "Ctrl-C ends a script cleanly from inside the library" begin
    script = """
    using FDFS
    Base.exit_on_sigint(true) # as for a file
    solver = FDFS.Solver(1:60; global_search = true, maxfev = 10^6) # which outlasts any machine's wait
    for count in 1:10^6, request in ask(solver)
        tell!(solver, request; f = sum(abs2, request.x .- 1) + 100sum(abs2, diff(request.x .^ 3)))
        count == 70 && run(`sh -c "sleep 0.3; kill -INT \$(getpid())"`; wait = false)
    end"""
    process = run(pipeline(ignorestatus(julia(`-e $script`)); stderr = devnull))
    # Julia 1.5 exits with the shell's code for SIGINT, and 1.12 lets that signal end it.
    @test process.exitcode == 130 || process.termsignal == Base.SIGINT
end
