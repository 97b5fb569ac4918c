"""fdfs on its own: stopped early, on other black boxes, and under pairs of troubles."""

from __future__ import annotations

import math
from collections import defaultdict
from statistics import fmean

from bench import page
from bench.case import Case
from bench.meter import Run
from bench.runner import run_suites
from bench.score import Score
from bench.solvers import FDFS
from bench.suites import BY_NAME, PAIRS, VARIATIONS, Selection

WORST_PAIRS = 8
STOPPED_SUITES = ("smooth", "applied", "larger", "large")
STOPS = {"¼": 0.25, "½": 0.5, "¾": 0.75, "the end": 1.0}


def stopped(selection: Selection) -> dict[str, str]:
    """A run does not know when it will be stopped, so its whole length shows what it would have held."""
    suites, rows = selection.among(BY_NAME[name] for name in STOPPED_SUITES), []
    for suite, by_case in zip(suites, run_suites([(FDFS, suite) for suite in suites], selection.only), strict=True):
        runs = [(case, by_case[case.name]) for case in suite.cases(selection.only) if _is_constrained(case)]
        if not runs:
            continue
        held = [[(case, gap_at(run, share)) for case, run in runs] for share in STOPS.values()]
        feasible = [fmean(gap < math.inf for _, gap in gaps) for gaps in held]
        met = [fmean(fmean(gap <= target for target in case.targets) for case, gap in gaps) for gaps in held]
        rows.append([f"{suite.name} ({len(runs)})", *(f"{share:.0%}" for share in feasible + met)])
    header = ["suite (cases)", *(f"{figure} at {stop}" for figure in ("feasible", "solved") for stop in STOPS)]
    return {"stopped": page.table(header, rows)}


def _is_constrained(case: Case) -> bool:
    first = case.truth(case.x0)
    return first.ub.size + first.eq.size > 0


def gap_at(run: Run, share: float) -> float:
    """That of the best feasible point after this share of the run's evaluations; infinite if there is none."""
    return min((gap for at, gap in run.progress if at <= share * run.evaluations), default=math.inf)


def variations(selection: Selection) -> dict[str, str]:
    suites = selection.among(VARIATIONS)
    results = zip(suites, run_suites([(FDFS, suite) for suite in suites], selection.only), strict=True)
    rows = [[f"{suite.name} ({len(runs)})", *page.score(runs.values())] for suite, runs in results]
    return {"variations": page.table(["variation (cases)", *page.SCORE_HEADER], rows)}


def pairs(only: list[str]) -> dict[str, str]:
    (runs,) = run_suites([(FDFS, PAIRS)], only)
    by_pair: dict[str, list[Score]] = defaultdict(list)
    for name, run in runs.items():
        by_pair[" and ".join(f"`{kind}`" for kind in name.split("+")[1:])].append(run)
    ranked = sorted(by_pair.items(), key=lambda item: (fmean(run.solved for run in item[1]), -page.cost(item[1])))
    shown = [(f"all {len(by_pair)} pairs", list[Score](runs.values())), *ranked[:WORST_PAIRS]]
    rows = [[f"{label} ({len(scores)})", *page.score(scores)] for label, scores in shown if scores]
    return {"pairs": page.table(["troubles (cases)", *page.SCORE_HEADER], rows)}
