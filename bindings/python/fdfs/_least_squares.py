"""Least squares, stated as for SciPy's."""

from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds

from ._arrays import Array
from ._functions import Functions
from ._known import KnownLike
from ._names import NamesLike
from ._options import unpacks_options
from ._problem import Constraints, Problem, Sides, warn_if_transposed
from ._raw import RESIDUALS
from ._result import LeastSquaresResult
from ._signature import signature
from ._solve import solve
from ._variables import PerVariable, StartLike, Variables
from ._warn import warn
from ._workers import WorkersLike

AS_SIDES = "least_squares takes bounds=(lower, upper), each a number or a vector, and not a pair for each variable."


@unpacks_options
def least_squares(
    fun: Callable[..., Any],
    x0: StartLike,
    jac: Callable[..., Any] | str | None = None,
    bounds: "Bounds | tuple[ArrayLike | None, ArrayLike | None] | None" = None,
    *,
    constraints: Constraints = (),
    args: Any = (),
    kwargs: Mapping[str, Any] | None = None,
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
) -> LeastSquaresResult:
    """Minimises a sum of squared residuals under constraints, without derivatives.

    It models each residual, so it needs far fewer evaluations than `minimize` does on their sum. Wherever an option,
    the history or the table speaks of f, that is the sum of squares, or of their losses: twice the cost.

    Parameters
    ----------
    fun : callable
        ``fun(x, *args, **kwargs)`` gives the residuals, as many at every point. If one is NaN, the point has failed; a
        single NaN may stand for them all. If `constraints` holds an `fdfs.Limits`, it gives ``(residuals, c)``.
    x0 : array_like, shape (n,)
        The start.
    jac : callable or str
        Not used: it holds SciPy's place in the arguments. A function warns.
    bounds : Bounds or (lower, upper)
        As in SciPy's least_squares, and unlike in `minimize`: two sides, each a vector or one number for all.
    args, kwargs : tuple, dict
        More arguments for `fun`. An array as `args` is one argument if `fun` can take it so, and otherwise several.
    callback : callable
        As in `minimize`. The ``intermediate_result`` has the residuals as fun, and the cost.
    known : LeastSquaresResult, History or tuple of array_like
        Points evaluated earlier: an earlier result, or ``(x, residuals, c)`` with a row for each point.
    loss : str
        For data with outliers: "soft_l1", "huber", "cauchy" or "arctan", as in SciPy. The default is "linear".
    f_scale : float
        The size of a residual from which the loss takes it for an outlier. The default is 1.
    constraints, names, choices, values, conditions, workers, fail_on, progress, **options
        As in `minimize`. ``max_nfev`` is another name for ``maxfev``, and counts every evaluation.

    Returns
    -------
    LeastSquaresResult
        With x, cost, fun, jac, covariance, stderr and undetermined, and the other fields of a `Result`. Test its
        ``success``, and not SciPy's ``status > 0``: the numbers are those of `Status`, in which 0 is a success.

    Raises
    ------
    ValueError
        If the number of residuals changes. Like any exception that ends a run, it carries the result so far as its
        attribute ``fdfs_result``. The other exceptions are those of `minimize`.

    Examples
    --------
    >>> import fdfs, numpy as np
    >>> t, y = np.arange(5), np.array([3.02, 1.79, 1.12, 0.66, 0.41])
    >>> fit = fdfs.least_squares(lambda p: p[0] * np.exp(-p[1] * t) - y, [1, 1], bounds=(0, np.inf))
    >>> fit.success, fit.x.round(2)
    (True, array([3.01, 0.5 ]))
    """
    if callable(jac):
        warn("fdfs does not use derivatives of the residuals (jac).", RuntimeWarning)
    _take_scipy_arguments(options)
    variables = Variables(x0, names, choices, values, conditions)
    problem = Problem(variables, _read_sides(bounds, variables.x0), constraints)
    arguments = _read_arguments(args, fun, kwargs or {})
    functions = Functions(fun, arguments, problem, fail_on, kwargs, RESIDUALS)
    return cast(LeastSquaresResult, solve(problem, functions, callback, known, workers, progress, options))


def _take_scipy_arguments(options: dict[str, Any]) -> None:
    """Those that only steer SciPy's own methods are left to warn as unknown options."""
    if (budget := options.pop("max_nfev", None)) is not None:
        if options.get("maxfev") is not None:
            raise ValueError("maxfev and max_nfev set the same thing; give only one")
        options["maxfev"] = budget
    if callable(options.get("loss")):
        raise ValueError("loss is a function, but fdfs takes only a name; apply your own loss to the residuals in fun")
    if isinstance(options.get("x_scale"), str) and options["x_scale"] == "jac":
        del options["x_scale"]  # the sizes are learnt by default


def _read_arguments(args: Any, fun: Callable[..., Any], kwargs: Mapping[str, Any]) -> tuple[Any, ...]:
    """SciPy's least_squares unpacks an array, and its minimize does not. Both habits are served."""
    if isinstance(args, tuple | list):
        return tuple(args)
    declared = signature(fun)
    if declared is not None and isinstance(args, np.ndarray) and args.ndim > 0:
        try:
            declared.bind("x", args, **kwargs)
        except TypeError:
            return tuple(args)
    return (args,)


def _read_sides(bounds: Any, x0: Array) -> "Bounds | None":
    if bounds is None or isinstance(bounds, Bounds):
        return bounds
    try:
        lower, upper = bounds
    except (TypeError, ValueError):
        raise TypeError(f"cannot read the bounds {bounds!r:.200}: {AS_SIDES}") from None
    sides = Sides.read("x", lower, upper, True, x0.size)
    if x0.size == np.size(lower) == np.size(upper) == 2:
        warn_if_transposed(sides, x0, AS_SIDES)
    return Bounds(sides.lower, sides.upper)
