"""fdfs beside its peers."""

from __future__ import annotations

import importlib.metadata
import os
import platform
import re
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from bench import page
from bench.peers import LINEUPS
from bench.profiles import draw
from bench.records import Recorded, peer_scores, record, source_of
from bench.runner import SECONDS, run_suites
from bench.score import Score
from bench.solvers import FDFS
from bench.suites import COMPARED, GROUPS, Selection

LISTED_CASES = 4
FAR_DEARER = 2


class Contest(NamedTuple):
    """The scores on one suite, by case."""

    ours: Mapping[str, Score]
    peers: dict[str, dict[str, Recorded]]

    @property
    def best_peer(self) -> str:
        return min(self.peers, key=lambda peer: page.cost(self.peers[peer].values()))

    @property
    def oracle(self) -> dict[str, Recorded]:
        """The cheapest peer's score on each case."""
        return {name: min((runs[name] for runs in self.peers.values()), key=lambda run: run.cost) for name in self.ours}


def compare(selection: Selection) -> dict[str, str]:
    suites = selection.among(COMPARED)
    ours = run_suites([(FDFS, suite) for suite in suites], selection.only)
    contests = {s.name: Contest(runs, peer_scores(s, selection.only)) for s, runs in zip(suites, ours, strict=True)}
    if selection.is_whole:
        draw({suite: {FDFS.name: c.ours, **c.peers} for suite, c in contests.items()}, page.PICTURE)
    groups = {name: {s.name: contests[s.name] for s in selection.among(group)} for name, group in GROUPS.items()}
    return {
        "versions": _versions(),
        **{name: _scores(group) for name, group in groups.items() if group},
        "headline": _headline(contests),
        "lost-suites": lost_suites(contests),
        "lost-cases": lost_cases(contests),
    }


def rerun_peers(selection: Selection, seconds: int) -> dict[str, str]:
    """Renews the records, and leaves the pages to the other benchmarks."""
    for suite in {source.name: source for source in map(source_of, selection.among(COMPARED))}.values():
        record(suite, product(suite.names(selection.only), LINEUPS[suite.name]), seconds)
    return {}


def _headline(contests: dict[str, Contest]) -> str:
    rows = []
    for suite, contest in contests.items():
        ours, theirs = contest.ours.values(), contest.peers[contest.best_peer].values()
        cut_off = fmean(run.out_of_time for run in theirs)
        peer = f"{contest.best_peer} (cut off in {cut_off:.0%})" if cut_off else contest.best_peer
        rows.append([f"{suite} ({len(ours)})", *page.brief(ours), peer, *page.brief(theirs)])
    header = ["suite (cases)", "fdfs: solved", "cost", "to stop", "best peer", "solved", "cost", "to stop"]
    return page.table(header, rows)


def _scores(contests: dict[str, Contest]) -> str:
    rows = []
    for suite, contest in contests.items():
        ours = contest.ours.values()
        cut_off = sum(run.out_of_time for run in ours)
        rows.append([f"**{suite}** ({len(ours)})", FDFS.name, *page.score(ours), SECONDS, cut_off])
        for peer, runs in {**contest.peers, "best peer per case": contest.oracle}.items():
            limits = ", ".join(map(str, sorted({run.seconds for run in runs.values()})))
            rows.append(["", peer, *page.score(runs.values()), limits, sum(run.out_of_time for run in runs.values())])
    return page.table(["suite (cases)", "solver", *page.SCORE_HEADER, "limit, s", "out of time"], rows, labels=2)


def lost_suites(contests: dict[str, Contest]) -> str:
    """Stopping sooner is a win only for a peer that solves as much."""
    lines = []
    for suite, contest in contests.items():
        ours, losses = contest.ours.values(), []
        for peer, by_case in contest.peers.items():
            theirs = by_case.values()
            if page.share(theirs) > page.share(ours):
                losses.append(f"{peer} solves more ({page.share(theirs):.1%} to {page.share(ours):.1%})")
            if page.cost(theirs) < page.cost(ours):
                losses.append(f"{peer} costs less ({page.cost(theirs):.1f} to {page.cost(ours):.1f})")
            if page.share(theirs) >= page.share(ours) and page.to_stop(theirs) < page.to_stop(ours):
                losses.append(f"{peer} stops sooner ({page.to_stop(theirs):.1f} to {page.to_stop(ours):.1f})")
        for fault, label in (("false_success", "false success"), ("left_bounds", "left bounds"), ("error", "errors")):
            if names := [name for name, run in contest.ours.items() if getattr(run, fault)]:
                losses.append(f'fdfs has {len(names)} under "{label}" ({_some(names)})')
        if losses:
            lines.append(f"- **{suite}**: {'; '.join(losses)}.")
    return "\n".join(lines) or "On no suite does a single peer solve more than fdfs, or cost less."


def lost_cases(contests: dict[str, Contest]) -> str:
    rows = []
    for suite, contest in contests.items():
        ours, oracle, peers = contest.ours, contest.oracle, contest.peers.values()
        worst_first = sorted(ours, key=lambda name: oracle[name].cost / ours[name].cost)
        missed = [name for name in worst_first if any(runs[name].solved > ours[name].solved for runs in peers)]
        dearer = [
            f"{name} {ours[name].cost:.0f}:{oracle[name].cost:.0f}"
            for name in worst_first
            if name not in missed and ours[name].cost > FAR_DEARER * oracle[name].cost
        ]
        if missed or dearer:
            rows.append([suite, _some(missed), _some(dearer)])
    header = ["suite", "a peer meets more targets", "else over twice a peer's cost (fdfs : peer)"]
    return page.table(header, rows, labels=3)


def _some(names: list[str]) -> str:
    more = f", and {len(names) - LISTED_CASES} more" if len(names) > LISTED_CASES else ""
    return ", ".join(names[:LISTED_CASES]) + more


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
