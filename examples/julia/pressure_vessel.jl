# The cheapest cylindrical pressure vessel with rounded ends that holds a given volume, when plate
# comes in steps of 1/16 inch. The variables are the thickness of the shell and of the ends, the
# radius and the length. The best known design costs 6059.714.
#
#     julia --project=bindings/julia examples/julia/pressure_vessel.jl
using FDFS

function cost(x::Vector{Float64})::Float64
    shell, head, radius, len = x
    return 0.6224shell * radius * len + 1.7781head * radius^2 + 3.1661shell^2 * len + 19.84shell^2 * radius
end

volume(x::Vector{Float64})::Float64 = π * x[3]^2 * x[4] + 4π / 3 * x[3]^3

result = minimize(
    cost, [1.0, 1.0, 50.0, 100.0];
    lower = [0.0625, 0.0625, 10, 10], upper = [6.1875, 6.1875, 200, 200],
    granularity = [0.0625, 0.0625, 0, 0], global_search = true, maxfev = 600,
    # Both walls must be thick enough for the radius.
    A = [1 0 -0.0193 0; 0 1 -0.00954 0], A_lower = 0,
    constraints = x -> volume(x) / 1_296_000, c_lower = 1,
    # With the option journal, these head its columns.
    names = (variables = [:shell, :head, :radius, :length], objective = :cost, constraints = [:volume]),
)
show(stdout, "text/plain", result)
println()
for design in result.solutions
    println("plates of $(design.x[1]) and $(design.x[2]) cost $(round(design.f; digits = 1))")
end
result.success || exit(1)
