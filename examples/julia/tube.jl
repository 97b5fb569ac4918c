# Trades the mass of a cantilever tube against its sag, in four tasks that never wait for each other.
# Its material is a choice, its wall comes from a stock list, and only carbon has a fibre angle.
#
#     julia --threads 4 --project=bindings/julia examples/julia/tube.jl
using FDFS

const MATERIALS = ["steel", "aluminium", "carbon"]
const LENGTH, LOAD = 1000, 200 # mm, N

"Gives the mass in kg and the sag in mm, and the stress as a share of the strength."
function simulate(x::Vector{Float64})
    material, wall, diameter, angle = x
    carbon = (10e3 + 130e3cosd(angle)^4, 1.6, 100 + 400sind(2angle))
    stiffness, density, strength = ((210e3, 7.85, 235.0), (70e3, 2.7, 240.0), carbon)[Int(material)]
    inertia = π / 64 * (diameter^4 - (diameter - 2wall)^4)
    mass = density * π * wall * (diameter - wall) * LENGTH / 1e6
    sag = LOAD * LENGTH^3 / (3stiffness * inertia)
    return (mass, sag), LOAD * LENGTH * diameter / (2inertia * strength)
end

result = pareto(
    simulate, [1, 2, 40, 20];
    names = (variables = [:material, :wall, :diameter, :angle], objectives = [:mass, :sag]),
    lower = [1, 1, 15, 0], upper = [3, 6, 60, 45],
    categorical = [true, false, false, false], log_scale = [false, false, true, false],
    values = :wall => [1, 1.5, 2, 3, 4, 6], conditions = :angle => (:material => 3),
    combined = true, c_upper = 1,
    maxfev = 150, batch_size = 4, parallel = true, asynchronous = true,
)
for point in result.front
    mass, sag = round.(point.objectives; digits = 3)
    println("$mass kg sags $sag mm: $(MATERIALS[Int(point.x[1])]), wall $(point.x[2])")
end
result.success || exit(1)
