"""How much to stock of two goods that perish, when a simulation of the demand gives another loss each time.

The demand is exponential, so the expected loss and the best stock are known, and the answer can be checked.
"""

import numpy as np
from numpy.typing import NDArray

import fdfs

Vector = NDArray[np.float64]

COST, PRICE, MEAN_DEMAND = np.array([1.0, 2.0]), np.array([3.0, 4.0]), np.array([100.0, 60.0])
DAYS = 365


def simulated_loss(stock: Vector, generator: np.random.Generator) -> float:
    """Gives the mean over the days of one simulated year. A profit is a negative loss."""
    sales = np.minimum(stock, generator.exponential(MEAN_DEMAND, (DAYS, 2)))
    return float(COST @ stock - PRICE @ sales.mean(axis=0))


def expected_loss(stock: Vector) -> float:
    return float(COST @ stock + PRICE @ (MEAN_DEMAND * np.expm1(-stock / MEAN_DEMAND)))


if __name__ == "__main__":
    generator = np.random.default_rng(1)
    result = fdfs.minimize(simulated_loss, [40, 100], (generator,), bounds=[(0, 300)], stochastic=True, maxfev=400)
    best = MEAN_DEMAND * np.log(PRICE / COST)
    print(result.message)
    print(f"stock {result.x.round(1)} after {result.nfev} simulations; the best is {best.round(1)}")
    print(f"one draw of the loss there {result.fun:.2f}, with a noise of {result.noise:.2f}")
    print(f"estimated loss {result.fun_estimate:.2f} +- {result.fun_stderr:.2f}")
    print(f"true loss {expected_loss(result.x):.2f}; the least is {expected_loss(best):.2f}")
