"""The loop behind minimize, least_squares and pareto."""

import contextlib
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from ._functions import Functions
from ._known import KnownLike, read_known
from ._options import SHARED_KEYWORDS, translate
from ._problem import Problem
from ._raw import LARGEST_BATCH, JournalError
from ._result import ParetoResult, Result, Status, objective
from ._run import Run
from ._watch import Watcher
from ._workers import Serial, WorkersLike, choose

KEYWORDS = (*SHARED_KEYWORDS, "args", "callback", "workers", "fail_on", "progress")
CLOCK_LAG = 0.005  # seconds to wait for the engine's clock, which started a little later


def solve(
    problem: Problem,
    functions: Functions,
    callback: Callable[..., Any] | None,
    known: KnownLike,
    workers: WorkersLike,
    progress: bool,
    options: dict[str, Any],
) -> Result:
    options = translate(options, problem, KEYWORDS)
    cheap = options.get("cheap_constraints", False)
    known_points = read_known(known, problem, cheap, functions.vector)
    with (
        contextlib.closing(choose(workers, functions, options.get("asynchronous", False))) as evaluator,
        contextlib.closing(Watcher(callback, progress, options)) as watcher,
    ):
        options.setdefault("batch_size", min(evaluator.count, LARGEST_BATCH))
        run = Run(problem, known_points, options, functions.shared is not None, functions.vector)
        try:
            evaluator.oversee(lambda: _drive(run, evaluator, watcher, cheap), run.tell)
            run.engine.close()
            return _result(run)
        except BaseException as error:
            with contextlib.suppress(JournalError):  # the first error is the one to report
                run.engine.close()
            _attach(_result(run), error)
            raise


def _drive(run: Run, evaluator: Serial, watcher: Watcher, cheap_constraints: bool) -> None:
    # The loop is here, not in C, because ctypes swallows an exception that is raised in a callback.
    local = Serial(evaluator.functions)
    while True:
        # Only the ask with a pause ends the run within a batch.
        requests = run.ask(pause=watcher.active or "maxtime" in run.options)
        if requests and run.is_late():
            time.sleep(CLOCK_LAG)
        elif requests:
            free = [request for request in requests if cheap_constraints and not request.wants_f]
            (local if free else evaluator).evaluate(free or requests, time.time() + run.seconds_left(), run.tell)
        if watcher.active:
            watcher.update(run)
        if not requests and run.engine.status() != Status.RUNNING:
            return


def _result(run: Run) -> Result:
    result = run.engine.last_result()
    if result.status == Status.NOTHING_EVALUATED and run.failure:
        result["message"] += f" The last exception was {run.failure}."
    if "maxfev" not in run.options and result.nfev > run.options.get("maxiter", np.inf):
        result["message"] += " Unlike COBYLA's, this maxiter counts iterations; maxfev limits the evaluations."
    return result


def _attach(result: Result, error: BaseException) -> None:
    # Through __dict__, since an exception may be a frozen dataclass.
    vars(error)["fdfs_result"] = result
    note = f"fdfs: {_describe(result)}. This exception's fdfs_result holds the whole result."
    vars(error).setdefault("__notes__", []).append(note)


def _describe(result: Result) -> str:
    if isinstance(result, ParetoResult):
        return f"the front has {len(result.x)} points after {result.nfev} evaluations"
    best = np.array2string(result.x, separator=", ", floatmode="unique", threshold=20)
    values = f"f = {objective(result)} and maxcv = {result.maxcv:.3g}"
    return f"the best point in {result.nfev} evaluations has {values} at x = {best}"
