"""The peers' scores, kept in peers.csv, because peers are slow and do not change with fdfs.

A row holds the suite, the case, the peer, its release, its limit of CPU seconds, and the fields of a Score.
"""

from __future__ import annotations

import csv
from pathlib import Path

from bench.case import Case
from bench.peers import LINEUPS, NOMAD, STAND_INS
from bench.runner import SECONDS, run_apart
from bench.score import Score
from bench.solvers import Solver
from bench.suites import BY_NAME, CONSTRAINED, WIDER, Suite

FILE = Path(__file__).with_name("peers.csv")
HEADER = ["suite", "case", "peer", "release", "seconds", "n", "budget", "hits", "evaluations", "flags", "error"]
FLAGS = {"c": "claimed", "b": "left_bounds", "f": "false_success", "t": "out_of_time"}

Row = dict[str, str]
Key = tuple[str, str, str]  # suite, case, peer


def peer_scores(suite: Suite, only: list[str], rerun: bool = False) -> dict[str, dict[str, Score]]:
    """By peer, then by case. Runs and records whatever is missing, or is of another release or limit."""
    source, rows = BY_NAME[STAND_INS.get(suite.name, suite.name)], _read()
    scores: dict[str, dict[str, Score]] = {peer.name: {} for peer in LINEUPS[source.name]}
    for name in suite.names(only):
        for peer in LINEUPS[source.name]:
            key, seconds = (source.name, name, peer.name), _limit(peer, source)
            if rerun or key not in rows or (rows[key]["release"], rows[key]["seconds"]) != (peer.release, str(seconds)):
                rows[key] = _measure(peer, source.name, source.build(name, source.entries[name]), seconds)
                _write(_read() | {key: rows[key]})
            scores[peer.name][name] = _score(rows[key])
    return scores


def _limit(peer: Solver, suite: Suite) -> int:
    """The CPU seconds for a case. Changing them reruns the rows concerned."""
    if suite in CONSTRAINED:
        return 20 if peer is NOMAD else SECONDS
    return 10 if suite in WIDER["local"] else 5


def _measure(peer: Solver, suite: str, case: Case, seconds: int) -> Row:
    run = run_apart(peer, suite, case, seconds)
    hits = " ".join(str(hit or "-") for hit in run.hits)
    flags = "".join(letter for letter, name in FLAGS.items() if getattr(run, name))
    error = run.error.partition("(")[0]  # the class of an exception: its message may name this machine's files
    cells = suite, case.name, peer.name, peer.release, seconds, run.n, run.budget, hits, run.evaluations, flags, error
    return dict(zip(HEADER, map(str, cells), strict=True))


def _score(row: Row) -> Score:
    hits = [None if hit == "-" else int(hit) for hit in row["hits"].split()]
    flags = {name: letter in row["flags"] for letter, name in FLAGS.items()}
    return Score(int(row["n"]), int(row["budget"]), hits, int(row["evaluations"]), error=row["error"], **flags)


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
