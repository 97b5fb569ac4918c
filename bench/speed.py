"""The time and memory of the solver itself."""

from __future__ import annotations

import math
from dataclasses import replace

from bench import cutest, page, scalable
from bench.peers import COBYQA, SCALED_COBYQA
from bench.runner import Job, require_sound, run_alone, run_cached, run_together
from bench.scaling import SECONDS, cells
from bench.solvers import FDFS
from bench.suites import BY_NAME, Selection

RIVALS = {"smooth": COBYQA, "bounded": COBYQA, "applied": SCALED_COBYQA}
# COBYQA is slow, so the two are timed on this many cases of each suite, evenly spaced in its list.
SAMPLE = 8


def speed(selection: Selection) -> dict[str, str]:
    regions = {"speed": own_time(selection)}
    if selection.is_whole:
        regions["cheap-calls"] = cheap_calls(15)
    return regions


def own_time(selection: Selection) -> str:
    rows = []
    for suite in selection.among(BY_NAME[name] for name in RIVALS):
        cases = list(suite.cases(selection.only))
        cases = cases[:: math.ceil(len(cases) / SAMPLE)]
        ours, theirs = (run_together(solver, cases) for solver in (FDFS, RIVALS[suite.name]))
        for run in ours:
            require_sound(run)
        share = page.own_time(ours) / page.own_time(theirs)
        rows.append([f"{suite.name} ({len(cases)})", *map(page.milliseconds, (ours, theirs)), f"{share:.2f}"])
    return page.table(["suite (cases)", "fdfs: ms per evaluation", "COBYQA", "share"], rows)


def extremes(variables: int = 5000, fit: tuple[int, int] = (20, 10_000)) -> dict[str, str]:
    cases = {
        # With the usual budget, the points alone would fill 20 GB at the largest size.
        "sphere": replace(scalable.sphere(variables), evaluations_per_dimension=10),
        f"fit to {fit[1]:,} residuals": scalable.fit(*fit),
    }
    runs = run_cached([Job(FDFS, "extremes", case, SECONDS) for case in cases.values()])
    rows = [[label, run.n, run.evaluations, *cells(run)] for label, run in zip(cases, runs, strict=True)]
    return {"extremes": page.table(["problem", "n", "to stop", "cost", "ms", "MB"], rows)}


def cheap_calls(n: int) -> str:
    run = run_alone(Job(FDFS, "speed", cutest.cheap(scalable.helix(n))))
    require_sound(run)
    latest = {usage.evaluations: usage for usage in run.usage}  # the end may fall on a tenth of the budget
    rows = [[usage.evaluations, usage.cheap_calls, f"{usage.megabytes:.0f}"] for usage in latest.values()]
    return page.table(["evaluations", "calls of the constraints", "MB"], rows[::-2][::-1], labels=0)
