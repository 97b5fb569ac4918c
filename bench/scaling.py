"""Evaluations, time and memory as problems and runs grow."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from bench import page
from bench.meter import Run, Usage
from bench.peers import COBYQA
from bench.runner import Job, require_sound, run_cached
from bench.scalable import beam, chain, dense, helix
from bench.solvers import FDFS, Solver

SECONDS = 120
PEER_SECONDS = 240


def sizes() -> dict[str, str]:
    return {"sizes": _sizes(FDFS, SECONDS)}


def peer_sizes() -> dict[str, str]:
    return {"peer-sizes": _sizes(COBYQA, PEER_SECONDS)}


def _sizes(solver: Solver, seconds: int) -> str:
    cases = [problem(n) for n in (10, 30, 100) for problem in (chain, dense, beam)]
    runs = run_cached([Job(solver, "sizes", case, seconds) for case in cases])
    rows = [[*case.name.split(), *cells(run)] for case, run in zip(cases, runs, strict=True)]
    return page.table(["problem", "n", f"{solver.name}: cost", "ms", "MB"], rows)


def cells(run: Run) -> list[object]:
    """The cost, the ms per evaluation and the MB."""
    if run.error:
        return [run.error, "", ""]
    unsolved = f"{'out of time' if run.out_of_time else 'unsolved'} at {run.evaluations}"
    cost = run.hits[-1] or unsolved
    return [cost, page.milliseconds([run]), f"{run.usage[-1].megabytes:.0f}"]


def thousand() -> dict[str, str]:
    case = replace(chain(1000, 10), evaluations_per_dimension=20)
    (run,) = run_cached([Job(FDFS, "thousand", case, SECONDS)])
    rows = [[count, f"{min(gap for at, gap in run.progress if at <= count):.1e}", *rest] for count, *rest in spans(run)]
    return {"thousand": page.table(["evaluations", "relative gap in f", "ms", "MB"], rows, labels=0)}


def length() -> dict[str, str]:
    (run,) = run_cached([Job(FDFS, "length", replace(helix(10), evaluations_per_dimension=1000), SECONDS)])
    return {"length": page.table(["evaluations", "ms", "MB"], spans(run), labels=0)}


def spans(run: Run) -> list[tuple[int, str, str]]:
    """For each tenth of the budget: the evaluations so far, the ms per evaluation within it, and the MB so far."""
    require_sound(run)
    return [
        (b.evaluations, f"{1e3 * (b.seconds - a.seconds) / (b.evaluations - a.evaluations):.2f}", f"{b.megabytes:.0f}")
        for a, b in pairwise([Usage(0, 0.0, 0.0, 0), *run.usage])
        if b.evaluations > a.evaluations
    ]
