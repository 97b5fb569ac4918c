"""fdfs beside its peers."""

from __future__ import annotations

import importlib.metadata
import os
import platform
import re
from pathlib import Path

from bench import page
from bench.peers import STAND_INS
from bench.profiles import draw
from bench.records import peer_scores
from bench.runner import run_suite
from bench.score import Score
from bench.solvers import FDFS
from bench.suites import BY_NAME, COMPARED, CONSTRAINED, WIDER, Selection, Suite

Results = dict[str, dict[str, Score]]  # by solver, then by case


def compare(selection: Selection) -> dict[str, str]:
    results = _run_all(CONSTRAINED, selection)
    if selection.is_whole:
        draw(results, page.PAGE.with_suffix(".png"))
    return {
        "comparison": _scores(results),
        "losses": page.table(
            ["suite", "unsolved, though a peer solves it", "over twice the best peer's cost (fdfs : peer)"],
            [[suite, *_losses(by_solver)] for suite, by_solver in results.items()],
            labels=3,
        ),
        "versions": _versions(),
    }


def wider(selection: Selection) -> dict[str, str]:
    results = {region: _run_all(suites, selection) for region, suites in WIDER.items()}
    return {region: _scores(by_suite) for region, by_suite in results.items() if by_suite} | {"versions": _versions()}


def rerun_peers(selection: Selection) -> dict[str, str]:
    """Renews the records, and leaves the page to the other benchmarks."""
    for name in dict.fromkeys(STAND_INS.get(suite.name, suite.name) for suite in selection.among(COMPARED)):
        peer_scores(BY_NAME[name], selection.only, rerun=True)
    return {}


def _run_all(suites: list[Suite], selection: Selection) -> dict[str, Results]:
    return {
        suite.name: {FDFS.name: dict(run_suite(FDFS, suite, selection.only)), **peer_scores(suite, selection.only)}
        for suite in selection.among(suites)
    }


def _best_peer(results: Results) -> dict[str, Score]:
    peers = [runs for solver, runs in results.items() if solver != FDFS.name]
    return {name: min((runs[name] for runs in peers), key=lambda run: run.cost) for name in results[FDFS.name]}


def _scores(results: dict[str, Results]) -> str:
    rows = []
    for suite, by_solver in results.items():
        for solver, runs in {**by_solver, "best peer per case": _best_peer(by_solver)}.items():
            label = f"**{suite}** ({len(runs)})" if solver == FDFS.name else ""
            rows.append([label, solver, *page.score(runs.values()), sum(run.out_of_time for run in runs.values())])
    return page.table(["suite (cases)", "solver", *page.SCORE_HEADER, "out of time"], rows, labels=2)


def _losses(results: Results) -> list[str]:
    unsolved, slow = [], []
    for name, peer in _best_peer(results).items():
        ours = results[FDFS.name][name]
        if peer.solved and not ours.solved:
            unsolved.append(name)
        elif ours.solved and ours.cost > 2 * peer.cost:
            slow.append(f"{name} {ours.cost:.0f}:{peer.cost:.0f}")
    return [", ".join(names) or "none" for names in (unsolved, slow)]


def _versions() -> str:
    packages = (
        "fdfs",
        "scipy",
        "numpy",
        "PyNomadBBO",
        "nlopt",
        "cma",
        "DFO-LS",
        "optiprofiler",
        "coco-experiment",
        "pymoo",
    )
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in packages)
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else "unnamed"
    machine = f"{platform.system()} {platform.machine()} with {os.cpu_count()} cores ({processor})"
    return f"Measured on {machine}: Python {platform.python_version()}, {versions}."
