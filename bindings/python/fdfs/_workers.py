"""Evaluates requests: in this process, through a map, or on an executor."""

import contextlib
import math
import os
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from numbers import Integral
from pickle import PickleError
from queue import SimpleQueue
from typing import Any, Protocol, TypeAlias, runtime_checkable

from ._engine import Request
from ._functions import Functions, Outcome, Task
from ._processes import Processes
from ._warn import warn

Tell: TypeAlias = Callable[[Request, Outcome], None]
Map: TypeAlias = Callable[[Any, Any], Iterable[Any]]

# An executor raises these for a task that it could not deliver. One that breaks fails all its tasks, begun or not.
NEVER_RAN = (PickleError, AttributeError, TypeError, ImportError, CancelledError, BrokenExecutor)


@runtime_checkable
class DaskClient(Protocol):
    def get_executor(self) -> Executor: ...
    def nthreads(self) -> Any: ...


WorkersLike: TypeAlias = int | Map | Executor | DaskClient | None


class Serial:
    """Evaluates one point after another. The others follow its interface."""

    count = 1  # the default batch size

    def __init__(self, functions: Functions, asynchronous: bool = False) -> None:
        self.functions, self.asynchronous = functions, asynchronous

    def evaluate(self, requests: list[Request], deadline: float, tell: Tell) -> None:
        """Tells each outcome as soon as it arrives, and raises the first exception. None begins after the deadline.

        In an asynchronous run it returns after the first outcome, for the caller to ask again.
        """
        for request, task in _tasks(requests[:1] if self.asynchronous else requests, deadline):
            outcome = self.functions(task)
            tell(request, outcome)
            if outcome.error is not None:
                raise outcome.error

    def oversee(self, drive: Callable[[], None], tell: Tell) -> None:
        """Runs the loop that calls `evaluate`, and takes care of the points in flight however that ends."""
        drive()

    def close(self) -> None:
        """Releases what was started here; the user's own pools stay open."""


class Mapped(Serial):
    """Evaluates through a callable like map."""

    def __init__(self, functions: Functions, map_like: Map) -> None:
        self.functions, self.map, self.count = functions, map_like, _cores()

    def evaluate(self, requests: list[Request], deadline: float, tell: Tell) -> None:
        errors: list[BaseException] = []
        tasks = [task for _, task in _tasks(requests, deadline)]
        outcomes = self.map(_Numbered(self.functions), list(enumerate(tasks)))
        told = 0
        for index, outcome in outcomes:
            told += 1
            _deliver(tell, requests[index], outcome, errors)
        if errors:
            raise errors[0]
        if told != len(requests):
            raise ValueError(f"workers gave {told} results for {len(requests)} points; it must work like map")


class _Numbered:
    """Labels each outcome, so that a map may give them in any order."""

    def __init__(self, functions: Functions) -> None:
        self.functions = functions

    def __call__(self, numbered: tuple[int, Task]) -> tuple[int, Outcome]:
        return numbered[0], self.functions(numbered[1])


class Pool(Protocol):
    def has_room(self, running: int) -> bool: ...
    def submit(self, task: Task) -> Future[Outcome]: ...
    def lost(self, future: Future[Outcome], wanted: int, error: Exception) -> Outcome: ...
    def abandon(self, futures: Iterable[Future[Outcome]]) -> None: ...
    def close(self) -> None: ...


class Borrowed:
    """The user's executor as a Pool."""

    def __init__(self, functions: Functions, executor: Executor) -> None:
        self.functions, self.executor = functions, executor

    def has_room(self, running: int) -> bool:
        return True

    def submit(self, task: Task) -> Future[Outcome]:
        return self.executor.submit(self.functions, task)

    def lost(self, future: Future[Outcome], wanted: int, error: Exception) -> Outcome:
        if future.cancelled():
            error = CancelledError("the executor cancelled an evaluation, as it does when it is shut down")
        return self.functions.lost(wanted, error, began=not isinstance(error, NEVER_RAN))

    def abandon(self, futures: Iterable[Future[Outcome]]) -> None:
        for future in futures:
            future.cancel()

    def close(self) -> None:
        pass


class Pooled(Serial):
    """Evaluates through futures. When the run ends it waits for the points in flight, which are paid for."""

    def __init__(self, functions: Functions, pool: Pool, count: int, asynchronous: bool) -> None:
        self.functions, self.pool, self.count, self.asynchronous = functions, pool, count, asynchronous
        self.running: dict[Future[Outcome], Request] = {}
        # concurrent.futures.wait would never hear of a future that the executor's shutdown has cancelled.
        self.ended: SimpleQueue[Future[Outcome]] = SimpleQueue()
        self.errors: list[BaseException] = []

    def evaluate(self, requests: list[Request], deadline: float, tell: Tell) -> None:
        # A point is known by its x: the engine that asked for it may have given way to another.
        begun = {request.x.tobytes() for request in self.running.values()}
        waiting = [(r, task) for r, task in _tasks(requests, deadline)[::-1] if r.x.tobytes() not in begun]
        while (self.running or waiting) and not self.errors:
            if waiting and self.pool.has_room(len(self.running)):
                self._submit(*waiting.pop())
                continue
            self._collect(tell)
            if self.asynchronous and self.ended.empty():
                break
        if self.errors:
            self._drain(tell)

    def oversee(self, drive: Callable[[], None], tell: Tell) -> None:
        try:
            try:
                drive()
            except Exception as error:
                self.errors.append(error)
            self._drain(tell)
        except BaseException:
            self._abandon(tell)
            raise

    def _submit(self, request: Request, task: Task) -> None:
        try:
            future = self.pool.submit(task)
        except Exception as error:
            self.errors.append(error)
        else:
            self.running[future] = request
            future.add_done_callback(self.ended.put)

    def _collect(self, tell: Tell) -> None:
        """Waits for the next evaluation to end."""
        future = self.ended.get()
        outcome = self._outcome(future, self.running[future])
        _deliver(tell, self.running.pop(future), outcome, self.errors)

    def _drain(self, tell: Tell) -> None:
        """Waits for the points in flight, and then raises the first exception."""
        while self.running:
            self._collect(tell)
        if self.errors:
            raise self.errors[0]

    def _abandon(self, tell: Tell) -> None:
        """After Ctrl-C: keeps what has finished, and waits for nothing else."""
        self.pool.abandon(self.running)
        for future, request in self.running.items():
            # Ctrl-C also kills the programs that the evaluations run, so a failure now proves nothing.
            if future.done() and not (future.cancelled() or future.exception() or future.result().has_failure()):
                with contextlib.suppress(Exception):
                    tell(request, future.result())

    def _outcome(self, future: Future[Outcome], request: Request) -> Outcome:
        try:
            return future.result()
        except Exception as error:  # the worker died, or the task could not travel
            return self.pool.lost(future, request._parts, error)

    def close(self) -> None:
        self.pool.close()


def _tasks(requests: list[Request], deadline: float) -> list[tuple[Request, Task]]:
    """The first has no deadline, so that a run goes on even where a worker's clock is far ahead."""
    return [(r, (r.x, r._parts, deadline if index else math.inf)) for index, r in enumerate(requests)]


def _deliver(tell: Tell, request: Request, outcome: Outcome, errors: list[BaseException]) -> None:
    """Tells an outcome, and puts off any exception but Ctrl-C until the rest of the batch is in."""
    if outcome.error is not None:
        errors.append(outcome.error)
    try:
        tell(request, outcome)
    except Exception as error:
        errors.append(error)
    if isinstance(outcome.error, KeyboardInterrupt):
        raise outcome.error


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def choose(workers: Any, functions: Functions, asynchronous: bool) -> Serial:
    """Gives the evaluator for the argument `workers`. It starts no process before its first batch."""
    if workers is None:
        return Serial(functions, asynchronous)
    if isinstance(workers, Integral):
        count = _cores() if workers == -1 else int(workers)
        if count < 1:
            raise ValueError(f"workers is {workers}; it must be positive, or -1 for all cores")
        if count == 1:
            return Serial(functions, asynchronous)
        return Pooled(functions, Processes(functions, count), count, asynchronous)
    if isinstance(workers, Executor):
        count = getattr(workers, "_max_workers", None) or _cores()
        return Pooled(functions, Borrowed(functions, workers), count, asynchronous)
    if isinstance(workers, DaskClient):
        count = sum(workers.nthreads().values()) or _cores()
        return Pooled(functions, Borrowed(functions, workers.get_executor()), count, asynchronous)
    if callable(workers):
        if asynchronous:
            warn("A map waits for all of its points, so asynchronous gains nothing. Give a number or an Executor.")
        return Mapped(functions, workers)
    raise TypeError(
        f"workers must be a number, a callable like map, an Executor or a Dask client, not {workers!r:.200}"
    )
