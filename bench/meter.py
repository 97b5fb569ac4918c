"""The black box as a solver sees it. It keeps the score, whatever the solver reports."""

from __future__ import annotations

import hashlib
import resource
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bench.case import Array, Case, Values
from bench.score import Score


class OutOfBudget(Exception):
    """The solver asked for one point more than its budget."""


class Usage(NamedTuple):
    """What a run has used so far. The seconds are the solver's own CPU time."""

    evaluations: int
    seconds: float
    megabytes: float
    cheap_calls: int


@dataclass
class Run(Score):
    """A score, and how the run came by it."""

    # The cost so far and the gap, at each feasible point that improved on those before.
    progress: list[tuple[float, float]] = field(default_factory=list)
    # At each tenth of the budget, and at the end.
    usage: list[Usage] = field(default_factory=list)
    wall_seconds: float = 0.0
    # On workers: the share of their time spent in evaluations, over the whole run and until the last one started.
    busy: float = 0.0
    busy_while_fed: float = 0.0


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def key_of(x: Array) -> bytes:
    """A digest, since copies of large points would outweigh the memory of the solver."""
    return hashlib.blake2b(x.tobytes(), digest_size=16).digest()


class Meter:
    """Charges each distinct point once, whether f, c or both are asked for there."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.run = Run(case.x0.size, case.budget, [None] * len(case.targets))
        first = case.disguise(case.x0, case.truth(case.x0))
        self.inequalities, self.equalities = first.ub.size, first.eq.size
        # The feasible point with the lowest f shown, or else the start.
        self.best_seen = case.x0
        self._lowest_seen = np.inf
        self._integers = case.integers
        self._shown: dict[bytes, Values] = {}
        self._sampled: set[bytes] = set()
        self._noise = np.random.default_rng([zlib.crc32(case.x0.tobytes())])
        self._cheap_calls = 0
        self._megabytes_before = _peak_megabytes()
        self.start_clock()

    def start_clock(self) -> None:
        self._other_seconds = time.process_time()

    @property
    def spent(self) -> float:
        """The cost so far."""
        return self.run.evaluations

    @property
    def own_seconds(self) -> float:
        """The CPU time that the solver has taken so far, without that of the functions."""
        return time.process_time() - self._other_seconds

    def f(self, x: Array) -> float:
        with self._visit(x) as point:
            values = self._evaluate(point)
            f = values.f + self._draw_noise(point) if self.case.fresh_noise else values.f
            if -np.inf < f < self._lowest_seen and self.case.is_feasible(point, values):
                self.best_seen, self._lowest_seen = point, f
            return f

    def residuals(self, x: Array) -> Array:
        if self.case.residuals is None:
            raise TypeError(f"{self.case.name} is no sum of squares")
        with self._visit(x) as point:
            self._evaluate(point)
            return self.case.residuals(point)

    def objectives(self, x: Array) -> Array:
        if self.case.objectives is None:
            raise TypeError(f"{self.case.name} has one objective")
        with self._visit(x) as point:
            self._evaluate(point)
            return self.case.objectives(point)

    def ub(self, x: Array) -> Array:
        return self._constraints(x).ub.copy()

    def eq(self, x: Array) -> Array:
        return self._constraints(x).eq.copy()

    def judge(self, x: Array, claims_success: bool) -> None:
        """Scores the point that the solver returned."""
        case, point = self.case, self._snap(x)
        values = case.truth(point)
        usable = case.is_feasible(point, values) and np.isfinite(case.disguise(point, values).f)
        gap = case.gap(values.f) if usable else np.inf
        self._credit(gap)
        self.run.claimed = bool(claims_success)
        self.run.false_success = bool(claims_success and (not usable or gap > case.honest_gap))

    def credit_best_point(self) -> None:
        """Scores a solver that was cut short by the best point that it had evaluated."""
        if self.case.fresh_noise:  # telling which point that is would be half the task
            self.judge(self.best_seen, claims_success=False)
        else:
            self._credit(self.run.progress[-1][1] if self.run.progress else np.inf)

    def note_usage(self) -> None:
        megabytes = _peak_megabytes() - self._megabytes_before
        self.run.usage.append(Usage(self.run.evaluations, self.own_seconds, megabytes, self._cheap_calls))

    def _credit(self, returned_gap: float) -> None:
        def first_hit(target: float) -> float:
            # Under noise a solver may well return a point that it never evaluated.
            return next((at for at, gap in self.run.progress if gap <= target), self.spent or 1)

        self.run.hits = [first_hit(target) if returned_gap <= target else None for target in self.case.targets]

    def _snap(self, x: Array) -> Array:
        """Rounds the integer variables, as a user's wrapper would. Adding zero turns -0.0 into 0.0."""
        x = np.asarray(x, dtype=float)
        return np.where(self._integers, np.round(x), x) + 0.0

    @contextmanager
    def _visit(self, x: Array) -> Iterator[Array]:
        """Gives the point to evaluate, and keeps the time spent on it off the solver's clock."""
        start, point = time.process_time(), self._snap(x)
        self.run.left_bounds |= bool(np.any((point < self.case.lower) | (point > self.case.upper) | (point != x)))
        yield point
        self._other_seconds += time.process_time() - start

    def _constraints(self, x: Array) -> Values:
        with self._visit(x) as point:
            if not self.case.options.get("cheap_constraints"):
                return self._evaluate(point)
            self._cheap_calls += 1
            return self.case.truth(point)

    def _draw_noise(self, x: Array) -> float:
        if key_of(x) in self._sampled:  # a second sample at a point is paid for
            self._charge()
        self._sampled.add(key_of(x))
        return self.case.fresh_noise * self._noise.standard_normal()

    def _charge(self) -> None:
        run, budget = self.run, self.case.budget
        if run.evaluations == budget:
            raise OutOfBudget
        run.evaluations += 1
        if run.evaluations % max(1, budget // 10) == 0:
            self.note_usage()

    def _evaluate(self, x: Array) -> Values:
        case, key = self.case, key_of(x)
        if key in self._shown:
            return self._shown[key]
        self._charge()
        values = case.truth(x)
        shown = self._shown[key] = case.disguise(x, values)
        if np.isfinite(shown.f) and case.is_feasible(x, values):
            self._note_feasible(x, values)
        return shown

    def _note_feasible(self, x: Array, values: Values) -> None:
        self._note_gap(self.case.gap(values.f))

    def _note_gap(self, gap: float) -> None:
        progress = self.run.progress
        if gap < (progress[-1][1] if progress else np.inf):
            progress.append((self.spent, gap))
