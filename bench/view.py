"""A case in the variables that a solver is given, and in SciPy's terms."""

from __future__ import annotations

from typing import Any, cast

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, minimize

from bench.case import Array
from bench.meter import Meter

Answer = tuple[Array, bool]  # the point returned, and whether the solver claims success


class View:
    """Leaves out the fixed variables, which most peers refuse or mishandle. `scaled` maps the box to [-1, 1]."""

    def __init__(self, meter: Meter, keep_fixed: bool = False, scaled: bool = False) -> None:
        self.meter, self.scaled = meter, scaled
        case = meter.case
        self.free = (case.lower < case.upper) | keep_fixed
        lower, upper = case.lower[self.free], case.upper[self.free]
        self.centre = (lower + upper) / 2 if scaled else np.zeros(lower.size)
        self.unit = (upper - lower) / 2 if scaled else np.ones(lower.size)
        self.x0, self.lower, self.upper = ((v - self.centre) / self.unit for v in (case.x0[self.free], lower, upper))
        self.integers = case.integers[self.free]
        self.has_constraints = bool(meter.inequalities + meter.equalities + case.b_ub.size + case.b_eq.size)

    def expand(self, y: Array) -> Array:
        case = self.meter.case
        x = case.x0.copy()
        x[self.free] = self.centre + self.unit * y
        # Rounding in the change of units must not count as the solver's leaving the bounds.
        inside = self.scaled and np.all((self.lower <= y) & (y <= self.upper))
        return np.clip(x, case.lower, case.upper) if inside else x

    def f(self, y: Array) -> float:
        return self.meter.f(self.expand(y))

    def residuals(self, y: Array) -> Array:
        return self.meter.residuals(self.expand(y))

    def inequalities(self, y: Array) -> Array:
        """Nonlinear and linear, for solvers that do not tell them apart."""
        x, case = self.expand(y), self.meter.case
        return np.concatenate([self.meter.ub(x), case.a_ub @ x - case.b_ub])

    def equalities(self, y: Array) -> Array:
        x, case = self.expand(y), self.meter.case
        return np.concatenate([self.meter.eq(x), case.a_eq @ x - case.b_eq])

    def bounds(self) -> Bounds:
        return Bounds(self.lower, self.upper)

    def constraints(self) -> list[Any]:
        meter, case, constraints = self.meter, self.meter.case, list[Any]()
        origin = case.x0.copy()
        origin[self.free] = self.centre
        if case.b_ub.size:
            level = case.b_ub - case.a_ub @ origin
            constraints.append(LinearConstraint(case.a_ub[:, self.free] * self.unit, -np.inf, level))
        if case.b_eq.size:
            level = case.b_eq - case.a_eq @ origin
            constraints.append(LinearConstraint(case.a_eq[:, self.free] * self.unit, level, level))
        if meter.inequalities:
            constraints.append(NonlinearConstraint(lambda y: meter.ub(self.expand(y)), -np.inf, 0.0))
        if meter.equalities:
            constraints.append(NonlinearConstraint(lambda y: meter.eq(self.expand(y)), 0.0, 0.0))
        return constraints

    def minimize(self, method: Any, start: Array | None = None, **options: Any) -> Answer:
        result = minimize(
            self.f,
            self.x0 if start is None else start,
            method=method,
            bounds=self.bounds(),
            constraints=self.constraints(),
            options=cast(Any, options),
        )
        return self.expand(result.x), result.success
