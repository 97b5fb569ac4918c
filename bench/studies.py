"""fdfs on its own: in parallel, on other black boxes, and under pairs of troubles."""

from __future__ import annotations

from collections import defaultdict
from statistics import fmean

from bench import page
from bench.runner import run_suites
from bench.score import Score
from bench.solvers import FDFS, fdfs_with
from bench.suites import PAIRS, SMOOTH, VARIATIONS, Selection

WORST_PAIRS = 8


def rounds(only: list[str]) -> dict[str, str]:
    solvers = {1: FDFS} | {k: fdfs_with(f"fdfs in batches of {k}", batch_size=k) for k in (2, 4, 8)}
    results = dict(zip(solvers, run_suites([(solver, SMOOTH) for solver in solvers.values()], only), strict=True))
    # The charge for an unsolved case is in evaluations, and would drown the rounds.
    common = [name for name in results[1] if all(runs[name].solved for runs in results.values())]
    if not common:
        return {}
    costs = {k: page.cost([runs[name] for name in common]) for k, runs in results.items()}
    rows = [[k, page.solved(results[k].values()), f"{cost:.1f}", f"{cost / costs[1]:.2f}"] for k, cost in costs.items()]
    header = ["`batch_size`", "solved", f"rounds, on the {len(common)} cases that all solve", "share of sequential"]
    return {"rounds": page.table(header, rows)}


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
