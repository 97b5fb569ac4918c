"""The lightest three-bar truss that bears its load. The published optimum is a volume of 263.8958."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import NonlinearConstraint

import fdfs

LENGTH, LOAD, STRENGTH = 100.0, 2.0, 2.0


def volume(areas: NDArray[np.float64]) -> float:
    outer, middle = areas
    return float(LENGTH * (2 * np.sqrt(2) * outer + middle))


def stresses(areas: NDArray[np.float64]) -> list[float]:
    outer, middle = areas
    stiffness = np.sqrt(2) * outer**2 + 2 * outer * middle
    return [
        LOAD * (np.sqrt(2) * outer + middle) / stiffness,
        LOAD / (outer + np.sqrt(2) * middle),
        LOAD * middle / stiffness,
    ]


if __name__ == "__main__":
    strong_enough = NonlinearConstraint(stresses, -np.inf, STRENGTH)
    result = fdfs.minimize(volume, [0.5, 0.5], bounds=[(0.01, 1), (0.01, 1)], constraints=strong_enough)
    print(result.message)
    print(f"volume {result.fun:.4f} with areas {result.x.round(4)}, after {result.nfev} evaluations")
    print(f"bars at their limit: {result.active.nonlinear}, multipliers {result.multipliers.nonlinear.round(2)}")
