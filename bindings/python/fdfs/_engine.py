"""One solver of the library, with arrays in place of pointers.

Arrays go in as plain addresses or bytes. Given `array.ctypes`, ctypes runs Python code to convert it, and would turn a
Ctrl-C at that moment into an ArgumentError.
"""

import contextlib
import os
import weakref
from collections.abc import Callable
from ctypes import byref, c_char_p, c_double, c_int32, c_int64, c_uint64
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import OptimizeResult

from ._arrays import Array
from ._known import Known
from ._names import by_kind
from ._packing import Packed
from ._problem import Problem, Sides
from ._raw import (
    CONSTRAINTS,
    JACOBIAN,
    LARGEST_SIZE,
    OBJECTIVE,
    OBJECTIVES,
    RESIDUALS,
    Vector,
    decode,
    library,
    step_name,
)
from ._result import History, Iteration, LeastSquaresResult, ParetoResult, Result, Status

# The engine's name for each count in a result.
COUNTS = {
    "nfev": "evaluations",
    "nit": "iterations",
    "failures": "failures",
    "objective_calls": "objective_calls",
    "constraint_calls": "constraint_calls",
    "jacobian_calls": "jacobian_calls",
}


@dataclass(slots=True, eq=False)
class Request:
    """A point at which a `Solver` wants values. It can be pickled and sent to another process.

    Attributes
    ----------
    id : int
        Names the request. No two requests of a run share one.
    x : ndarray
        The point.
    """

    id: int
    x: Array
    _parts: int
    _solver: int = 0  # the handle of the engine that asked

    @property
    def wants_f(self) -> bool:
        """Whether f is wanted. It is, unless cheap or kept-feasible constraints or the Jacobian are asked for alone."""
        return bool(self._parts & OBJECTIVE)

    @property
    def wants_c(self) -> bool:
        """Whether the nonlinear constraints are wanted."""
        return bool(self._parts & CONSTRAINTS)

    @property
    def wants_jacobian(self) -> bool:
        """Whether their Jacobian is wanted. It always comes alone."""
        return bool(self._parts & JACOBIAN)


class Engine:
    """Owns a handle. It shares no buffer between calls, so any thread may use it."""

    def __init__(
        self,
        problem: Problem,
        sides: Sides,
        vector: Vector,
        k: int,
        known: Known | None,
        options: dict[str, Any],
        combined: bool,
    ) -> None:
        self.library = lib = library()
        self.vector, self.k = vector, k  # the number of residuals or objectives, or 0 if f is one number
        self.n, self.m, self.rows, self.sides = problem.x0.size, sides.lower.size, len(problem.matrix), sides
        self.bounds, self.names, self.labels = problem.bounds, problem.names, problem.labels
        if known and known.c.shape[1] != self.m:
            raise ValueError(f"known has {known.c.shape[1]} constraint values a point; the problem has {self.m}")
        created = c_uint64()
        lib.fdfs_create(self.n, problem.x0.ctypes.data, byref(created))
        self.handle = created.value
        self._destroy = weakref.finalize(self, _destroy, self.handle)
        self._destroy.atexit = False
        self._last: tuple[Result, Packed] | None = None
        try:
            self._start(problem, known, options, combined)
        except BaseException:
            self._destroy()  # a traceback would keep the handle, and with it the journal's lock
            raise

    def _start(self, problem: Problem, known: Known | None, options: dict[str, Any], combined: bool) -> None:
        lib, handle, sides = self.library, self.handle, self.sides
        lib.fdfs_set_bounds(handle, problem.bounds.lower.ctypes.data, problem.bounds.upper.ctypes.data)
        lib.fdfs_set_linear(
            handle, self.rows, problem.matrix.ctypes.data, *(side.ctypes.data for side in problem.linear)
        )
        lib.fdfs_set_nonlinear(handle, self.m, *(side.ctypes.data for side in sides))
        if self.vector:
            getattr(lib, f"fdfs_set_{self.vector}")(handle, min(self.k, LARGEST_SIZE))
        for index, values in problem.variables.values.items():
            lib.fdfs_set_values(handle, index, values.size, values.tobytes())
        for index, choice, values in problem.variables.conditions:
            lib.fdfs_set_condition(handle, index, choice, values.size, values.tobytes())
        if known:
            f = known.values(self.vector, self.k)
            lib.fdfs_set_known(handle, len(f), known.x.tobytes(), f.tobytes(), known.c.tobytes())
        for kind, names in by_kind(problem.names).items():
            texts = (c_char_p * len(names))(*(name.encode() for name in names))
            lib.fdfs_set_names(handle, kind.encode(), len(names), texts)
        for name, value in options.items():
            if isinstance(value, str):
                lib.fdfs_set_option_text(handle, name.encode(), os.fsencode(value))
            else:
                values = np.array(value, np.float64)
                lib.fdfs_set_option_vector(handle, name.encode(), values.size, values.ctypes.data)
        if journal := options.get("journal"):
            self.labels.check_journal(journal)
        lib.fdfs_start(handle, combined, self.m > 0 and any(block.jac for block in problem.blocks))
        if journal:
            self.labels.note_beside(journal)
        self.capacity = size = int(options.get("batch_size", 1))
        self.buffer_types = c_int64 * size, c_int32 * size, c_double * (size * self.n)

    def ask(self, pause: bool = False) -> list[Request]:
        """Gives the open requests: none at the end of the run or, with pause, of an iteration."""
        id_type, part_type, point_type = self.buffer_types
        ids, parts, n = id_type(), part_type(), self.n
        buffer: Any = point_type()
        count = self.library.fdfs_ask(self.handle, pause, self.capacity, ids, parts, buffer)
        points = np.frombuffer(buffer, np.float64).reshape(-1, n)
        return [Request(ids[i], points[i], parts[i], self.handle) for i in range(count)]

    def tell(self, request: Request, parts: int, f: float | Array, values: Array) -> None:
        """Answers some parts of a request. `values` holds c or the Jacobian, which never come together."""
        # The library cannot see the length of an array, so this is all that keeps it from reading past the end.
        size = self.m * (self.n if parts & JACOBIAN else parts & CONSTRAINTS != 0)
        if values.size < size:
            raise ValueError(f"expected {size} values, not {values.size}")
        data = values.tobytes()
        if self.k:
            tell, numbers = getattr(self.library, f"fdfs_tell_{self.vector}"), np.asarray(f)
            tell(self.handle, request.id, parts, numbers.size, numbers.tobytes(), data, data)
        else:
            self.library.fdfs_tell(self.handle, request.id, parts, f, data, data)

    def stop(self) -> None:
        self.library.fdfs_stop(self.handle)

    def close(self) -> None:
        if self._destroy.alive:
            self.library.fdfs_close(self.handle)

    def status(self) -> Status:
        status = c_int32()
        self.library.fdfs_status(self.handle, byref(status))
        return Status(status.value)

    def log(self) -> str:
        """Gives the lines of disp's table that have not been fetched yet."""
        return self._text(self.library.fdfs_log)

    def statistic(self, name: str) -> float:
        value = c_double()
        self.library.fdfs_statistic(self.handle, name.encode(), byref(value))
        return value.value

    def iterations(self, first: int) -> list[Iteration]:
        """Gives the records from this index on."""
        nfev, best, kind = c_int32(), c_int32(), c_int32()
        f, violation, size = c_double(), c_double(), c_double()
        outputs = [byref(field) for field in (nfev, best, f, violation, size, kind)]
        records: list[Iteration] = []
        while self.library.fdfs_iteration(self.handle, index := first + len(records), *outputs):
            name, frame = step_name(kind.value), self._indexes(self.library.fdfs_frame, index)
            figures = nfev.value, best.value, f.value, violation.value, size.value
            records.append(Iteration(*figures, name, frame, self.library.fdfs_descent(self.handle, index)))
        return records

    def _x(self, first: int, count: int) -> Array:
        """Gives that of these rows of the history."""
        rows = np.empty((count, self.n))
        self.library.fdfs_history(self.handle, first, count, rows.ctypes.data, None, None, None)
        return rows

    def _values(self, first: int, count: int) -> tuple[Array, Array, Array]:
        """Gives their f or objectives, their c, and their violation."""
        f, c, violation = arrays = np.empty(count), np.empty((count, self.m)), np.empty(count)
        self.library.fdfs_history(self.handle, first, count, None, *(array.ctypes.data for array in arrays))
        return self._vectors(first, count) if self.vector == OBJECTIVES else f, c, violation

    def _vectors(self, first: int, count: int) -> Array:
        """Gives their residuals or objectives."""
        rows = np.empty((count, self.k))
        getattr(self.library, f"fdfs_history_{self.vector}")(self.handle, first, count, rows.ctypes.data)
        return rows

    def point(self, row: int) -> OptimizeResult:
        """Gives a row of the history, with the names that a result has for its values."""
        x, (f, c, violation) = self.labels.to_labels(self._x(row, 1)), self._values(row, 1)
        fit = {"fun": self._vectors(row, 1)[0], "cost": f.item() / 2} if self.vector == RESIDUALS else {}
        return OptimizeResult(**{"x": x[0], "fun": f.item(), **fit, "constr": c[0], "maxcv": violation.item()})

    def front_size(self) -> int:
        return int(self.library.fdfs_front(self.handle, 0, None))

    def front(self, rows: tuple[int, ...] | None = None) -> OptimizeResult:
        """Gives these rows of the history, by default those of the front so far, with the names of a result."""
        if rows is None:
            rows = self._indexes(self.library.fdfs_front)
        points = [(self._x(row, 1), *self._values(row, 1)) for row in rows]
        empty = self._x(0, 0), *self._values(0, 0)
        x, f, c, violation = map(np.concatenate, zip(empty, *points, strict=True))
        return OptimizeResult(**{"fun": f, "x": self.labels.to_labels(x), "constr": c, "maxcv": violation})

    def result(self) -> Result:
        return self._unpacked(*self._packed_result())

    def last_result(self) -> Result:
        """Destroys a closed solver before it unpacks the points, which are thus never in memory twice.

        It can be repeated, as after a Ctrl-C.
        """
        self._last = self._last or self._packed_result()
        self._destroy()
        return self._unpacked(*self._last)

    def _unpacked(self, result: Result, points: Packed) -> Result:
        history = result.history
        points.unpack(history.x)
        return type(result)(**{**result, "history": replace(history, x=self.labels.to_labels(history.x))})

    def _packed_result(self) -> tuple[Result, Packed]:
        """The x of the result's history is yet to be written, and until then takes no memory."""
        # Read the indexes first: the history only grows, so they stay valid if another thread tells.
        front = self._indexes(self.library.fdfs_front)
        result = self._front_summary(front) if self.vector == OBJECTIVES else self._summary()
        in_filter, iterations = self._indexes(self.library.fdfs_filter), tuple(self.iterations(0))
        count = self.library.fdfs_history(self.handle, 0, 0, None, None, None, None)
        x, (f, c, violation) = np.empty((count, self.n)), self._values(0, count)
        lower, upper = self.sides.lower.copy(), self.sides.upper.copy()
        residuals = self._vectors(0, count) if self.vector == RESIDUALS else None
        result["history"] = History(
            x, f, violation, c, lower, upper, in_filter, iterations, residuals, self.names, front
        )
        return result, Packed(count, self._x)

    def _ending(self) -> dict[str, Any]:
        success = self.library.fdfs_best(self.handle, None, None, None, None)
        return {"message": self._text(self.library.fdfs_message), "success": bool(success), "status": self.status()}

    def _counts(self) -> dict[str, int]:
        return {field: int(self.statistic(name)) for field, name in COUNTS.items()}

    def _front_summary(self, rows: tuple[int, ...]) -> Result:
        return ParetoResult(**self._ending(), **self.front(rows), **self._counts())

    def _summary(self) -> Result:
        ending, is_fit = self._ending(), self.vector == RESIDUALS
        x, f, c, violation = np.empty(self.n), c_double(), np.empty(self.m), c_double()
        self.library.fdfs_best(self.handle, x.ctypes.data, byref(f), c.ctypes.data, byref(violation))
        multipliers = np.empty(self.n + self.rows + self.m)
        active = np.empty(multipliers.size, np.int32)
        self.library.fdfs_multipliers(self.handle, active.ctypes.data, multipliers.ctypes.data)
        return (LeastSquaresResult if is_fit else Result)(
            **{
                **ending,
                "fun": f.value,
                "x": self.labels.to_labels(x),
                **(self._fit(x, f.value, active != 0) if is_fit else {}),
                "constr": c,
                "maxcv": violation.value,
                **self._counts(),
                "noise": self.statistic("noise"),
                "fun_estimate": self.statistic("f_estimate"),
                "fun_stderr": self.statistic("f_stderr"),
                "solutions": [self.point(row) for row in self._indexes(self.library.fdfs_solutions)],
                "active": self._by_kind(active != 0),
                "multipliers": self._by_kind(multipliers),
            }
        )

    def _fit(self, x: Array, f: float, active: NDArray[np.bool_]) -> dict[str, Any]:
        n, k = self.n, self.k
        arrays = {"fun": np.empty(k), "jac": np.empty((k, n)), "covariance": np.empty((n, n)), "stderr": np.empty(n)}
        undetermined = np.empty(n, np.int32)
        dof = self.library.fdfs_fit(self.handle, *(a.ctypes.data for a in arrays.values()), undetermined.ctypes.data)
        slopes = self._slopes(x, arrays["fun"], arrays["jac"], active)
        return {"cost": f / 2, **arrays, "undetermined": undetermined != 0, "dof": dof, **slopes, "njev": 0}

    @np.errstate(all="ignore")  # a host that has NumPy raise must not lose its result to an underflow
    def _slopes(self, x: Array, residuals: Array, jacobian: Array, active: NDArray[np.bool_]) -> dict[str, Any]:
        """Restates a fit in the fields that SciPy's users read."""
        lower, upper, _ = self.bounds
        side = np.where(x - lower <= upper - x, -1, 1) * active[: self.n]
        gradient = jacobian.T @ residuals
        free = (lower < upper) & ~(side * gradient < 0)
        optimality = np.nan if active[self.n :].any() else np.abs(gradient[free]).max(initial=0)
        return {"grad": gradient, "optimality": float(optimality), "active_mask": side}

    def _by_kind(self, entries: NDArray[Any]) -> OptimizeResult:
        n, end = self.n, self.n + self.rows
        kinds = {"bounds": entries[:n], "linear": entries[n:end], "nonlinear": entries[end:]}
        return OptimizeResult(**kinds)

    def _text(self, function: Callable[..., int]) -> str:
        text = c_char_p()
        function(self.handle, byref(text))
        return decode(text)

    def _indexes(self, function: Callable[..., int], *arguments: int) -> tuple[int, ...]:
        capacity = function(self.handle, *arguments, 0, None)
        if not capacity:
            return ()
        indexes = (c_int32 * capacity)()
        return tuple(indexes[: function(self.handle, *arguments, capacity, indexes)])


def _destroy(handle: int) -> None:
    # Nobody is left to tell: a forked child does not own the handle, and close has reported on the journal.
    with contextlib.suppress(RuntimeError, OSError):
        library().fdfs_destroy(handle)
