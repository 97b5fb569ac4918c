"""The headline: fdfs beside peers that have time to finish, on drawn cases."""

from __future__ import annotations

import importlib.metadata
from pathlib import Path

from bench import page
from bench.comparison import Contest, losses, scores
from bench.draws import KINDS
from bench.profiles import draw_profiles
from bench.records import finished_scores
from bench.runner import Job, run_cached
from bench.solvers import FDFS
from bench.suites import Selection

RECORDS = Path(__file__).with_name("draws.csv")
PICTURE = "benchmarks-headline.png"
DEFAULT_CASES = 10
# Of CPU time, for fdfs and the peers alike. It is there only to end a solver that hangs.
SECONDS = 600


def headline(selection: Selection, number: int, cases: int) -> dict[str, str]:
    contests = {}
    for kind in KINDS:
        if selection.suites and kind.name not in selection.suites:
            continue
        suite = kind.suite(number, cases)
        if names := suite.names(selection.only):
            peers = finished_scores(suite, selection.only, kind.peers, RECORDS, SECONDS)
            ours = run_cached([Job(FDFS, suite.name, case, SECONDS) for case in suite.cases(selection.only)])
            contests[kind.title] = Contest(dict(zip(names, ours, strict=True)), peers)
    if not contests:
        return {}
    regions = {
        "headline": f"{summary(contests)}\n\n{_caption(contests, number)}",
        "headline-losses": losses(contests),
        "headline-scores": f"{scores(contests)}\n\n{_releases()}",
    }
    if selection.is_whole:
        panels = {title: {FDFS.name: contest.ours, **contest.peers} for title, contest in contests.items()}
        draw_profiles(panels, page.DOCS / PICTURE, columns=3)
        regions["headline-picture"] = f"![The share of targets met against the cost, by kind of problem]({PICTURE})"
    return regions


def summary(contests: dict[str, Contest]) -> str:
    rows = []
    for title, contest in contests.items():
        ours, theirs = contest.ours.values(), contest.peers[contest.best_peer].values()
        unit = "time" if any(run.elapsed for run in ours) else "evaluations"
        figures = page.solved(ours), page.solved(theirs), f"{page.cost(ours):.0f}", f"{page.cost(theirs):.0f}"
        rows.append([title, contest.best_peer, unit, *figures])
    header = ["The problem", "Best peer", "Cost is", "Solved: fdfs", "Solved: peer", "Cost: fdfs", "Cost: peer"]
    return page.table(header, rows, labels=3)


def _caption(contests: dict[str, Contest], number: int) -> str:
    cases = max(len(contest.ours) for contest in contests.values())
    runs = [run for contest in contests.values() for by_case in contest.peers.values() for run in by_case.values()]
    cut_off = sum(run.out_of_time for run in runs) or "None"
    return f"Draw {number}, with {cases} cases a row. {cut_off} of the peers' {len(runs)} runs met a limit of time."


def _releases() -> str:
    names = sorted({peer.distribution for kind in KINDS for peer in kind.peers})
    return f"The peers are from {', '.join(f'{name} {importlib.metadata.version(name)}' for name in names)}."
