"""fdfs on its own: in parallel, on other black boxes, under pairs of troubles, and with its parts switched off."""

from __future__ import annotations

import re
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from bench import page
from bench.runner import ROOT, run_suite, run_together
from bench.score import Score
from bench.solvers import FDFS, Solver, fdfs_with
from bench.suites import BY_NAME, CONSTRAINED, HIDDEN, MARKED, MERGED, PAIRS, SMOOTH, VARIATIONS, Selection

DEVICES = ROOT / "core" / "internal" / "device" / "device.go"
# The model search leaves the frames so little to do that their parts are measured without it.
FRAME_DEVICES = ("bending", "extension")
ABLATED = [*CONSTRAINED, MARKED, HIDDEN, MERGED]
WORST_PAIRS = 8


def rounds(only: list[str]) -> dict[str, str]:
    solvers = {1: FDFS} | {k: fdfs_with(f"fdfs in batches of {k}", batch_size=k) for k in (2, 4, 8)}
    results = {k: run_suite(solver, SMOOTH, only) for k, solver in solvers.items()}
    # The charge for an unsolved case is in evaluations, and would drown the rounds.
    common = [name for name in results[1] if all(runs[name].solved for runs in results.values())]
    costs = {k: page.cost([runs[name] for name in common]) for k, runs in results.items()}
    rows = [[k, page.solved(results[k].values()), f"{cost:.1f}", f"{cost / costs[1]:.2f}"] for k, cost in costs.items()]
    header = ["`batch_size`", "solved", f"rounds, on the {len(common)} cases that all solve", "share of sequential"]
    return {"rounds": page.table(header, rows)}


def variations(selection: Selection) -> dict[str, str]:
    results = {suite.name: run_suite(FDFS, suite, selection.only).values() for suite in selection.among(VARIATIONS)}
    rows = [[f"{name} ({len(runs)})", *page.score(runs)] for name, runs in results.items()]
    return {"variations": page.table(["variation (cases)", *page.SCORE_HEADER], rows)}


def pairs(only: list[str]) -> dict[str, str]:
    runs = run_suite(FDFS, PAIRS, only)
    by_pair: dict[str, list[Score]] = defaultdict(list)
    for name, run in runs.items():
        by_pair[" and ".join(f"`{kind}`" for kind in name.split("+")[1:])].append(run)
    ranked = sorted(by_pair.items(), key=lambda item: (fmean(run.solved for run in item[1]), -page.cost(item[1])))
    shown = [(f"all {len(by_pair)} pairs", list[Score](runs.values())), *ranked[:WORST_PAIRS]]
    rows = [[f"{label} ({len(scores)})", *page.score(scores)] for label, scores in shown if scores]
    return {"pairs": page.table(["troubles (cases)", *page.SCORE_HEADER], rows)}


def ablation(selection: Selection, library: Path) -> dict[str, str]:
    def without(device: str, **options: bool) -> Solver:
        environment = {"FDFS_LIBRARY": str(library.resolve()), "FDFS_WITHOUT": device}
        return fdfs_with(f"fdfs without {device}", environment, **options)

    devices = re.findall(r'Device = "([\w-]+)"', DEVICES.read_text())
    solvers = {"nothing": FDFS} | {f"`{device}`": without(device) for device in devices if device not in FRAME_DEVICES}
    solvers["the model search"] = fdfs_with("fdfs without models", model_search=False)
    solvers |= {f"that and `{device}`": without(device, model_search=False) for device in FRAME_DEVICES}
    chosen = selection.among([BY_NAME[name] for name in selection.suites] or ABLATED)
    suites = {suite.name: list(suite.cases(selection.only)) for suite in chosen}
    rows = []
    for label, solver in solvers.items():
        results = [run_together(solver, cases) for cases in suites.values()]
        rows.append([label, *(f"{page.solved(runs)}, {page.cost(runs):.1f}" for runs in results)])
        print(*rows[-1], sep="; ", file=sys.stderr)
        if selection.is_whole and len(rows) > 1 and rows[-1][1:] == rows[0][1:]:
            raise RuntimeError(f"nothing changes without {label}: it was not switched off, or it is of no use")
    return {"ablation": page.table(["switched off", *suites], rows)}
