"""CUTEst's problems, as published and made harder.

CUTEst is by Gould, Orban and Toint. Its Python translation, S2MPJ, is by Gratton and Toint, and is
loaded through optiprofiler.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from bench.case import Array, Case, Values, generator
from bench.catalogue import PROBLEMS, Entry, honest_level
from bench.tracing import evaluator


@cache
def _load(name: str, *sizes: int) -> Case:
    from optiprofiler.problem_libs.s2mpj import s2mpj_load  # slow to import, and the scalable problems do without

    p = s2mpj_load(name, *sizes)
    return Case(name, np.clip(p.x0, p.xl, p.xu), p.xl, p.xu, p.aub, p.bub, p.aeq, p.beq, evaluator(p), np.nan)


def published(name: str, entry: Entry, *sizes: int) -> Case:
    """The problem as published, its start moved inside the bounds."""
    case = replace(_load(name, *sizes), f_ref=entry["f_ref"], scale=entry.get("scale"))
    return replace(case, honest_gap=case.gap(honest_level(name)))


def _blurred(case: Case, disguise: Callable[[Array, Values], Values], target: float) -> Case:
    """The disguise hides the last of the descent, so a success cannot be held to more than the target."""
    return replace(case, disguise=disguise, targets=(target,), honest_gap=max(case.honest_gap, target))


def cheap(case: Case) -> Case:
    return replace(case, options={"cheap_constraints": True})


def rescaled(case: Case) -> Case:
    rng = generator(case.name, b"rescaled")
    unit, f_unit = 10 ** rng.uniform(-3, 3, case.x0.size), 10 ** rng.uniform(-3, 3)
    return replace(
        case,
        x0=case.x0 * unit,
        lower=case.lower * unit,
        upper=case.upper * unit,
        a_ub=case.a_ub / unit,
        a_eq=case.a_eq / unit,
        truth=lambda x: case.truth(x / unit),
        disguise=lambda x, values: values._replace(f=values.f * f_unit),
    )


def noisy(level: float, case: Case) -> Case:
    def disguise(x: Array, values: Values) -> Values:
        noise = level * max(1.0, abs(values.f)) * generator(case.name, x.tobytes()).standard_normal()
        return values._replace(f=values.f + noise)

    return _blurred(case, disguise, 10 * level)


def noisy_constraints(level: float, case: Case) -> Case:
    def disguise(x: Array, values: Values) -> Values:
        return values._replace(ub=values.ub + level * generator(case.name, x.tobytes()).standard_normal(values.ub.size))

    return replace(_blurred(case, disguise, 100 * level), feasibility=10 * level)


def rounded(case: Case) -> Case:
    return _blurred(case, lambda x, values: values._replace(f=float(f"{values.f:.4e}")), 1e-3)


def printed(case: Case) -> Case:
    """Every output is read from a print-out with seven digits, and each inequality is an output with a limit of 3."""

    def read(value: float) -> float:
        return float(f"{value:.6e}")

    def disguise(x: Array, values: Values) -> Values:
        return Values(read(values.f), np.array([read(c + 3) - 3 for c in values.ub]), values.eq)

    return replace(case, disguise=disguise)


def failing(rate: float, case: Case) -> Case:
    def disguise(x: Array, values: Values) -> Values:
        if np.array_equal(x, case.x0) or generator(case.name, x.tobytes()).random() >= rate:
            return values
        return Values(np.nan, values.ub * np.nan, values.eq * np.nan)

    return replace(case, disguise=disguise)


def marked(case: Case) -> Case:
    """As `failing`, but f alone fails, and says so by a large number."""
    fail = failing(0.2, case).disguise
    return replace(case, disguise=lambda x, values: values._replace(f=np.fmin(fail(x, values).f, 1e20)))


def _behind_wall(x: Array, values: Values) -> Values:
    return values if np.all(values.ub <= 0) else values._replace(f=np.nan)


def walled(case: Case) -> Case:
    return replace(case, disguise=_behind_wall)


def hidden(case: Case) -> Case:
    return _blurred(case, lambda x, values: _behind_wall(x, values)._replace(ub=np.empty(0)), 1e-3)


def kinked(penalty: Callable[[Array], float], case: Case) -> Case:
    """Moves the weighted inequalities into f. Each `penalty` is at least the sum of the excesses, so it is exact."""
    weights = np.array(PROBLEMS[case.name]["weights"])

    def truth(x: Array) -> Values:
        f, ub, eq = case.truth(x)
        return Values(f + float(penalty((weights * ub)[weights > 0])), ub[weights == 0], eq)

    return replace(case, truth=truth)


def merged(case: Case) -> Case:
    def truth(x: Array) -> Values:
        values = case.truth(x)
        return values._replace(ub=values.ub.max(keepdims=True))

    return replace(case, truth=truth)


def absolute_penalties(case: Case) -> Case:
    """The penalties also push from inside, which can make minima of their own."""
    return replace(kinked(lambda c: np.abs(c).sum(), case), honest_gap=np.inf)


def gridded(name: str, entry: Entry) -> Case:
    """Some variables count whole steps of the given sizes. A step of 0 leaves a variable continuous."""
    case, steps = published(name, entry), np.array(entry["steps"])
    whole, unit = steps > 0, np.where(steps > 0, steps, 1.0)
    lower = np.where(whole, np.ceil(case.lower / unit - 1e-9), case.lower)
    upper = np.where(whole, np.floor(case.upper / unit + 1e-9), case.upper)
    return replace(
        case,
        x0=np.clip(np.where(whole, np.round(case.x0 / unit), case.x0), lower, upper),
        lower=lower,
        upper=upper,
        a_ub=case.a_ub * unit,
        a_eq=case.a_eq * unit,
        truth=lambda x: case.truth(x * unit),
        options={"integrality": whole},
        honest_gap=np.inf,  # a grid has many points that no neighbour improves on
    )


def stochastic(name: str, entry: Entry) -> Case:
    """Every call of f has noise of its own, whose standard deviation is the unit of the gaps."""
    case = published(name, entry)
    return replace(case, fresh_noise=case.unit, options={"stochastic": True}, honest_gap=max(case.honest_gap, 10))
