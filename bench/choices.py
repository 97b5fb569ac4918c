"""Cases with choices: variables whose values have numbers, but no order."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bench import contests, cutest
from bench.applied import applied
from bench.case import Array, Case, Values, boxed, generator
from bench.catalogue import Entry

# COCO's integer variables with up to so many values become choices.
MOST_VALUES = 8


def with_choices(name: str, entry: Entry) -> Case:
    """The name is that of a mixed-integer problem of COCO, of a simulation and its start, or of one of CUTEst."""
    if name.startswith("bbob"):
        return _shuffled(contests.coco(name, entry))
    return _catalogued((applied if "/" in name else cutest.published)(name, entry), entry["catalogues"])


def _shuffled(case: Case) -> Case:
    rng, chosen = generator(case.name, b"shuffled"), case.integers & (case.upper < MOST_VALUES)
    orders = {int(i): rng.permutation(int(case.upper[i]) + 1) for i in np.flatnonzero(chosen)}

    def truth(x: Array) -> Values:
        return case.truth(np.array([orders[i][int(v)] if i in orders else v for i, v in enumerate(x)], dtype=float))

    return replace(
        case,
        truth=truth,
        options={"integrality": case.integers & ~chosen, "categorical": chosen},
        targets=(10, 1, 0.1, 0.01),
        honest_gap=np.inf,
        evaluations_per_dimension=100,
    )


def _catalogued(case: Case, catalogues: list[Entry]) -> Case:
    """A catalogue's row sets several variables at once, as a material sets density and stiffness.

    The choices come first. The unit of a gap is the way from the optimum to that of the median choice.
    """
    count = len(catalogues)
    rest = np.delete(np.arange(case.x0.size), [i for catalogue in catalogues for i in catalogue["variables"]])

    def truth(y: Array) -> Values:
        x = np.empty(case.x0.size)
        x[rest] = y[count:]
        for choice, catalogue in zip(y, catalogues, strict=False):
            x[catalogue["variables"]] = catalogue["rows"][int(choice)]
        f, ub, eq = case.truth(x)
        return Values(f, np.append(ub, case.a_ub @ x - case.b_ub), np.append(eq, case.a_eq @ x - case.b_eq))

    first, last = np.zeros(count), np.array([len(catalogue["rows"]) - 1 for catalogue in catalogues])
    x0, lower, upper = (np.append(a, b[rest]) for a, b in ((first, case.x0), (first, case.lower), (last, case.upper)))
    options = {"categorical": np.arange(x0.size) < count, "integrality": np.append(first > 0, case.integers[rest])}
    chosen = boxed(case.name, x0, lower, upper, truth, case.f_ref)
    return replace(chosen, scale=case.scale, options=options, targets=(1, 0.3, 0.1, 0.02))
