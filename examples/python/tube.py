"""A cantilever tube: its material is a choice, its wall comes from a stock list, and only carbon has a fibre angle.

First the trade-off between mass and sag, which goes to tube.png. Then the lightest tube that sags at most 1 mm.
"""

import math
from typing import Any

import numpy as np

import fdfs

LENGTH, LOAD = 1000, 200  # mm, N
METALS = {"steel": (210e3, 7.85, 235), "aluminium": (70e3, 2.7, 240)}  # stiffness and strength in MPa, density in kg/l


def simulate(x: Any) -> tuple[tuple[float, float], float]:
    """Gives the mass and the sag, and the stress as a share of the strength."""
    material, wall, diameter, angle = x
    turn = math.radians(angle)
    carbon = 10e3 + 130e3 * math.cos(turn) ** 4, 1.6, 100 + 400 * math.sin(2 * turn)
    stiffness, density, strength = METALS.get(material, carbon)
    inertia = math.pi / 64 * (diameter**4 - (diameter - 2 * wall) ** 4)
    mass = density * math.pi * wall * (diameter - wall) * LENGTH / 1e6
    sag = LOAD * LENGTH**3 / (3 * stiffness * inertia)
    return (mass, sag), LOAD * LENGTH * diameter / (2 * inertia * strength)


def mass_under_limits(x: Any) -> tuple[float, list[float]]:
    (mass, sag), stress = simulate(x)
    return mass, [stress, sag]


VARIABLES = ["material", "wall (mm)", "diameter (mm)", "fibre angle"]
DESIGN: dict[str, Any] = {
    "bounds": [None, None, (15, 60), (0, 45)],
    "choices": {"material": ["steel", "aluminium", "carbon"]},
    "values": {"wall (mm)": [1, 1.5, 2, 3, 4, 6]},
    "log_scale": [False, False, True, False],
    "conditions": {"fibre angle": {"material": "carbon"}},
}

if __name__ == "__main__":
    names = fdfs.Names(VARIABLES, objectives=["mass (kg)", "sag (mm)"])
    front = fdfs.pareto(
        simulate, ["steel", 2, 40, 20], constraints=fdfs.Limits(upper=1), names=names, maxfev=150, **DESIGN
    )
    print(front.message)
    fdfs.plot(front).savefig("tube.png")

    start = front.x[np.argmax(front.fun[:, 1] <= 1)]  # the lightest that is stiff enough
    known = front.history.for_minimize("mass (kg)")  # the sag now follows the stress
    limits = fdfs.Limits(upper=[1, 1])
    result = fdfs.minimize(mass_under_limits, start, constraints=limits, names=VARIABLES, known=known, **DESIGN)
    print(f"mass {result.fun:.3f} after {result.nfev} more evaluations")
    print("{}, wall {:g} mm, diameter {:.1f} mm, fibres at {:.0f} degrees".format(*result.x))
