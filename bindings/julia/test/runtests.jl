# julia --project=bindings/julia bindings/julia/test/runtests.jl
using FDFS
using Test

include("support.jl")

@testset "FDFS" begin
    @testset "$name" for name in ("minimize", "least_squares", "pareto", "choices", "asktell", "errors", "host", "install", "docs")
        include("$name.jl")
    end
end
