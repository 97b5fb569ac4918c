"""Makes cases of the simulations."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bench.case import NONE, Array, Case, Values, boxed, generator
from bench.catalogue import Entry
from bench.simulations import PROBLEMS


def applied(name: str, entry: Entry) -> Case:
    """The name is simulation/S. Start 0 is the first guess, and the others are drawn around it."""
    simulation, start = name.split("/")
    p = PROBLEMS[simulation]()
    x0 = p.x0
    if start != "0":
        x0 = x0 + 0.3 * (generator(f"simulations/{name}").uniform(p.lower, p.upper) - x0)
        x0[p.integers] = np.round(x0[p.integers])

    def truth(x: Array) -> Values:
        f, c = p.simulate(np.clip(x, p.lower, p.upper))
        return Values(float(f), np.array(c, dtype=float), NONE)

    options = {"integrality": p.integers} if p.integers.any() else {}
    return replace(boxed(name, x0, p.lower, p.upper, truth, entry["f_ref"]), scale=entry["scale"], options=options)
