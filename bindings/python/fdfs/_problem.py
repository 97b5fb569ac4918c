"""Reads a problem as SciPy's users state it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from ._arrays import Array, floats, spread
from ._raw import library
from ._variables import Variables
from ._warn import warn

AS_PAIRS = "bounds holds a pair (lower, upper) for each variable. For whole vectors, give Bounds(lower, upper)."


@dataclass(frozen=True, eq=False)
class Limits:
    """The nonlinear constraint ``lower <= c <= upper``, where c comes with f and has no function of its own.

    ``fun`` then returns the pair ``(f, c)``, or ``(residuals, c)``. In a `Solver`, c is given to `Solver.tell`.

    Attributes
    ----------
    lower, upper : array_like
        The limits of each component; they broadcast, and equal limits make an equality. In a `Solver` they also
        state the number of components.
    keep_feasible : array_like of bool
        Have a `Solver` ask for c first, and never for f where these components are violated.
    jac : callable or bool
        The Jacobian of c: a function ``jac(x, *args)`` in `minimize`, or True to have a `Solver` ask for it.
    """

    lower: ArrayLike = -np.inf
    upper: ArrayLike = np.inf
    keep_feasible: ArrayLike = False
    jac: Callable[..., Any] | bool = False


Constraint: TypeAlias = LinearConstraint | NonlinearConstraint | Limits | Mapping[str, Any]
Constraints: TypeAlias = Constraint | Iterable[Constraint] | None
BoundsLike: TypeAlias = "Bounds | ArrayLike | Iterable[tuple[float | None, float | None] | None] | None"


class Sides(NamedTuple):
    """The limits of some constraints, in three vectors of one length."""

    lower: Array
    upper: Array
    keep: NDArray[np.int32]

    @classmethod
    def read(cls, name: str, lower: Any, upper: Any, keep: Any, size: int | None = None) -> Self:
        """Broadcasts the limits against each other, or to a size. None leaves out a limit."""
        what = f"the limits of {name}"
        parts = [floats(part, what) for part in (_filled(lower, -np.inf), _filled(upper, np.inf), keep)]
        if size is None:
            size = next((part.size for part in parts if part.size != 1), 1)
        lower, upper, keep = (spread(part, size, what) for part in parts)
        return cls(lower, upper, (keep != 0).astype(np.int32))

    @classmethod
    def join(cls, all_sides: Iterable["Sides"]) -> Self:
        """Puts limits one after another."""
        empty = (np.empty(0), np.empty(0), np.empty(0, np.int32))
        return cls(*map(np.concatenate, zip(empty, *all_sides, strict=True)))

    def hint_for_truth_value(self, name: str, value: Any) -> str:
        """Gives a warning if the value is a bool that meets these limits whether true or false, and otherwise ""."""
        first = value[0] if isinstance(value, list | tuple) and value else value
        if not (isinstance(first, bool) or getattr(first, "dtype", None) == np.bool_):
            return ""
        if np.asarray(value).dtype != np.bool_ or not ((self.lower <= 0) & (self.upper >= 1)).any():
            return ""
        return (
            f"{name} is True or False, which count as 1 and 0, so it is always met. Give a number that says by how "
            "much it holds, such as limit - stress; for a yes or no, give it a lower limit of 1."
        )


@dataclass(frozen=True, eq=False)
class Block:
    """One nonlinear constraint of the user's, with any number of components."""

    name: str
    sides: Sides
    fun: Callable[..., Any] | None  # None for Limits
    jac: Callable[..., Any] | bool
    args: tuple[Any, ...] = ()


class Problem:
    """The variables, their bounds, and the constraints. The engine checks their values."""

    def __init__(self, variables: Variables, bounds: BoundsLike, constraints: Constraints) -> None:
        self.variables, self.x0, self.names, self.labels = variables, variables.x0, variables.names, variables.labels
        n = self.x0.size
        self.bounds = _read_bounds(bounds, self.x0)
        for index, labels in self.labels.lists.items():
            self.bounds.lower[index], self.bounds.upper[index] = 0, len(labels) - 1
        self.blocks: list[Block] = []
        matrices, sides, rows = [np.empty((0, n))], [], 0
        library().fdfs_check_size(n, rows)
        for index, constraint in enumerate(_listed(constraints)):
            name = f"constraint {index}"
            if not isinstance(constraint, LinearConstraint):
                self.blocks.append(_read_block(name, constraint))
                continue
            matrix: Any = constraint.A
            height, width = matrix.shape
            if width != n:
                raise ValueError(f"the matrix of {name} has {width} columns for {n} variables")
            rows += height
            library().fdfs_check_size(n, rows)  # before a sparse matrix is made dense
            matrices.append(floats(matrix, f"the matrix of {name}"))
            sides.append(Sides.read(name, constraint.lb, constraint.ub, constraint.keep_feasible, height))
        self.matrix, self.linear = np.concatenate(matrices), Sides.join(sides)


def _filled(limits: Any, absent: float) -> Any:
    if isinstance(limits, list | tuple) or (isinstance(limits, np.ndarray) and limits.dtype == object):
        # An entry may itself be an array of one number, as x[:1] is.
        return [absent if limit is None else np.squeeze(limit) for limit in np.array(limits, object).flat]
    return absent if limits is None else limits


def _read_bounds(bounds: Any, x0: Array) -> Sides:
    n = x0.size
    if bounds is None:
        return Sides.read("x", None, None, True, n)
    given = np.broadcast(bounds.lb, bounds.ub) if isinstance(bounds, Bounds) else bounds
    try:
        pairs = [(low, high) for low, high in ((None, None) if pair is None else pair for pair in given)]
    except (TypeError, ValueError):
        raise TypeError(f"cannot read {bounds!r:.200} as pairs: {AS_PAIRS}") from None
    if len(pairs) not in (1, n):
        raise ValueError(f"there are {len(pairs)} pairs of bounds for {n} variables")
    sides = Sides.read("x", [low for low, _ in pairs], [high for _, high in pairs], True, n)
    if len(pairs) == 2 and not isinstance(bounds, Bounds):
        warn_if_transposed(sides, x0, AS_PAIRS)
    return sides


def warn_if_transposed(bounds: Sides, x0: Array, hint: str) -> None:
    """With two variables, two pairs look just like (lower, upper). This warns if only the other reading makes sense."""

    def makes_sense(lower: Array, upper: Array) -> bool:
        return bool((lower < upper).any() and (lower <= x0).all() and (x0 <= upper).all())

    lower, upper, _ = bounds
    first, second = np.array([lower, upper]).T
    all_fixed = (lower == upper).all() and (first < second).all()
    if all_fixed or (makes_sense(first, second) and not makes_sense(lower, upper)):
        warn(
            f"The bounds are read as {lower[0]:g} <= x[0] <= {upper[0]:g}, {lower[1]:g} <= x[1] <= {upper[1]:g}: {hint}"
        )


def _listed(constraints: Any) -> list[Any]:
    if constraints is None:
        return []
    many = isinstance(constraints, Iterable) and not isinstance(constraints, Mapping)
    return list(constraints) if many else [constraints]


def _read_block(name: str, given: Any) -> Block:
    if isinstance(given, Limits):
        return Block(name, Sides.read(name, given.lower, given.upper, given.keep_feasible), None, given.jac)
    fun: Any
    jac: Any
    if isinstance(given, NonlinearConstraint):
        sides, fun, jac, args = Sides.read(name, given.lb, given.ub, given.keep_feasible), given.fun, given.jac, ()
    elif isinstance(given, Mapping):
        upper = {"eq": 0.0, "ineq": np.inf}.get(str(given.get("type")).lower())
        if upper is None:
            raise ValueError(f"the type of {name} must be 'eq' or 'ineq', not {given.get('type')!r}")
        sides, fun, jac = Sides.read(name, 0.0, upper, False), given.get("fun"), given.get("jac")
        args = given.get("args", ())
    else:
        raise TypeError(
            f"{name} must be a dict, a LinearConstraint, a NonlinearConstraint or an fdfs.Limits, not {given!r:.200}"
        )
    if not callable(fun):
        raise TypeError(f"the function of {name} must be callable, not {fun!r:.200}")
    # A name such as '2-point' asks for an estimate, and the engine makes its own.
    return Block(name, sides, fun, callable(jac) and jac, tuple(args) if isinstance(args, Iterable) else (args,))
