"""Cases with several objectives. A set of points is worth the volume that it dominates, its hypervolume."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import moocore  # type: ignore[import-untyped]
import numpy as np

from bench.applied import applied
from bench.case import NONE, Array, Case, Front, Values, boxed, generator
from bench.catalogue import Entry
from bench.contests import coco_problem
from bench.meter import Meter, key_of

# The far corner of the box that is measured, in which the best front known spans 0 to 1.
CORNER = 1.1
EVALUATIONS_PER_DIMENSION = 50
# By the number of objectives: a few hundred points cannot cover a surface as closely as a curve.
TARGETS = {2: (0.3, 0.1, 0.03, 0.01), 3: (0.3, 0.15, 0.08, 0.05)}

Simulator = Callable[[Array], tuple[Array, Array]]  # gives the objectives and the inequalities


def volume(rows: Array, ideal: Array, nadir: Array) -> float:
    return float(moocore.hypervolume((rows - ideal) / (nadir - ideal), ref=np.full(ideal.size, CORNER)))


class FrontMeter(Meter):
    """Its gap is the share of the best volume known that is still missing."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        assert case.front is not None
        self._best = case.front
        self._feasible: dict[bytes, Array] = {}
        # The feasible points that no other beats, and their objectives.
        self.points, self._rows = np.empty((0, case.x0.size)), np.empty((0, self._best.ideal.size))

    def judge(self, x: Array, claims_success: bool) -> None:
        """Every row of x must be a feasible point that was evaluated."""
        keys = [key_of(self._snap(point)) for point in np.reshape(x, (-1, self.case.x0.size))]
        usable = bool(keys) and all(key in self._feasible for key in keys)
        self._credit(self._missing(np.array([self._feasible[key] for key in keys])) if usable else np.inf)
        self.run.claimed = bool(claims_success)
        self.run.false_success = bool(claims_success and not usable)

    def _missing(self, rows: Array) -> float:
        return 1 - volume(rows, self._best.ideal, self._best.nadir) / self._best.volume

    def _note_feasible(self, x: Array, values: Values) -> None:
        assert self.case.objectives is not None
        row = self._feasible[key_of(x)] = self.case.objectives(x)
        if np.all(self._rows <= row, axis=1).any():
            return
        kept = ~np.all(row <= self._rows, axis=1)
        self.points, self._rows = np.vstack([self.points[kept], x]), np.vstack([self._rows[kept], row])
        self._note_gap(self._missing(self._rows))


def listed(name: str, entry: Entry) -> Case:
    """The entry has the best front known. In a simulation, the constraint `traded` becomes the second objective."""
    return scored(_traded(name, entry["traded"]) if "traded" in entry else published(name), entry)


def scored(case: Case, entry: Entry) -> Case:
    ideal, nadir = map(np.array, entry["extremes"])
    return replace(case, front=Front(ideal, nadir, entry["volume"]), targets=TARGETS[ideal.size])


def published(name: str) -> Case:
    """The name is one of COCO's, or pymoo/problem/n, where an n of 0 stands for the problem's own."""
    if name.startswith("bbob"):
        coco = coco_problem(name)
        side = np.full(coco.dimension, 5.0)
        return _case(name, lambda x: (coco(x).copy(), NONE), 0 * side, -side, side)
    from pymoo.problems import get_problem

    _, problem, n = name.split("/")
    p = get_problem(problem, **({"n_var": int(n)} if int(n) else {}))

    def simulate(x: Array) -> tuple[Array, Array]:
        out = p.evaluate(x, return_as_dictionary=True)
        return out["F"], out.get("G", NONE)

    lower, upper = np.array(p.xl, dtype=float), np.array(p.xu, dtype=float)
    return _case(name, simulate, generator(name).uniform(lower, upper), lower, upper)


def _traded(name: str, constraint: int) -> Case:
    single = applied(name, {"f_ref": 0.0, "scale": None})

    def simulate(x: Array) -> tuple[Array, Array]:
        f, ub, _ = single.truth(x)
        return np.array([f, ub[constraint]]), np.delete(ub, constraint)

    return replace(_case(name, simulate, single.x0, single.lower, single.upper), options=single.options)


def _case(name: str, simulate: Simulator, x0: Array, lower: Array, upper: Array) -> Case:
    # The objectives and the constraints are asked for apart.
    once = lru_cache(1)(lambda key: simulate(np.frombuffer(key).copy()))

    def truth(x: Array) -> Values:
        objectives, ub = once(x.tobytes())
        return Values(float(objectives.sum()), ub, NONE)

    return replace(
        boxed(name, x0, lower, upper, truth, f_ref=0.0),
        objectives=lambda x: once(x.tobytes())[0].copy(),
        evaluations_per_dimension=EVALUATIONS_PER_DIMENSION,
    )


def nsga(
    case: Case,
    objectives: Callable[[Array], Array],
    inequalities: Callable[[Array], Array],
    population: int,
    evaluations: int,
) -> None:
    """Runs pymoo's NSGA-II, with the start in its first population. A failure counts as a violated constraint."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    def outputs(x: Array) -> tuple[Array, float]:
        x = np.where(case.integers, np.round(x), x)
        row, violation = objectives(x), float(np.maximum(inequalities(x), 0).sum())
        return (row, violation) if np.isfinite(row.sum() + violation) else (np.zeros(row.size), 1e20)

    class Wrapped(Problem):  # type: ignore[misc]
        def _evaluate(self, points: Array, out: dict[str, Any]) -> None:
            out["F"], out["G"] = map(np.array, zip(*map(outputs, points), strict=True))

    first = generator(case.name, b"population", str(case.seed).encode()).uniform(
        case.lower, case.upper, (population, case.x0.size)
    )
    first[0] = case.x0
    problem = Wrapped(n_var=case.x0.size, n_obj=objectives(case.x0).size, n_ieq_constr=1, xl=case.lower, xu=case.upper)
    minimize(problem, NSGA2(population, sampling=first), ("n_eval", evaluations), seed=case.seed)


def reference(case: Case, evaluations: int) -> Entry:
    """An entry for `scored`: the front of all the feasible points of a long run of NSGA-II."""
    rows = []

    def objectives(x: Array) -> Array:
        assert case.objectives is not None
        row = case.objectives(x)
        if np.isfinite(row).all() and np.all(case.truth(x).ub <= 0):
            rows.append(row)
        return row

    nsga(case, objectives, lambda x: case.truth(x).ub, population=100, evaluations=evaluations)
    front = moocore.filter_dominated(np.array(rows))
    ideal, nadir = front.min(axis=0), front.max(axis=0)
    return {"extremes": [ideal.tolist(), nadir.tolist()], "volume": volume(front, ideal, nadir)}
