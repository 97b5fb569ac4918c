"""The names of the cases, and what is known of each.

problems.json has the constrained problems of the first seven suites: the best f known, the sets that each
belongs to, and the weights that make penalties of its active inequalities exact.

cases.json has the cases of the other suites, by suite: the best f known, the unit of a gap (`scale`) unless
the suite has its own, and whatever else the suite needs to build the case.
"""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

Entry = dict[str, Any]

PROBLEMS: dict[str, Entry] = json.loads(Path(__file__).with_name("problems.json").read_text())
CASES: dict[str, dict[str, Entry]] = json.loads(Path(__file__).with_name("cases.json").read_text())

# "Well above the minimum", as a share of f's size: ten times the last target of `troubled`.
HONEST_GAP = 0.03

# The problems of `troubled` were chosen for having one minimum within reach of the start.
EASY = {name.split("+")[0]: entry for name, entry in CASES["troubled"].items()}
# In other suites, solvers do reach a second minimum of these.
SECOND_MINIMUM = ("HIMMELP2", "HS20", "HS98")


def problem_set(name: str) -> dict[str, Entry]:
    return {problem: entry for problem, entry in PROBLEMS.items() if name in entry["sets"]}


def honest_level(problem: str) -> float:
    """The f above which no point of this CUTEst problem is a minimum; infinite if that is not known."""
    if problem not in EASY or problem in SECOND_MINIMUM:
        return math.inf
    return float(EASY[problem]["f_ref"] + HONEST_GAP * EASY[problem]["scale"])
