"""fdfs beside its peers, on the suites that it was tuned on."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

from bench import page, records
from bench.peers import LINEUPS
from bench.profiles import draw_profiles
from bench.records import Recorded, Scores, Summary, peer_scores, record, source_of
from bench.runner import run_suites
from bench.score import Score
from bench.solvers import FDFS, seeded
from bench.suites import COMPARED, GROUPS, SEPARATE, Selection, Suite

LISTED_CASES = 4
FAR_DEARER = 2


class Contest(NamedTuple):
    """The scores on one suite, by case."""

    ours: Mapping[str, Score]
    peers: Scores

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
    groups = {name: {s.name: contests[s.name] for s in selection.among(group)} for name, group in GROUPS.items()}
    regions = {name: scores(group) for name, group in groups.items() if group}
    if selection.is_whole:
        panels = {suite: {FDFS.name: c.ours, **c.peers} for suite, c in contests.items() if _has_profiles(c)}
        draw_profiles(panels, page.DOCS / "benchmarks.png")
    return regions | {"losses": losses(contests)}


def _has_profiles(contest: Contest) -> bool:
    return all(run.hits for runs in contest.peers.values() for run in runs.values())


def separate(suite: Suite, only: list[str], seeds: int) -> dict[str, str]:
    """One suite with its losses. Further seeds of fdfs get a row each."""
    if not suite.names(only):
        return {}
    solvers = [seeded(FDFS, seed) for seed in range(seeds)]
    ours, *others = run_suites([(solver, suite) for solver in solvers], only)
    contests = {suite.name: Contest(ours, peer_scores(suite, only))}
    further = {solver.name: runs for solver, runs in zip(solvers[1:], others, strict=True)}
    without = [name for name, run in ours.items() if not run.progress]
    feasible = f"fdfs evaluates no feasible point in {_some(without)}." if without else ""
    return {suite.name: "\n\n".join(filter(None, [scores(contests, further), losses(contests), feasible]))}


def rerun_peers(selection: Selection, seconds: int) -> dict[str, str]:
    """Renews the records, and leaves the pages to the other benchmarks."""
    for suite in {source.name: source for source in map(source_of, selection.among(COMPARED + SEPARATE))}.values():
        record(suite, product(suite.names(selection.only), LINEUPS[suite.name]), records.FILE, seconds)
    return {}


def scores(contests: dict[str, Contest], further: Mapping[str, Mapping[str, Score]] | None = None) -> str:
    rows = []
    for suite, contest in contests.items():
        solvers = {FDFS.name: contest.ours, **(further or {}), **contest.peers}
        if len(contest.peers) > 1:
            solvers["best peer per case"] = contest.oracle
        for solver, runs in solvers.items():
            label = f"**{suite}** ({len(runs)})" if solver == FDFS.name else ""
            rows.append([label, solver, *_cells(list(runs.values()))])
    return page.table(["suite (cases)", "solver", *page.SCORE_HEADER, "cut off"], rows, labels=2)


def _cells(runs: list[Score]) -> list[object]:
    if any(isinstance(run, Summary) for run in runs):
        return [*page.brief(runs), "?", "?", "?", sum(bool(run.error) for run in runs), "?"]
    limits = sorted({run.seconds for run in runs if run.out_of_time and isinstance(run, Recorded)})
    at = f" at {' or '.join(map(str, limits))} s" if limits else ""
    return [*page.score(runs), f"{sum(run.out_of_time for run in runs)}{at}"]


def losses(contests: dict[str, Contest]) -> str:
    return "\n\n".join(filter(None, [lost_suites(contests), lost_cases(contests)]))


def lost_suites(contests: dict[str, Contest]) -> str:
    """Stopping sooner is a win only for a peer that solves as much, and is known not to have been cut off."""
    lines = []
    for suite, contest in contests.items():
        ours, lost = contest.ours.values(), []
        for peer, by_case in contest.peers.items():
            theirs = by_case.values()
            if page.share(theirs) > page.share(ours):
                lost.append(f"{peer} solves more ({page.share(theirs):.1%} to {page.share(ours):.1%})")
            if page.cost(theirs) < page.cost(ours):
                lost.append(f"{peer} costs less ({page.cost(theirs):.1f} to {page.cost(ours):.1f})")
            finished = not any(run.out_of_time or isinstance(run, Summary) for run in theirs)
            if finished and page.share(theirs) >= page.share(ours) and page.to_stop(theirs) < page.to_stop(ours):
                lost.append(f"{peer} stops sooner ({page.to_stop(theirs):.1f} to {page.to_stop(ours):.1f})")
        for fault, label in (("false_success", "false success"), ("left_bounds", "left bounds"), ("error", "errors")):
            if names := [name for name, run in contest.ours.items() if getattr(run, fault)]:
                lost.append(f'fdfs has {len(names)} under "{label}" ({_some(names)})')
        if lost:
            lines.append(f"- **{suite}**: {'; '.join(lost)}.")
    return "\n".join(lines) or "Over a whole suite, no single peer solves more than fdfs, or costs less."


def lost_cases(contests: dict[str, Contest]) -> str:
    """The worst come first."""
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
    return page.table(header, rows, labels=3) if rows else ""


def _some(names: list[str]) -> str:
    more = f", and {len(names) - LISTED_CASES} more" if len(names) > LISTED_CASES else ""
    return ", ".join(names[:LISTED_CASES]) + more
