"""The time and memory of the solver itself."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from bench import cutest, page, scalable
from bench.case import Case
from bench.meter import Run
from bench.peers import COBYQA, SCALED_COBYQA
from bench.runner import Job, run_alone, run_cached, run_together
from bench.scaling import SECONDS, cells
from bench.solvers import FDFS, fdfs_with
from bench.suites import BY_NAME, Selection

RIVALS = {"smooth": COBYQA, "bounded": COBYQA, "applied": SCALED_COBYQA}
# COBYQA is slow, so the two are timed on this many cases of each suite, evenly spaced in its list.
SAMPLE = 8
DELAY_SECONDS = 20
# The local minimum that the standard start leads to, at every size from 10 on. The global one is 0.
LUKVLE1 = {"f_ref": 6.2324586}


def speed(selection: Selection) -> dict[str, str]:
    regions = {"speed": own_time(selection)}
    if selection.is_whole:
        regions["extremes"] = extremes(lukvle1=(50, 100, 150, 151), variables=5000, fit=(20, 10_000))
        regions["maxtime"] = delays(sizes=(150, 1000, 5000), limits=(1, 3))
        regions["cheap-calls"] = cheap_calls(15)
    return regions


def own_time(selection: Selection) -> str:
    rows = []
    for suite in selection.among(BY_NAME[name] for name in RIVALS):
        cases = list(suite.cases(selection.only))
        cases = cases[:: math.ceil(len(cases) / SAMPLE)]
        ours, theirs = (run_together(solver, cases) for solver in (FDFS, RIVALS[suite.name]))
        for run in ours:
            _require_sound(run)
        share = page.own_time(ours) / page.own_time(theirs)
        rows.append([f"{suite.name} ({len(cases)})", *map(page.milliseconds, (ours, theirs)), f"{share:.2f}"])
    return page.table(["suite (cases)", "fdfs: ms per evaluation", "COBYQA", "share"], rows)


def extremes(lukvle1: Sequence[int], variables: int, fit: tuple[int, int]) -> str:
    cases = [("LUKVLE1", cutest.published("LUKVLE1", LUKVLE1, n)) for n in lukvle1]
    # With the usual budget, the points alone would fill 20 GB at the largest size.
    cases.append(("sphere", replace(scalable.sphere(variables), evaluations_per_dimension=10)))
    cases.append((f"fit to {fit[1]:,} residuals", scalable.fit(*fit)))
    runs = run_cached([Job(FDFS, f"extremes {case.x0.size}", case, SECONDS) for _, case in cases])
    rows = [[label, run.n, run.evaluations, *cells(run)] for (label, _), run in zip(cases, runs, strict=True)]
    return page.table(["problem", "n", "to stop", "cost", "ms", "MB"], rows)


def delays(sizes: Sequence[int], limits: Sequence[float]) -> str:
    """The delay depends on the step in which the limit falls, so several limits are tried."""

    def delay(case: Case, limit: float) -> str:
        run = run_alone(Job(fdfs_with(f"fdfs for {limit} s", maxtime=limit), "speed", case, DELAY_SECONDS))
        if run.error or run.out_of_time:
            return run.error or f"over {DELAY_SECONDS} s of CPU time"
        late = run.wall_seconds - limit
        return f"{late:.2f}" if late >= 0 else "ended sooner"

    cases = [scalable.chain(n, min(n, 100)) for n in sizes]
    rows = [[case.x0.size, *(delay(case, limit) for limit in limits)] for case in cases]
    return page.table(["n", *(f"`maxtime={limit}`" for limit in limits)], rows, labels=0)


def cheap_calls(n: int) -> str:
    run = run_alone(Job(FDFS, "speed", cutest.cheap(scalable.helix(n))))
    _require_sound(run)
    latest = {usage.evaluations: usage for usage in run.usage}  # the end may fall on a tenth of the budget
    rows = [[usage.evaluations, usage.cheap_calls, f"{usage.megabytes:.0f}"] for usage in latest.values()]
    return page.table(["evaluations", "calls of the constraints", "MB"], rows[::-2][::-1], labels=0)


def _require_sound(run: Run) -> None:
    if run.error:
        raise RuntimeError(f"fdfs failed: {run.error}")
