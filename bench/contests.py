"""Problems from two contests of optimisers.

COCO is by Hansen, Auger, Ros, Mersmann, Tusar and Brockhoff, and is loaded through coco-experiment. The problems
of CEC 2006 are by Liang and others, and are loaded through pymoo, by Blank and Deb.
"""

from __future__ import annotations

from contextlib import chdir
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from bench.case import NONE, Array, Case, Values, boxed, generator
from bench.catalogue import Entry

EVALUATIONS_PER_DIMENSION = 200

# The functions with one minimum. Rosenbrock's (bbob 8 and 9) has two, and on a grid only separable ones keep theirs.
ONE_MINIMUM = {"bbob": (2, 6, 10, 11, 12, 13, 14), "bbob-constrained": range(1, 43), "bbob-mixint": (1, 2, 5)}


def coco_problem(name: str) -> Any:
    """The name is collection/function/dimension/instance."""
    import cocoex

    cocoex.log_level("error")  # it warns that a new instance with two objectives is checked in this dimension only
    collection, function, n, instance = name.split("/")
    suite = cocoex.Suite(collection, f"instances:{instance}", f"dimensions:{n} function_indices:{function}")
    return suite.get_problem(0)


def coco_optimum(name: str) -> float:
    """COCO gives the solution of an instance only as a file in the current folder."""
    p = coco_problem(name)
    with TemporaryDirectory() as folder, chdir(folder):
        p._best_parameter("print")
        (file,) = Path(folder).iterdir()
        return float(p(np.loadtxt(file)))


def coco(name: str, entry: Entry) -> Case:
    p = coco_problem(name)
    collection, function, *_ = name.split("/")
    whole = np.arange(p.dimension) < p.number_of_integer_variables

    def truth(x: Array) -> Values:
        return Values(float(p(x)), p.constraint(x).copy() if p.number_of_constraints else NONE, NONE)

    x0, lower, upper = (np.array(v, dtype=float) for v in (p.initial_solution, p.lower_bounds, p.upper_bounds))
    return replace(
        boxed(name, x0, lower, upper, truth, entry["f_ref"]),
        options={"integrality": whole} if whole.any() else {},
        scale=1.0,
        honest_gap=1.0 if int(function) in ONE_MINIMUM[collection] else np.inf,
        evaluations_per_dimension=EVALUATIONS_PER_DIMENSION,
    )


def cec(name: str, entry: Entry) -> Case:
    """The name is gK/S: problem K from the S-th random start."""
    from pymoo.problems import get_problem

    p = get_problem(name.split("/")[0])

    def truth(x: Array) -> Values:
        out = p.evaluate(x, return_as_dictionary=True)
        return Values(float(out["F"][0]), out.get("G", NONE), out.get("H", NONE))

    lower, upper = np.array(p.xl, dtype=float), np.array(p.xu, dtype=float)
    case = boxed(name, generator(name).uniform(lower, upper), lower, upper, truth, entry["f_ref"])
    return replace(case, scale=entry["scale"], evaluations_per_dimension=EVALUATIONS_PER_DIMENSION)
