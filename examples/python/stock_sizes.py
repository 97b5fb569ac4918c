"""The cheapest pressure vessel from plates that come in sixteenths of an inch. The published optimum is 6059.714.

The variables are the thickness of the shell and of the two round heads, the radius and the length.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import fdfs

PLATE, VOLUME = 0.0625, 1_296_000


def cost(x: NDArray[np.float64]) -> float:
    shell, head, radius, length = x
    material = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    welding = 3.1661 * shell**2 * length + 19.84 * shell**2 * radius
    return float(material + welding)


def share_of_volume(x: NDArray[np.float64]) -> list[float]:
    radius, length = x[2:]
    return [np.pi * radius**2 * (length + 4 / 3 * radius) / VOLUME]


if __name__ == "__main__":
    thick_enough = LinearConstraint([[1, 0, -0.0193, 0], [0, 1, -0.00954, 0]], lb=0)
    result = fdfs.minimize(
        cost,
        [1, 1, 50, 100],
        bounds=Bounds([PLATE, PLATE, 10, 10], [99 * PLATE, 99 * PLATE, 200, 200]),
        constraints=[thick_enough, NonlinearConstraint(share_of_volume, 1, np.inf)],
        granularity=[PLATE, PLATE, 0, 0],
    )
    print(result.message)
    print(f"cost {result.fun:.3f} after {result.nfev} evaluations")
    print("plates of {} and {}, radius {:.4f}, length {:.4f}".format(*result.x))
