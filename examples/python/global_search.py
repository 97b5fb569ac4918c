"""Looks past the nearest minimum, and plots the descents: python global_search.py [PICTURE]

Goldstein and Price's function has four local minima, where it is 3, 30, 84 and 840.
"""

import sys

import numpy as np
from numpy.typing import NDArray

import fdfs


def goldstein_price(x: NDArray[np.float64]) -> float:
    u, v = x[0] + x[1], 2 * x[0] - 3 * x[1]
    return float((1 + (u + 1) ** 2 * (19 - 14 * u + 3 * u**2)) * (30 + v**2 * (18 - 16 * v + 3 * v**2)))


if __name__ == "__main__":
    start, bounds = [1.7, 0.15], [(-2, 2), (-2, 2)]
    nearest = fdfs.minimize(goldstein_price, start, bounds=bounds)
    print(f"the local search ends at f = {nearest.fun:.3f} after {nearest.nfev} evaluations")

    result = fdfs.minimize(goldstein_price, start, bounds=bounds, global_search=True, maxfev=400)
    print(f"the global search ends at f = {result.fun:.3f} after {result.nfev}. {result.message}")
    for solution in result.solutions:
        print(f"  f = {solution.fun:.3f} at {solution.x.round(3)}")
    fdfs.plot(result).savefig(sys.argv[1] if len(sys.argv) > 1 else "global_search.png")
