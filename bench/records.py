"""The peers' scores, kept in peers.csv, because peers are slow and do not change with fdfs.

A row holds the suite, the case, the peer, its release, its limit of CPU seconds, and the fields of a Score.
"""

from __future__ import annotations

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from bench.peers import LINEUPS, STAND_INS
from bench.runner import Job, run_each
from bench.score import Score
from bench.solvers import Solver
from bench.suites import BY_NAME, Suite

FILE = Path(__file__).with_name("peers.csv")
HEADER = ["suite", "case", "peer", "release", "seconds", "n", "budget", "hits", "evaluations", "flags", "error"]
FLAGS = {"c": "claimed", "b": "left_bounds", "f": "false_success", "t": "out_of_time"}
DEFAULT_SECONDS = 10

Row = dict[str, str]
Key = tuple[str, str, str]  # suite, case, peer


@dataclass
class Recorded(Score):
    seconds: int = 0  # the limit of CPU time


def peer_scores(suite: Suite, only: list[str]) -> dict[str, dict[str, Recorded]]:
    """By peer, then by case. Runs and records whatever is missing, or is of another release."""
    source, names = source_of(suite), suite.names(only)
    record(source, unrecorded(source, names))
    rows = _read()
    return {
        peer.name: {name: _score(rows[source.name, name, peer.name]) for name in names} for peer in LINEUPS[source.name]
    }


def source_of(suite: Suite) -> Suite:
    return BY_NAME[STAND_INS.get(suite.name, suite.name)]


def unrecorded(suite: Suite, names: list[str]) -> list[tuple[str, Solver]]:
    releases = {key: row["release"] for key, row in _read().items()}
    pairs = product(names, LINEUPS[suite.name])
    return [(name, peer) for name, peer in pairs if releases.get((suite.name, name, peer.name)) != peer.release]


def record(suite: Suite, pairs: Iterable[tuple[str, Solver]], seconds: int = DEFAULT_SECONDS) -> None:
    """Runs each peer on its case, and writes each row as it comes."""
    jobs = (Job(peer, suite.name, suite.build(name, suite.entries[name]), seconds) for name, peer in pairs)
    for job, run in run_each(jobs):
        _write(_read() | {(suite.name, job.case.name, job.solver.name): _row(job, run)})


def _row(job: Job, run: Score) -> Row:
    peer, suite, case, seconds = job
    hits = " ".join(str(hit or "-") for hit in run.hits)
    flags = "".join(letter for letter, name in FLAGS.items() if getattr(run, name))
    error = run.error.partition("(")[0]  # the class of an exception: its message may name this machine's files
    cells = suite, case.name, peer.name, peer.release, seconds, run.n, run.budget, hits, run.evaluations, flags, error
    return dict(zip(HEADER, map(str, cells), strict=True))


def _score(row: Row) -> Recorded:
    hits = [None if hit == "-" else int(hit) for hit in row["hits"].split()]
    flags = {name: letter in row["flags"] for letter, name in FLAGS.items()}
    n, budget, evaluations, seconds = (int(row[name]) for name in ("n", "budget", "evaluations", "seconds"))
    return Recorded(n, budget, hits, evaluations, error=row["error"], seconds=seconds, **flags)


def _read() -> dict[Key, Row]:
    if not FILE.exists():
        return {}
    with FILE.open(newline="") as file:
        return {(row["suite"], row["case"], row["peer"]): row for row in csv.DictReader(file)}


def _write(rows: dict[Key, Row]) -> None:
    draft = FILE.with_suffix(".draft")  # an interrupt must not cost the rows that are there
    with draft.open("w", newline="") as file:
        writer = csv.DictWriter(file, HEADER, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows[key] for key in sorted(rows))
    draft.replace(FILE)
