"""The ask/tell interface."""

import math
from collections.abc import Iterable
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import LinearConstraint

from ._arrays import Array, floats, number
from ._engine import Engine, Request
from ._known import KnownLike, read_known
from ._names import NamesLike
from ._options import SHARED_KEYWORDS, translate, unpacks_options
from ._problem import BoundsLike, Limits, Problem, Sides
from ._raw import OBJECTIVES, RESIDUALS, Vector
from ._result import Result, Status
from ._variables import PerVariable, StartLike, Variables
from ._warn import warn


class Solver:
    """Hands out points and takes their values, for callers that run the evaluations themselves.

    Any thread may call any method. As a context manager, it closes itself at the end.

    Parameters
    ----------
    x0, bounds, known, names, choices, values, conditions, **options
        As in `minimize`. With ``batch_size=k``, `ask` gives up to k points at once. With ``asynchronous=True``
        too, it replaces each as soon as it is told.
    constraints : LinearConstraint or Limits, or a sequence of them
        The c that `tell` takes has a value for each component of each `Limits`, in order.
    residuals : int
        The number of residuals, for least squares. `tell` then takes them as f, and `result` gives a
        `LeastSquaresResult`.
    objectives : int
        The number of objectives, for a front as in `pareto`. `tell` then takes them as f, and `result` gives a
        `ParetoResult`.

    Examples
    --------
    >>> import fdfs
    >>> with fdfs.Solver([2.0, 2.0], constraints=fdfs.Limits(upper=2.0)) as solver:
    ...     while requests := solver.ask():
    ...         for request in requests:
    ...             solver.tell(request, f=request.x.sum(), c=request.x @ request.x)
    >>> solver.result().x.round(3)
    array([-1., -1.])
    """

    @unpacks_options
    def __init__(
        self,
        x0: StartLike,
        *,
        bounds: BoundsLike = None,
        constraints: LinearConstraint | Limits | Iterable[LinearConstraint | Limits] | None = (),
        known: KnownLike = None,
        names: NamesLike = None,
        choices: PerVariable = None,
        values: PerVariable = None,
        conditions: PerVariable = None,
        residuals: int | None = None,
        objectives: int | None = None,
        **options: Any,
    ) -> None:
        vector, k = _read_vector(residuals, objectives)
        problem = Problem(Variables(x0, names, choices, values, conditions), bounds, constraints)
        for block in problem.blocks:
            if block.fun or callable(block.jac):
                raise TypeError(f"{block.name} has a function, which a Solver never calls; give an fdfs.Limits without")
        options = translate(options, problem, (*SHARED_KEYWORDS, "residuals", "objectives"))
        sides, cheap = Sides.join(block.sides for block in problem.blocks), options.get("cheap_constraints", False)
        combined = not (cheap or sides.keep.any())
        known_points = read_known(known, problem, cheap, vector)
        self._engine = Engine(problem, sides, vector, k, known_points, options, combined)
        self._display = options.get("disp", False)

    def ask(self) -> list[Request]:
        """Gives the requests of the current batch that have not been told; an empty list when the run has ended.

        Asking again gives the same requests. The next batch comes when all of this one have been told. With
        ``asynchronous``, new requests join the open ones after each `tell`; their ids say which are new.
        """
        requests = self._engine.ask()
        for request in requests:
            request.x = self._engine.labels.to_labels(request.x)
        if self._display:
            print(self._engine.log(), end="", flush=True)
        return requests

    def tell(
        self,
        request: Request,
        f: ArrayLike | None = None,
        c: ArrayLike | None = None,
        jacobian: ArrayLike | None = None,
    ) -> None:
        """Answers a request, in any order within its batch. The values are in the journal when this returns.

        Give what the request wants; the rest is ignored. NaN marks a value that failed, and a single NaN may stand for
        all of f, of c or of the Jacobian. After a ValueError or a TypeError the request is still open.

        Parameters
        ----------
        request : Request
            As `ask` gave it. It is still taken after the run has been stopped.
        f : float, or array_like of shape (k,)
            The objective, the residuals, or the objectives.
        c : array_like, shape (m,)
            The nonlinear constraints.
        jacobian : array_like, shape (m, n)
            Their gradients. A row that holds a NaN is estimated.
        """
        if not isinstance(request, Request):
            raise TypeError(
                f"tell takes a request that ask gave, not {request!r:.200}: call tell(request, f(request.x)). "
                "Points of your own go in known="
            )
        m, n = self._engine.m, self._engine.n
        objective, values = self._objective(f) if request.wants_f else math.nan, np.empty(0)
        if request.wants_jacobian:
            values = _shaped(jacobian, (m, n), "jacobian")
        elif request.wants_c and m:
            values = _shaped(c, (m,), "c")
        self._engine.tell(request, request._parts, objective, values)
        if request.wants_c and (hint := self._engine.sides.hint_for_truth_value("c", c)):
            warn(hint)

    def _objective(self, f: Any) -> float | Array:
        vector, k = self._engine.vector, self._engine.k
        return _shaped(floats(f, "f").ravel(), (k,), f"the vector of {vector}") if k else number(f, "f")

    @property
    def status(self) -> Status:
        """How the run ended, or `Status.RUNNING`."""
        return self._engine.status()

    def result(self) -> Result:
        """Gives the result so far, at any moment."""
        return self._engine.result()

    def stop(self) -> None:
        """Has the next `ask` end the run as `Status.STOPPED`."""
        self._engine.stop()

    def close(self) -> None:
        """Ends a run that is still going as `Status.STOPPED`, and closes the journal. The result stays readable."""
        self._engine.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise TypeError("a Solver cannot be copied or pickled; resume from a journal, or pass its result as known")


def _read_vector(residuals: Any, objectives: Any) -> tuple[Vector, int]:
    if residuals is not None and objectives is not None:
        raise ValueError("give residuals or objectives, but not both: a fit has one objective")
    if objectives is not None:
        return OBJECTIVES, _count(OBJECTIVES, objectives, least=2)
    return ("", 0) if residuals is None else (RESIDUALS, _count(RESIDUALS, residuals, least=1))


def _count(name: str, given: Any, least: int) -> int:
    if isinstance(given, bool) or not isinstance(given, int | np.integer):
        raise TypeError(f"{name} must be their number, not {given!r:.200}")
    if given < least:
        raise ValueError(f"{name} is {given}; it must be at least {least}")
    return int(given)


def _shaped(given: Any, shape: tuple[int, ...], name: str) -> Array:
    values = floats(given, name)
    if values.size == 1 and np.isnan(values).all():
        return np.full(shape, np.nan)
    if values.squeeze().shape != tuple(length for length in shape if length != 1):
        raise ValueError(f"{name} has the shape {values.shape}; expected {shape}")
    return values
