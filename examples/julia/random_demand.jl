# How much to stock, when each run of the simulation draws another 200 days of demand. A unit left
# over costs 1, and a unit short 3. Demand is normal with a mean of 100 and a deviation of 20, so the
# best stock is 113.5, at an expected cost of 25.42 a day.
#
#     julia --project=bindings/julia examples/julia/random_demand.jl
using FDFS
using Random: MersenneTwister

const random = MersenneTwister(1)

function cost(stock::Vector{Float64})::Float64
    left = stock[1] .- (100 .+ 20randn(random, 200))
    return sum(max.(left, -3left)) / length(left)
end

result = minimize(cost, [70.0]; stochastic = true, maxfev = 300)
show(stdout, "text/plain", result)
println()
result.success || exit(1)
