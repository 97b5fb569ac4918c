from math import inf

from scipy.optimize import LinearConstraint, NonlinearConstraint

import fdfs


def objective(x):
    print(*x.tolist())
    return x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]


def constraints(x):
    a, b, c, d = x
    return [a * b * c * d, a * a + b * b + c * c + d * d]


def jacobian(x):
    a, b, c, d = x
    return [[b * c * d, a * c * d, a * b * d, a * b * c], 2 * x]


linear = LinearConstraint([[0, 1, 0, 2], [1, 0, 3, 0]], [-inf, 5], [7.25, inf])
nonlinear = NonlinearConstraint(constraints, [25, 40], [inf, 40], jac=jacobian)
result = fdfs.minimize(objective, [1, 5, 5, 1], bounds=[(1, 5)] * 4, constraints=[linear, nonlinear], seed=7)
print(*result.x.tolist())

LABELS = ["none", "one", "two"]


def numbers(x):
    return [LABELS.index(x[0]), *x[1:]]


def trade(x):
    a, b, c, d = numbers(x)
    print(a, b, c, d)
    return (b * c + a, (c - 3) * (c - 3) - a * d - b), b + c


front = fdfs.pareto(
    trade,
    ["one", 2, 1, 1],
    bounds=[None, (1, 8), (0.125, 16), (0, 3)],
    constraints=fdfs.Limits(upper=10),
    choices={0: LABELS},
    values={1: [1, 2, 4, 8]},
    log_scale=[False, False, True, False],
    conditions={3: {0: ["one", "two"]}},
    f_worst=[20, inf],
    asynchronous=True,
    batch_size=3,
    maxfev=40,
)
for x, objectives in zip(front.x, front.fun, strict=True):
    print(*numbers(x))
    print(*objectives.tolist())
