"""The types that a result is made of."""

import math
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import OptimizeResult

from ._arrays import Array
from ._names import NO_NAMES, Names


class Status(IntEnum):
    """How a run ended. The first three after RUNNING are successes, as is FRONT_FOUND. A message explains each."""

    __module__ = "fdfs"

    RUNNING = -1
    CONVERGED = 0
    TARGET_REACHED = 1
    NOISE_FLOOR = 2
    STOPPED = 3
    INFEASIBLE = 4
    OUT_OF_EVALUATIONS = 5
    OUT_OF_ITERATIONS = 6
    OUT_OF_TIME = 7
    UNBOUNDED = 8
    NOTHING_EVALUATED = 9
    INTERNAL_ERROR = 10
    STALLED = 11
    FRONT_FOUND = 12


class Iteration(NamedTuple):
    """The record of one iteration.

    Attributes
    ----------
    nfev : int
        The evaluations made so far.
    best : int
        The row in the `History` of the best point so far, or -1 if there is none.
    fun, maxcv : float
        The objective and the largest violation at that point.
    frame_size : float
        The size of the frame, as a share of each variable's typical size.
    kind : str
        The kind of step that ended the iteration, such as "model" or "frame".
    frame : tuple of int
        The rows of the frame's centre and then of the points polled; empty if the iteration had no frame.
    descent : int
        The number, from 0, of the local solve that it belongs to. Those of a global search take turns.
    """

    nfev: int
    best: int
    fun: float
    maxcv: float
    frame_size: float
    kind: str
    frame: tuple[int, ...]
    descent: int = 0


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """Every point of a run, a row each. A value is NaN if it failed or was not evaluated.

    Attributes
    ----------
    x : ndarray, shape (points, n)
        The points, known ones included.
    fun, maxcv : ndarray, shape (points,)
        The objective and the largest violation. With several objectives, fun has a column for each.
    constr : ndarray, shape (points, m)
        The components of the nonlinear constraints, in the order given.
    lower, upper : ndarray, shape (m,)
        The limits of those components.
    filter : tuple of int
        The rows of the points in the filter, least violation first.
    iterations : tuple of Iteration
        A record for each iteration. The last record of a run holds its result.
    residuals : ndarray, shape (points, k), or None
        In a least-squares run, where fun is the sum of their squares.
    names : Names
        Those that the run was given.
    front : tuple of int
        With several objectives, the rows of the points in the result.
    """

    __module__ = "fdfs"

    x: Array
    fun: Array
    maxcv: Array
    constr: Array
    lower: Array
    upper: Array
    filter: tuple[int, ...]
    iterations: tuple[Iteration, ...]
    residuals: Array | None = None
    names: Names = NO_NAMES  # also of a history that was pickled without them
    front: tuple[int, ...] = ()

    def for_minimize(self, objective: int | str) -> "History":
        """Restates a run with several objectives as known points for `minimize`.

        The given objective, by its index or its name, becomes f. The others follow the nonlinear constraints, in their
        order, so the new problem has a constraint on each; its limit may be infinite.
        """
        if self.fun.ndim == 1:
            raise ValueError("this history has one objective, and serves as known points as it is")
        count, named = self.fun.shape[1], list(self.names.objectives)
        if objective not in (*named, *range(count)):
            raise ValueError(f"there is no objective {objective!r}; give one of {[*range(count), *named]}")
        index = named.index(objective) if isinstance(objective, str) else objective
        name = named.pop(index) if named else ""
        constraints = (*self.names.constraints, *named)
        constr = np.column_stack([self.constr, np.delete(self.fun, index, axis=1)])
        names = Names(self.names.variables, name, constraints if len(constraints) == constr.shape[1] else ())
        free = np.full(count - 1, np.inf)
        lower, upper = np.r_[self.lower, -free], np.r_[self.upper, free]
        return replace(self, fun=self.fun[:, index], constr=constr, lower=lower, upper=upper, names=names, front=())

    def __repr__(self) -> str:
        return f"<History of {len(self.x)} points and {len(self.iterations)} iterations>"


class Result(OptimizeResult):
    """SciPy's OptimizeResult, with the fields that fdfs fills in.

    Attributes
    ----------
    x : ndarray
        The best point evaluated: the feasible one of least f, or failing that the one of least violation.
    fun, constr, maxcv : float, ndarray, float
        The objective, the components of the nonlinear constraints, and the largest violation at x.
    success : bool
        Whether the run converged to a feasible point or reached ``f_target``.
    status, message : Status, str
        How the run ended, and which option to change if there is one.
    nfev, failures : int
        The count that ``maxfev`` limits, and how many of those evaluations had a value that failed.
    nit, objective_calls, constraint_calls, jacobian_calls : int
        The iterations, and the points at which each kind of value was received.
    noise : float
        The standard deviation of the noise in f, as given or estimated; 0 if none was found.
    fun_estimate, fun_stderr : float
        With ``stochastic``, where fun is one draw: the expected f at x, and its standard error. Otherwise NaN.
    solutions : list of OptimizeResult
        With ``global_search``, the distinct local solutions, best first. Each has x, fun, constr and maxcv.
    active, multipliers : OptimizeResult
        Each has the arrays ``bounds``, ``linear`` and ``nonlinear``, with components in the order given.
        ``grad f + sum(multiplier * grad c) = 0``, so a multiplier is positive at an upper limit and negative at a lower
        one. NaN means that there is no estimate.
    history : History
        The points, the iterations and the filter.
    """

    __module__ = "fdfs"

    x: Array
    fun: float
    constr: Array
    maxcv: float
    success: bool
    status: Status
    message: str
    nfev: int
    failures: int
    nit: int
    objective_calls: int
    constraint_calls: int
    jacobian_calls: int
    noise: float
    fun_estimate: float
    fun_stderr: float
    solutions: list[Any]
    active: Any
    multipliers: Any
    history: History

    def __repr__(self) -> str:
        # Only here: programs that format a status itself count on its number.
        shown = {name: f"{v.name} ({v})" if isinstance(v, Status) else v for name, v in self.items()}
        if solutions := shown.pop("solutions", None):
            shown["solutions"] = f"<list of {len(solutions)}>"
        if math.isnan(self.get("fun_estimate", 0.0)):
            shown = {name: value for name, value in shown.items() if name not in ("fun_estimate", "fun_stderr")}
        return repr(OptimizeResult(**shown))


class LeastSquaresResult(Result):
    """The `Result` of a fit. Its history, noise, multipliers and fun_estimate are of f, the sum of squares.

    The statistics are there once the run has ended. NaN stands wherever no number is justified.

    Attributes
    ----------
    fun : ndarray, shape (k,)
        The residuals at x.
    cost : float
        Half the sum of their squares.
    jac : ndarray, shape (k, n)
        An estimate of their Jacobian at x.
    grad : ndarray, shape (n,)
        The gradient of the cost, ``jac.T @ fun``.
    optimality : float
        The largest entry of grad in size, leaving out those that a bound holds back. NaN if another constraint is
        active, since grad need not then be small.
    active_mask : ndarray of int, shape (n,)
        -1 for each variable at its lower bound, 1 at its upper, and otherwise 0.
    njev : int
        0, since no function is called for their Jacobian.
    covariance, stderr : ndarray, shapes (n, n) and (n,)
        The covariance of x, which is ``s^2 (J'J)^-1`` with ``s^2 = 2 cost / dof``, and the roots of its diagonal.
        Under a loss, s is Huber's robust estimate.
    undetermined : ndarray of bool, shape (n,)
        Marks the variables that the data do not determine: they can change and leave the residuals as they are.
    dof : int
        The degrees of freedom, or 0 if there are no statistics.
    """

    __module__ = "fdfs"

    fun: Array  # type: ignore[assignment]  # as in SciPy
    cost: float
    jac: Array
    grad: Array
    optimality: float
    active_mask: NDArray[np.int_]
    njev: int
    covariance: Array
    stderr: Array
    undetermined: NDArray[np.bool_]
    dof: int


class ParetoResult(Result):
    """The `Result` of a run with several objectives.

    It has a row for each feasible evaluated point that no other beats, in the order of the first objective, and none if
    no point was feasible. Of the other fields of a `Result`, it has the status, message, counts and history.

    Attributes
    ----------
    x : ndarray, shape (points, n)
        The points of the front.
    fun, constr, maxcv : ndarray, shapes (points, k), (points, m) and (points,)
        Their objectives, nonlinear constraints, and largest violations.
    success : bool
        Whether the budget or the time was spent, and the front has a point. It does not say that the front is whole.
    """

    __module__ = "fdfs"

    fun: Array  # type: ignore[assignment]
    maxcv: Array  # type: ignore[assignment]


def objective(result: Any) -> float:
    """Gives f at a result or at one of its solutions."""
    return float(2 * result["cost"] if "cost" in result else result["fun"])


Iteration.__module__ = "fdfs"  # pickles name the public path, so they outlive a change of layout
