"""The solver's own time where it is most likely to be slow, and how soon it can be stopped there."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from bench import cutest, fronts, page, scalable
from bench.case import Case
from bench.meter import Meter, Run
from bench.runner import NO_ANSWER, Job, require_sound, run_alone, run_cached
from bench.scaling import cells, spans
from bench.solvers import FDFS, fdfs_with
from bench.suites import borrowed
from bench.view import Answer

SECONDS = 30
DELAY_SECONDS = 4
# The local minimum that the standard start leads to, at every size from 10 on. The global one is 0.
LUKVLE1 = {"f_ref": 6.2324586}


def integers(n: int = 100) -> dict[str, str]:
    cases = {"continuous": scalable.counts(n, whole=False), "integer": scalable.counts(n, whole=True)}
    return {"corner-integers": _times("variables", cases, f"integers {n}")}


def constraints(counts: Sequence[int] = (100, 1000, 10_000)) -> dict[str, str]:
    return {"corner-constraints": _times("constraints", {f"{m:,}": scalable.balls(10, m) for m in counts}, "balls")}


def known(counts: Sequence[int] = (1000, 10_000, 100_000)) -> dict[str, str]:
    return {"corner-known": _times("known points", {f"{count:,}": _with_known(count) for count in counts}, "known")}


def _with_known(count: int) -> Case:
    case = scalable.dense(10)
    x = case.x0 + np.random.default_rng(count).uniform(-2, 2, (count, case.x0.size))
    f, ub, _ = zip(*map(case.truth, x), strict=True)
    return replace(case, name=f"{count} known").with_options(known=(x, np.array(f), np.array(ub)))


def _times(label: str, cases: dict[str, Case], group: str) -> str:
    runs = run_cached([Job(FDFS, f"{group} {name}", case, SECONDS) for name, case in cases.items()])
    rows = [[name, run.evaluations, *cells(run), _seconds(run)] for name, run in zip(cases, runs, strict=True)]
    return page.table([label, "to stop", "cost", "ms", "MB", "seconds in all"], rows)


def _seconds(run: Run) -> str:
    return f"{run.usage[-1].seconds:.2f}" if run.usage else ""


def cliff(sizes: Sequence[int] = (150, 151)) -> dict[str, str]:
    """Each run ends at its target."""
    problems: dict[str, Callable[[int], Case]] = {
        "LUKVLE1": lambda n: cutest.published("LUKVLE1", LUKVLE1, n),
        "fit to 2n residuals": lambda n: scalable.fit(n, 2 * n),
        "integers": lambda n: scalable.counts(n, whole=True),
    }
    cases = [(label, problem(n).until_solved()) for label, problem in problems.items() for n in sizes]
    runs = run_cached([Job(FDFS, f"cliff {case.x0.size}", case, 4 * SECONDS) for _, case in cases])
    rows = [[label, run.n, *cells(run)] for (label, _), run in zip(cases, runs, strict=True)]
    return {"cliff": page.table(["problem", "n", "cost", "ms", "MB"], rows)}


def global_length(evaluations_per_dimension: int = 1000) -> dict[str, str]:
    case = replace(borrowed("rugged/bbob/15/10/1"), evaluations_per_dimension=evaluations_per_dimension)
    return {"global-length": _by_tenth(case, "global length")}


def front_length(evaluations_per_dimension: int = 1000) -> dict[str, str]:
    case = replace(fronts.published("pymoo/dtlz2/9"), evaluations_per_dimension=evaluations_per_dimension)
    return {"front-length": _by_tenth(case, "front length")}


def _by_tenth(case: Case, group: str) -> str:
    (run,) = run_cached([Job(FDFS, f"{group} {case.budget}", case, 20 * SECONDS)])
    return page.table(["evaluations", "ms", "MB"], spans(run), labels=0)


def stops(moments: Sequence[float] = (0.3, 1.0)) -> dict[str, str]:
    cases = {
        "150 variables, 100 constraints": scalable.chain(150, 100),
        "5000 variables, 100 constraints": scalable.chain(5000, 100),
        "100 integers": scalable.counts(100, whole=True),
        "10,000 constraints": scalable.balls(10, 10_000),
        "100,000 known points": _with_known(100_000),
        "a global search": replace(borrowed("rugged/bbob/15/10/1"), evaluations_per_dimension=10_000),
        "three objectives": replace(fronts.published("pymoo/dtlz2/9"), evaluations_per_dimension=10_000),
    }
    rows = [[label, *(delay(case, moments, by_signal) for by_signal in (False, True))] for label, case in cases.items()]
    return {"stops": page.table(["problem", "`maxtime`", "Ctrl-C"], rows)}


def delay(case: Case, moments: Sequence[float], by_signal: bool) -> str:
    """The most seconds by which a run outlasts its stop. That depends on the step in which the stop falls."""
    delays = []
    for moment in moments:
        solver = replace(FDFS, solve=_Interrupted(moment)) if by_signal else fdfs_with("fdfs", maxtime=moment)
        run = run_alone(Job(solver, "stops", case, DELAY_SECONDS))
        if run.out_of_time or run.error == NO_ANSWER:
            return f"not within {DELAY_SECONDS} s of CPU time"
        require_sound(run)
        delays.append(run.wall_seconds - moment)
    return f"{max(delays):.2f}" if max(delays) >= 0 else "ended sooner"


class _Interrupted:
    """Calls fdfs, and sends its process Ctrl-C after so many seconds."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds

    def __call__(self, meter: Meter) -> Answer:
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores the signal
        timer = threading.Timer(self.seconds, os.kill, (os.getpid(), signal.SIGINT))
        try:
            timer.start()
            FDFS.solve(meter)
            timer.cancel()
        except KeyboardInterrupt:
            pass
        return meter.case.x0, False
