"""The peers' scores, kept in files, because peers are slow and do not change with fdfs.

A row of peers.csv holds the suite, the case, the peer, its release, its limit of CPU seconds, and the fields of a
Score. summaries.csv has runs that another harness made on the same cases, of which less was kept. A row of peers.csv
takes the place of one of those.
"""

from __future__ import annotations

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from pathlib import Path

from bench.peers import LINEUPS, STAND_INS
from bench.runner import Job, run_each
from bench.score import Score
from bench.solvers import Solver
from bench.suites import BY_NAME, Suite

FILE = Path(__file__).with_name("peers.csv")
SUMMARIES = Path(__file__).with_name("summaries.csv")
KEY = ["suite", "case", "peer"]
HEADER = [*KEY, "release", "seconds", "n", "budget", "hits", "evaluations", "flags", "error", "elapsed"]
FLAGS = {"c": "claimed", "b": "left_bounds", "f": "false_success", "t": "out_of_time"}
DEFAULT_SECONDS = 10
MOST_TARGETS = 8

Row = dict[str, str]
Key = tuple[str, str, str]  # suite, case, peer
Scores = dict[str, dict[str, "Recorded"]]  # by peer, then by case


@dataclass
class Recorded(Score):
    seconds: int = 0  # the limit of CPU time


class Summary(Recorded):
    """Only the share solved, the cost, the length and the error of its run are known."""

    def __init__(self, row: Row) -> None:
        super().__init__(n=0, budget=0, hits=[], error=row["error"])
        self._row = row

    @property
    def solved(self) -> float:
        # The file rounds it, which would break a tie with an exact share.
        return float(Fraction(self._row["solved"]).limit_denominator(MOST_TARGETS))

    @property
    def cost(self) -> float:
        return float(self._row["cost"])

    @property
    def to_stop(self) -> float:
        return max(1.0, float(self._row["to_stop"]))


def peer_scores(suite: Suite, only: list[str]) -> Scores:
    """Runs and records whatever is missing, or is of another release."""
    source, names = source_of(suite), suite.names(only)
    record(source, unrecorded(source, names), FILE)
    known: dict[Key, Recorded] = {key: Summary(row) for key, row in _read(SUMMARIES).items() if key[0] == source.name}
    peers = dict.fromkeys([*(peer.name for peer in LINEUPS[source.name]), *(peer for _, _, peer in known)])
    known |= {key: _score(row) for key, row in _read(FILE).items() if key[0] == source.name}
    return {peer: {name: known[source.name, name, peer] for name in names} for peer in peers}


def finished_scores(suite: Suite, only: list[str], peers: list[Solver], file: Path, seconds: int) -> Scores:
    """As `peer_scores`, from a file of its own. A run that a lower limit than this one cut off is made again."""

    def stands(row: Row | None, peer: Solver) -> bool:
        if row is None or row["release"] != peer.release:
            return False
        return not _score(row).out_of_time or int(row["seconds"]) >= seconds

    names, rows = suite.names(only), _read(file)
    missing = [(name, p) for name, p in product(names, peers) if not stands(rows.get((suite.name, name, p.name)), p)]
    record(suite, missing, file, seconds)
    rows = _read(file)
    return {peer.name: {name: _score(rows[suite.name, name, peer.name]) for name in names} for peer in peers}


def source_of(suite: Suite) -> Suite:
    return BY_NAME[STAND_INS.get(suite.name, suite.name)]


def unrecorded(suite: Suite, names: list[str]) -> list[tuple[str, Solver]]:
    rows, summaries = _read(FILE), _read(SUMMARIES)

    def is_recorded(name: str, peer: Solver) -> bool:
        key = suite.name, name, peer.name
        return rows[key]["release"] == peer.release if key in rows else key in summaries

    return [pair for pair in product(names, LINEUPS[suite.name]) if not is_recorded(*pair)]


def record(suite: Suite, pairs: Iterable[tuple[str, Solver]], file: Path, seconds: int = DEFAULT_SECONDS) -> None:
    """Runs each peer on its case, and writes each row as it comes."""
    jobs = (Job(peer, suite.name, suite.build(name, suite.entries[name]), seconds) for name, peer in pairs)
    for job, run in run_each(jobs):
        _write(file, _read(file) | {(suite.name, job.case.name, job.solver.name): _row(job, run)})


def _row(job: Job, run: Score) -> Row:
    peer, suite, case, seconds = job
    hits = " ".join(f"{hit:g}" if hit else "-" for hit in run.hits)
    flags = "".join(letter for letter, name in FLAGS.items() if getattr(run, name))
    error = run.error.partition("(")[0]  # the class of an exception: its message may name this machine's files
    elapsed = f"{run.elapsed:g}" if run.elapsed else ""
    scores = run.n, f"{run.budget:g}", hits, run.evaluations, flags, error, elapsed
    return dict(zip(HEADER, map(str, (suite, case.name, peer.name, peer.release, seconds, *scores)), strict=True))


def _score(row: Row) -> Recorded:
    hits = [None if hit == "-" else float(hit) for hit in row["hits"].split()]
    flags = {name: letter in row["flags"] for letter, name in FLAGS.items()}
    n, evaluations, seconds = (int(row[name]) for name in ("n", "evaluations", "seconds"))
    budget, elapsed = float(row["budget"]), float(row["elapsed"] or 0)
    return Recorded(n, budget, hits, evaluations, error=row["error"], elapsed=elapsed, seconds=seconds, **flags)


def _read(path: Path) -> dict[Key, Row]:
    if not path.exists():
        return {}
    with path.open(newline="") as file:
        return {(row["suite"], row["case"], row["peer"]): row for row in csv.DictReader(file)}


def _write(path: Path, rows: dict[Key, Row]) -> None:
    draft = path.with_suffix(".draft")  # an interrupt must not cost the rows that are there
    with draft.open("w", newline="") as file:
        writer = csv.DictWriter(file, HEADER, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows[key] for key in sorted(rows))
    draft.replace(path)
