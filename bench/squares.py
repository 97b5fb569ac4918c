"""Sums of squares: CUTEst's equations and fits to data, as they are and made harder."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bench.case import NONE, Array, Case, Values, boxed, generator
from bench.catalogue import Entry
from bench.cutest import published

Residuals = Callable[[Array], Array]


def sum_of_squares(case: Case, residuals: Residuals) -> Case:
    return replace(case, truth=lambda x: Values(float(np.sum(residuals(x) ** 2)), NONE, NONE), residuals=residuals)


def _system(name: str, entry: Entry) -> tuple[Case, Residuals]:
    system = published(name, entry)

    def residuals(x: Array) -> Array:
        return np.concatenate([system.a_eq @ x - system.b_eq, system.truth(x).eq])

    case = boxed(name, system.x0, system.lower, system.upper, system.truth, system.f_ref)
    return sum_of_squares(replace(case, scale=system.scale), residuals), residuals


def _showing(case: Case, shown: Residuals) -> Case:
    return replace(case, residuals=shown, disguise=lambda x, values: values._replace(f=float(np.sum(shown(x) ** 2))))


def plain(name: str, entry: Entry) -> Case:
    return _system(name, entry)[0]


def noisy(name: str, entry: Entry) -> Case:
    """Each residual has normal noise, which moves the sum at the solution by about 1e-4 of its size."""
    case, residuals = _system(name, entry)
    m, least = residuals(case.x0).size, max(case.f_ref, 0.0)
    # Noise of deviation s shifts the sum by m s^2, and spreads it by 2 s sqrt(f).
    deviation = (np.sqrt(least + 1e-4 * m * case.unit) - np.sqrt(least)) / m
    return _showing(case, lambda x: residuals(x) + deviation * generator(name, x.tobytes()).standard_normal(m))


def failing(name: str, entry: Entry) -> Case:
    """Every residual is NaN at one point in five, though never at the start."""
    case, residuals = _system(name, entry)

    def shown(x: Array) -> Array:
        sound = np.array_equal(x, case.x0) or generator(name, x.tobytes()).random() >= 0.2
        return residuals(x) * (1.0 if sound else np.nan)

    return _showing(case, shown)


def constrained(name: str, entry: Entry) -> Case:
    """The fit must stay in an ellipsoid about the start, which reaches half way to the free solution.

    f_ref is the best of SLSQP from many starts. Only problems whose best point is on the ellipsoid are listed.
    """
    case = plain(name, entry)
    axes = entry["radius"] * np.where(case.x0 == 0, 1.0, np.abs(case.x0))

    def truth(x: Array) -> Values:
        return case.truth(x)._replace(ub=np.array([np.sum(((x - case.x0) / axes) ** 2) - 1]))

    return replace(case, truth=truth)
