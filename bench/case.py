"""One benchmark case: a problem, what a solver is shown of it, and what counts as solving it."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

NONE: Array = np.empty(0)


class Values(NamedTuple):
    """The objective, the inequalities (at most 0) and the equalities at one point."""

    f: float
    ub: Array
    eq: Array


class Front(NamedTuple):
    """The best front known: the least and the greatest of each objective on it, and the volume that it dominates."""

    ideal: Array
    nadir: Array
    volume: float


@dataclass(frozen=True)
class Case:
    """Minimise f subject to the bounds, a_ub x <= b_ub, a_eq x = b_eq and the constraints in `truth`."""

    name: str
    x0: Array
    lower: Array
    upper: Array
    a_ub: Array
    b_ub: Array
    a_eq: Array
    b_eq: Array
    truth: Callable[[Array], Values]
    f_ref: float
    # What the solver is shown, given the true values. Scoring uses the true ones.
    disguise: Callable[[Array, Values], Values] = lambda x, values: values
    # If given, the f that is shown is the sum of their squares, and a solver may ask for them in its place.
    residuals: Callable[[Array], Array] | None = None
    # If given, the solver is to find their Pareto front. f is then their sum, which only shows a failure.
    objectives: Callable[[Array], Array] | None = None
    # If given, a gap is the share of its volume that the solver's front lacks.
    front: Front | None = None
    # If given, evaluations take unequal times on so many workers, and the cost is the time that passes.
    workers: int = 0
    # For the solvers that draw random numbers.
    seed: int = 0
    # The standard deviation of noise that is drawn afresh at every call of f.
    fresh_noise: float = 0.0
    # What a user would know to tell fdfs.
    options: Mapping[str, Any] = field(default_factory=dict)
    # The unit of a gap. None stands for max(1, |f_ref|).
    scale: float | None = None
    # The gaps to get below, the largest first.
    targets: tuple[float, ...] = (1e-5,)
    # A success claimed above this gap is false. Only a problem with one minimum can have a finite one.
    honest_gap: float = np.inf
    feasibility: float = 1e-6
    evaluations_per_dimension: int = 100

    @property
    def budget(self) -> int:
        return self.evaluations_per_dimension * (self.x0.size + 1)

    @property
    def integers(self) -> Mask:
        """The variables that take whole numbers: counts, and the numbers of choices."""
        none = np.zeros(self.x0.size, dtype=bool)
        counts, choices = (np.asarray(self.options.get(name, none), bool) for name in ("integrality", "categorical"))
        return np.asarray(counts | choices, dtype=bool)

    def with_options(self, **options: Any) -> Case:
        return replace(self, options={**self.options, **options})

    @property
    def unit(self) -> float:
        return self.scale or max(1.0, abs(self.f_ref))

    def until_solved(self) -> Case:
        """Has fdfs stop at the last target, for the tables that learn nothing from the rest of a run."""
        return self.with_options(f_target=self.f_ref + self.targets[-1] * self.unit)

    def gap(self, f: float) -> float:
        return (f - self.f_ref) / self.unit

    def is_feasible(self, x: Array, values: Values) -> bool:
        linear = [self.lower - x, x - self.upper, self.a_ub @ x - self.b_ub, np.abs(self.a_eq @ x - self.b_eq)]
        return bool(np.all(np.concatenate([*linear, values.ub, np.abs(values.eq)]) <= self.feasibility))


def boxed(name: str, x0: Array, lower: Array, upper: Array, truth: Callable[[Array], Values], f_ref: float) -> Case:
    """A case without linear constraints."""
    no_rows = np.empty((0, x0.size))
    return Case(name, x0, lower, upper, no_rows, NONE, no_rows, NONE, truth, f_ref)


def generator(name: str, *keys: bytes) -> np.random.Generator:
    """The same name and keys give the same numbers, in every process."""
    return np.random.default_rng([zlib.crc32(key) for key in (name.encode(), *keys)])
