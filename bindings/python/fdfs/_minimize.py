"""The SciPy-style interface."""

from collections.abc import Callable
from typing import Any

from ._functions import Functions
from ._known import KnownLike
from ._names import NamesLike
from ._options import unpacks_options
from ._problem import BoundsLike, Constraints, Problem
from ._result import Result
from ._solve import solve
from ._variables import PerVariable, StartLike, Variables
from ._warn import warn
from ._workers import WorkersLike


@unpacks_options
def minimize(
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
) -> Result:
    """Minimises a function under constraints, without derivatives.

    It also works as ``scipy.optimize.minimize(..., method=fdfs.minimize)``, in place of COBYQA or COBYLA. Everything
    from `known` on then goes in SciPy's ``options``. Two things differ: ``maxiter`` counts iterations, where COBYLA's
    counts evaluations, and `callback` follows each iteration, where COBYQA's follows each evaluation.

    Parameters
    ----------
    fun : callable
        ``fun(x, *args)`` gives the objective, or NaN where it fails. If `constraints` holds an `fdfs.Limits`, it gives
        the pair ``(f, c)``. Every function gets its own copy of x.
    x0 : array_like, shape (n,)
        The start. It is moved inside the bounds and the linear constraints.
    args : tuple
        More arguments for `fun`.
    bounds : Bounds or sequence of (lower, upper)
        None leaves out a side. No function is called outside the bounds, and equal bounds fix a variable.
    constraints : dict, LinearConstraint, NonlinearConstraint or fdfs.Limits, or a sequence of them
        As in SciPy: ``{"type": "ineq", "fun": g}`` means ``g(x) >= 0``. A Jacobian is used if it is callable. `fun` is
        never called where a constraint marked ``keep_feasible`` is violated. Every point meets the linear constraints,
        but for a last short step across each equality not so marked, which measures its multiplier.
    callback : callable
        Called after each iteration, the last included, with the best point: ``callback(x)``, or
        ``callback(intermediate_result)`` for an OptimizeResult with x, fun, constr, maxcv, nfev, nit, frame_size and
        kind. Raise StopIteration to end the run.
    known : Result, History or tuple of array_like
        Points evaluated earlier, which cost nothing: an earlier result, or ``(x, f, c)`` with a row for each point.
        c may be one array, or one for each nonlinear constraint.
    names : fdfs.Names or sequence of str
        Names for the journal's columns and for `plot`. A sequence names the variables.
    choices : dict
        The labels of variables that have no order, as in ``{"steel": ["S235", "S355"]}``. A key is a variable's index
        or name, and a label is any object. x is then an array of objects that holds the labels: in `x0`, the functions,
        `known` and the result. Such a variable needs no bounds.
    values : dict
        The increasing lists from which variables take their values, as in ``{"pipe": [1, 2, 3, 4, 6, 8]}``.
    conditions : dict
        ``{"temper": {"steel": "S355"}}`` says that temper counts only while steel has that value, or one in a list.
        Otherwise it is held at its start.
    workers : int, callable, Executor or Dask client
        Evaluates in parallel: in this many processes (-1 for all cores), through a callable like `map`, or on any
        `concurrent.futures.Executor`. ``batch_size`` defaults to their number, or else to the number of cores.
    fail_on : exception class or tuple of them
        These exceptions mark the point as failed, as NaN does.
    progress : bool
        Shows a tqdm bar.
    **options
        maxfev, maxiter, maxtime
            Limits on the distinct points evaluated (500 (n + 1) by default), the iterations, and the seconds.
        f_target, feasibility_tol
            The f at which to stop, and the largest violation that counts as feasible (1e-8).
        initial_radius, final_radius, x_scale
            The first and the last step, as shares of each variable's typical size; and those sizes (learnt).
        integrality, granularity
            True for each variable that takes whole numbers; or each variable's step, with 0 for a continuous one. One
            value stands for all. No function is called off this grid.
        categorical
            True for each variable whose whole numbers, within its bounds, have no order. `choices` gives them labels.
        log_scale
            True for each positive variable whose range is best searched in decades.
        global_search
            Go on after the first local solution, until maxfev, maxtime or f_target ends the run. See the result's
            solutions.
        stochastic
            f is random: spend evaluations on getting below its noise. See the result's fun_estimate and fun_stderr.
        cheap_constraints
            Call the constraints freely, and count only f.
        noise, constraint_noise
            Standard deviations of the noise, if known.
        asynchronous
            With workers: start a new evaluation as soon as one ends, and never wait for a batch. The run then depends
            on the order of the answers.
        f_worst
            For `pareto` alone.
        loss, f_scale
            For `least_squares` alone.
        journal
            A file that records each evaluation. Running the same call again resumes from it.
        batch_size, model_search, seed, disp
            The most points evaluated at once (up to 1024); False for frames alone; the seed; print a table.
        tol, final_tr_radius, rhobeg, initial_tr_radius, catol, scale
            SciPy's names, with SciPy's meaning: these radii are lengths.

        None means the default. An unknown option warns. Any keyword may also stand in a dict ``options={...}``.

    Returns
    -------
    Result
        An OptimizeResult with x, fun, success, status, message, nfev, nit, maxcv, and more: see `fdfs.Result`.

    Raises
    ------
    ValueError, TypeError
        If the problem or an option is invalid.
    fdfs.JournalError
        If the journal cannot be read or written.
    BaseException
        Whatever a function or the callback raises, and KeyboardInterrupt. Any exception that ends a run carries the
        result so far as its attribute ``fdfs_result``.

    Examples
    --------
    >>> import fdfs
    >>> disc = {"type": "ineq", "fun": lambda x: 2 - x @ x}
    >>> result = fdfs.minimize(lambda x: x[0] + x[1], [2, 2], constraints=disc)
    >>> result.success, result.x.round(3)
    (True, array([-1., -1.]))
    """
    for name in ("jac", "hess", "hessp"):  # SciPy passes these to every method
        if options.pop(name, None) not in (None, False):
            warn(f"fdfs does not use derivatives of the objective ({name}).", RuntimeWarning)
    problem = Problem(Variables(x0, names, choices, values, conditions), bounds, constraints)
    functions = Functions(fun, args if isinstance(args, tuple) else (args,), problem, fail_on)
    return solve(problem, functions, callback, known, workers, progress, options)
