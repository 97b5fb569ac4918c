"""Calls the user's functions at one point, in whichever process that happens."""

import contextlib
import dataclasses
import functools
import math
import pickle
import time
import traceback
from collections.abc import Callable, Mapping
from typing import Any

import cloudpickle
import numpy as np

from ._arrays import Array, floats, number
from ._problem import Block, Problem
from ._raw import CONSTRAINTS, JACOBIAN, OBJECTIVE, OBJECTIVES, RESIDUALS, Vector

Task = tuple[Array, int, float]  # a point, the parts wanted there, and the time.time() after which not to begin
FAILED = object()
HUGE = 1e100  # the engine takes a value of this size for a failure


class Outcome:
    """What came back from a point. An exception travels in it, so that it cannot take finished work down with it."""

    def __init__(self, parts: int, pieces: list[Array | None]) -> None:
        self.parts = parts  # those that were finished
        self.f: float | Array = math.nan  # or the residuals, or the objectives
        self.pieces = pieces  # c or the Jacobian of each constraint; None if it failed or there is none
        self.failure = ""  # describes an exception that counted as a failure
        self.error: BaseException | None = None  # any other exception
        self.hint = ""  # a warning, for the calling process to give

    def has_failure(self) -> bool:
        return bool(self.failure) or (bool(self.parts & OBJECTIVE) and self.objective_failed())

    def drop_lone_failures(self, sizes: list[int | None]) -> None:
        """A lone failed value stands for all the components, so it says nothing of their number.

        Where there is just one, the engine judges it: an infinity on a side without a limit is no failure.
        """
        self.pieces = [
            None if size != 1 and piece is not None and piece.size == 1 and _is_failure(piece.item()) else piece
            for piece, size in zip(self.pieces, sizes, strict=True)
        ]

    def objective_failed(self) -> bool:
        return _is_failure(self.f if isinstance(self.f, float) else np.abs(self.f).max())

    def __getstate__(self) -> dict[str, Any]:
        """Keeps the traceback, which pickle drops, as a note."""
        if self.error is None:
            return vars(self)
        note = "In the worker:\n" + "".join(traceback.format_exception(self.error)).rstrip()
        return {**vars(self), "error": (_pickled(self.error), note)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if state["error"] is not None:
            pickled, note = state["error"]
            self.error = pickle.loads(pickled)
            vars(self.error)["__notes__"] = [note]


def _pickled(error: BaseException) -> bytes:
    """Names the class where it can be imported. One from a notebook came here by cloudpickle, and must go back so."""
    for dumps in (pickle.dumps, cloudpickle.dumps):
        with contextlib.suppress(Exception):
            pickled: bytes = dumps(error)
            pickle.loads(pickled)  # an exception that cannot be unpickled hangs a multiprocessing pool
            return pickled
    return pickle.dumps(RuntimeError(repr(error)))


class Functions:
    """The objective and the nonlinear constraints. It can be pickled if they can."""

    def __init__(
        self,
        fun: Callable[..., Any],
        args: tuple[Any, ...],
        problem: Problem,
        fail_on: Any,
        kwargs: Mapping[str, Any] | None = None,
        vector: Vector = "",
    ) -> None:
        if not callable(fun):
            raise TypeError(f"fun must be callable, not {fun!r:.200}")
        self.fail_on: tuple[type[Exception], ...] = tuple(fail_on) if isinstance(fail_on, tuple | list) else (fail_on,)
        if not all(isinstance(kind, type) and issubclass(kind, Exception) for kind in self.fail_on):
            raise TypeError(f"fail_on must be a subclass of Exception or a tuple of them, not {fail_on!r:.200}")
        blocks = problem.blocks
        shared = [index for index, block in enumerate(blocks) if block.fun is None]
        if len(shared) > 1:
            raise ValueError("give one fdfs.Limits, with arrays for limits, for all the values that fun returns")
        if any(block.jac is True for block in blocks):
            raise TypeError("outside a Solver, the jac of an fdfs.Limits must be a function")
        if kwargs:
            fun, blocks = functools.partial(fun, **kwargs), [_with_keywords(block, kwargs) for block in blocks]
        self.fun, self.args, self.blocks, self.vector = fun, args, blocks, vector
        self.shared = shared[0] if shared else None  # the constraint whose values fun returns
        self.labels = problem.labels

    def __call__(self, task: Task) -> Outcome:
        """Evaluates, and never raises."""
        x, wanted, deadline = task
        if self.shared is not None and wanted != JACOBIAN:
            wanted = OBJECTIVE | CONSTRAINTS
        outcome = Outcome(0, [None] * len(self.blocks))
        if time.time() > deadline:  # checked here, since a task may have waited in a queue of the user's
            return outcome
        try:
            if wanted & JACOBIAN:
                self._jacobians(x, outcome)
            if wanted & CONSTRAINTS:
                self._constraints(x, outcome)
            if wanted & OBJECTIVE:
                self._objective(x, outcome)
        except BaseException as error:
            outcome.error = error
        return outcome

    def lost(self, wanted: int, error: BaseException, began: bool) -> Outcome:
        """Stands in for an evaluation that an executor lost. One that never began is no fault of the point."""
        counts = began and isinstance(error, self.fail_on)
        outcome = Outcome(wanted if counts else 0, [None] * len(self.blocks))
        outcome.failure, outcome.error = repr(error), None if counts else error
        return outcome

    def _call(self, function: Callable[..., Any], x: Array, args: tuple[Any, ...], outcome: Outcome) -> Any:
        try:
            return function(self.labels.to_labels(x.copy()), *args)
        except self.fail_on as error:
            outcome.failure = repr(error)
            return FAILED

    def _constraints(self, x: Array, outcome: Outcome) -> None:
        for index, block in enumerate(self.blocks):
            if block.fun is not None:
                self._store(index, self._call(block.fun, x, block.args, outcome), outcome)
        if self.shared is None:
            outcome.parts = CONSTRAINTS

    def _store(self, index: int, value: Any, outcome: Outcome) -> None:
        what = f"the value of {self.blocks[index].name}"
        outcome.pieces[index] = None if value is FAILED else floats(value, what).ravel()
        outcome.hint = outcome.hint or self.blocks[index].sides.hint_for_truth_value(what, value)

    def _objective(self, x: Array, outcome: Outcome) -> None:
        value = self._call(self.fun, x, self.args, outcome)
        if self.shared is not None and value is not FAILED:
            if isinstance(value, tuple | list) and len(value) == 2:
                self._store(self.shared, value[1], outcome)
                value = value[0]
            elif not _is_lone_failure(value):
                raise TypeError(f"with an fdfs.Limits, fun must return the pair (f, c), not {value!r:.200}")
        elif isinstance(value, tuple) and len(value) == 2 and (not self.vector or np.size(value[0]) > 1):
            raise TypeError(
                f"fun returned a pair, {value!r:.200}. If that is (f, c), put an fdfs.Limits in constraints"
            )
        if value is not FAILED:
            outcome.f = READERS[self.vector](value)
        outcome.parts |= OBJECTIVE if self.shared is None else OBJECTIVE | CONSTRAINTS

    def _jacobians(self, x: Array, outcome: Outcome) -> None:
        for index, block in enumerate(self.blocks):
            if not callable(block.jac):
                continue
            what = f"the Jacobian of {block.name}"
            value = self._call(block.jac, x, block.args if block.fun else self.args, outcome)
            rows = None if value is FAILED else floats(value, what)
            if rows is None or _is_lone_failure(rows):
                continue
            if rows.size % x.size or (rows.ndim > 1 and rows.shape[-1] != x.size and rows.shape != (x.size, 1)):
                raise ValueError(f"{what} has the shape {rows.shape}; expected a column for each of {x.size} variables")
            outcome.pieces[index] = rows.reshape(-1, x.size)
        outcome.parts = JACOBIAN


def _with_keywords(block: Block, kwargs: Mapping[str, Any]) -> Block:
    """The Jacobian of an fdfs.Limits takes the arguments of fun."""
    if block.fun or not callable(block.jac):
        return block
    return dataclasses.replace(block, jac=functools.partial(block.jac, **kwargs))


def _residuals(value: Any) -> Array:
    residuals = floats(value, "the value of fun").ravel()
    if residuals.size == 0:
        raise ValueError("fun gave no residuals; return NaN for a simulation that failed")
    return residuals


def _objectives(value: Any) -> Array:
    objectives = floats(value, "the value of fun").ravel()
    if objectives.size < 2 and not _is_lone_failure(objectives):
        raise ValueError(
            f"fun gave {value!r:.200}, but a front needs two objectives or more; for one, call minimize. With an "
            "fdfs.Limits, return the pair (objectives, c)"
        )
    return objectives


READERS: dict[Vector, Callable[[Any], float | Array]] = {
    "": functools.partial(number, what="the value of fun"),
    RESIDUALS: _residuals,
    OBJECTIVES: _objectives,
}


def _is_failure(value: float) -> bool:
    return not abs(value) < HUGE


def _is_lone_failure(value: Any) -> bool:
    try:
        return _is_failure(number(value, "the value"))
    except (TypeError, ValueError):
        return False
