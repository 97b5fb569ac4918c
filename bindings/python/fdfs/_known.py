"""Reads the points of a warm start."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, floats
from ._names import Names, by_kind
from ._problem import Problem
from ._raw import OBJECTIVES, RESIDUALS, Vector
from ._result import History, Result, Status

KnownLike: TypeAlias = Result | History | Sequence[ArrayLike] | None


class Known(NamedTuple):
    """Points evaluated earlier, a row each, and what they show of the sizes."""

    x: Array
    f: Array  # with residuals or several objectives, a row of them for each point
    c: Array
    widths: list[int]  # of the arrays that c was given in
    limits: list[tuple[float, float]] | None  # of each column of c, if they come from a run

    def width(self) -> int | None:
        """Gives the number of residuals or objectives. Points that all failed do not show it."""
        return None if np.isnan(self.f).all() else self.f.shape[1]

    def values(self, vector: Vector, width: int) -> Array:
        """Gives f for a problem with so many residuals or objectives."""
        if not vector or self.width() == width:
            return self.f
        if self.width() is None:
            return np.full((len(self.f), width), np.nan)
        raise ValueError(f"known has {self.width()} {vector} a point; the problem has {width}")


def read_known(given: Any, problem: Problem, cheap_constraints: bool, vector: Vector) -> Known | None:
    """Takes a result, its history, or the arrays (x, f, c, ...). Gives None if there are no points."""
    if given is None:
        return None
    n, limits = problem.x0.size, None
    stopped = isinstance(given, Result) and given.status == Status.STOPPED
    if isinstance(given, Result):
        given = given.history
    if isinstance(given, History):
        _check_names(given.names, problem.names)
        # A point that was never given to f must not pass for a failure. Cheap constraints leave many of those, and an
        # interruption between c and f leaves one at the end.
        unpaid = np.isnan(given.fun if given.fun.ndim == 1 else given.fun[:, 0])  # objectives fail together
        if not cheap_constraints:
            unpaid[: unpaid.size - stopped] = False
        rows = ~unpaid
        limits = list(zip(given.lower.tolist(), given.upper.tolist(), strict=True))
        given = given.x[rows], _values_of(given, vector)[rows], given.constr[rows]
    if not isinstance(given, Sequence) or len(given) < 2:
        raise TypeError("known must be a result of fdfs, its history, or the arrays (x, f) or (x, f, c, ...)")
    x = problem.labels.rows_to_numbers(given[0], "x in known")
    f, *parts = (floats(part, "each array of known") for part in given[1:])
    count = x.size // n if vector else f.size
    if x.size != count * n or (x.ndim > 1 and x.shape != (count, n)):
        raise ValueError(f"the known points have the shape {x.shape}; expected {(count, n)}, a row for each f")
    if count == 0:
        return None
    if vector and count > 1 and f.shape[:1] != (count,):
        raise ValueError(f"the known {vector} have the shape {f.shape}; expected {count} rows")
    f = f.reshape(count, -1) if vector else f.ravel()
    for part in parts:
        if count > 1 and part.shape[:1] != (count,):
            raise ValueError(f"known constraint values have the shape {part.shape}; expected {count} rows")
    parts = [part.reshape(count, part.size // count) for part in parts]
    return Known(x, f, np.hstack([np.empty((count, 0)), *parts]), [part.shape[1] for part in parts], limits)


def _values_of(history: History, vector: Vector) -> Array:
    of_a_front = history.fun.ndim > 1
    if of_a_front and vector != OBJECTIVES:
        raise ValueError(
            "known comes from a run with several objectives. Say which one is now minimised, as in "
            "known=front.history.for_minimize(0); the others then follow the nonlinear constraints"
        )
    if vector == OBJECTIVES and not of_a_front:
        raise ValueError("known comes from a run with one objective; give the arrays (x, objectives, c)")
    if vector != RESIDUALS:
        return history.fun
    if history.residuals is None:
        raise ValueError("known comes from a run without residuals, and a fit needs them at each point")
    return history.residuals


def _check_names(earlier: Names, present: Names) -> None:
    """Known values go by position, so they would be misread."""
    theirs = by_kind(earlier)
    for kind, ours in by_kind(present).items():
        if theirs.get(kind, ours) != ours:
            raise ValueError(
                f"known has the {kind} {theirs[kind]!r:.200}, and this problem {ours!r:.200}; "
                "give the known points as arrays in this problem's order"
            )
