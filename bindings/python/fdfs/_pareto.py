"""Several objectives."""

from collections.abc import Callable
from typing import Any, cast

from ._functions import Functions
from ._known import KnownLike
from ._names import NamesLike
from ._options import unpacks_options
from ._problem import BoundsLike, Constraints, Problem
from ._raw import OBJECTIVES
from ._result import ParetoResult
from ._solve import solve
from ._variables import PerVariable, StartLike, Variables
from ._workers import WorkersLike


@unpacks_options
def pareto(
    fun: Callable[..., Any],
    x0: StartLike,
    args: Any = (),
    *,
    bounds: BoundsLike = None,
    constraints: Constraints = (),
    callback: Callable[..., Any] | None = None,
    known: KnownLike = None,
    names: NamesLike = None,
    choices: PerVariable = None,
    values: PerVariable = None,
    conditions: PerVariable = None,
    workers: WorkersLike = None,
    fail_on: type[Exception] | tuple[type[Exception], ...] = (),
    progress: bool = False,
    **options: Any,
) -> ParetoResult:
    """Spends a budget of evaluations on the Pareto front of several objectives, without derivatives.

    All objectives are minimised, and they need no scaling. The run goes on until ``maxfev`` or ``maxtime``, so set one.

    Parameters
    ----------
    fun : callable
        ``fun(x, *args)`` gives two objectives or more, as many at every point. If one is NaN, the point has failed; a
        single NaN may stand for them all. If `constraints` holds an `fdfs.Limits`, it gives ``(objectives, c)``.
    callback : callable
        As in `minimize`, but it sees the front so far: x, fun, constr and maxcv have a row for each point.
    known : ParetoResult, History or tuple of array_like
        Points evaluated earlier: an earlier front, or ``(x, objectives, c)`` with a row for each point.
    x0, args, bounds, constraints, names, choices, values, conditions, workers, fail_on, progress, **options
        As in `minimize`, without ``f_target``. ``f_worst`` gives the worst value of interest of each objective, or
        infinity, and the search then stays within those.

    Returns
    -------
    ParetoResult
        Its x, fun and constr have a row for each feasible evaluated point that no other beats, in the order of the
        first objective. `plot` draws it, and `History.for_minimize` hands its evaluations on to `minimize`.

    Raises
    ------
    ValueError
        If the number of objectives changes. Like any exception that ends a run, it carries the result so far as its
        attribute ``fdfs_result``. The other exceptions are those of `minimize`.

    Examples
    --------
    >>> import fdfs
    >>> front = fdfs.pareto(lambda x: (x[0] ** 2, (x[0] - 2) ** 2), [5], bounds=[(-10, 10)], maxfev=40)
    >>> front.success, front.fun.shape[1], front.fun.min(axis=0).round(1)
    (True, 2, array([0., 0.]))
    """
    problem = Problem(Variables(x0, names, choices, values, conditions), bounds, constraints)
    arguments = args if isinstance(args, tuple) else (args,)
    functions = Functions(fun, arguments, problem, fail_on, vector=OBJECTIVES)
    return cast(ParetoResult, solve(problem, functions, callback, known, workers, progress, options))
