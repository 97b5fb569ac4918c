using FDFS

function objective(x)
    println(join(x, ' '))
    return x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3]
end

constraints((a, b, c, d)) = [a * b * c * d, a * a + b * b + c * c + d * d]
jacobian((a, b, c, d)) = [b*c*d a*c*d a*b*d a*b*c; 2a 2b 2c 2d]

result = minimize(objective, [1, 5, 5, 1]; lower = 1, upper = 5,
    A = [0 1 0 2; 1 0 3 0], A_lower = [-Inf, 5], A_upper = [7.25, Inf],
    constraints, jacobian, c_lower = [25, 40], c_upper = [Inf, 40], seed = 7)
println(join(result.x, ' '))

function trade(x)
    println(join(x, ' '))
    return (x[2] * x[3] + x[1], (x[3] - 3) * (x[3] - 3) - x[1] * x[4] - x[2]), x[2] + x[3]
end

result = pareto(trade, [1, 2, 1, 1]; lower = [0, 1, 0.125, 0], upper = [2, 8, 16, 3], combined = true, c_upper = 10,
    categorical = [true, false, false, false], values = 2 => [1, 2, 4, 8], log_scale = [false, false, true, false],
    conditions = 4 => (1 => [1, 2]), f_worst = [20, Inf], asynchronous = true, batch_size = 3, maxfev = 40)
foreach(point -> println(join(point.x, ' '), '\n', join(point.objectives, ' ')), result.front)
