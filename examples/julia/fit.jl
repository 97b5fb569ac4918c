# Fits b1 (1 - exp(-b2 t)) to six measurements of oxygen demand: BoxBOD, from NIST's Statistical
# Reference Datasets. The certified fit has a sum of squares of 1168.009, with b1 = 213.81 +- 12.35
# and b2 = 0.5472 +- 0.1046.
#
#     julia --project=bindings/julia examples/julia/fit.jl
using FDFS

const days = [1, 2, 3, 5, 7, 10]
const demand = [109, 149, 149, 191, 213, 224]

misfit(b::Vector{Float64})::Vector{Float64} = @. b[1] * (1 - exp(-b[2] * days)) - demand

result = least_squares(misfit, [100, 0.75])
show(stdout, "text/plain", result)
println()
result.success || exit(1)
