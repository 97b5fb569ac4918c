"""The suites: which cases each has, how they are built, and their targets."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from bench import choices, contests, cutest, fronts, squares, troubles
from bench.applied import applied
from bench.case import Case
from bench.catalogue import CASES, Entry, problem_set
from bench.simulations import PROBLEMS as SIMULATIONS

Builder = Callable[[str, Entry], Case]


@dataclass(frozen=True)
class Suite:
    name: str
    entries: dict[str, Entry]
    build: Builder

    def names(self, only: list[str]) -> list[str]:
        """`only` may name a case, or its start: HS12 picks HS12+deck+single, and bbob/2 picks bbob/2/3/1."""
        wanted = re.compile(rf"({'|'.join(map(re.escape, only))})($|[+/])")
        return [name for name in self.entries if not only or wanted.match(name)]

    def sample(self, most: int | None) -> Suite:
        """At most so many cases, evenly spaced in the list."""
        names = list(self.entries)
        if most is None or most >= len(names):
            return self
        chosen = [names[k * len(names) // most] for k in range(most)]
        return replace(self, entries={name: self.entries[name] for name in chosen})

    def cases(self, only: list[str]) -> Iterator[Case]:
        return (self.build(name, self.entries[name]) for name in self.names(only))


@dataclass(frozen=True)
class Selection:
    """The suites and the cases that were asked for. An empty list stands for all."""

    suites: list[str]
    only: list[str]

    @property
    def is_whole(self) -> bool:
        return not self.suites and not self.only

    def among(self, suites: Iterable[Suite]) -> list[Suite]:
        return [suite for suite in suites if (not self.suites or suite.name in self.suites) and suite.names(self.only)]


def _changed(name: str, problems: str, change: Callable[[Case], Case]) -> Suite:
    return Suite(name, problem_set(problems), lambda problem, entry: change(cutest.published(problem, entry)))


def _listed(name: str, build: Builder, targets: tuple[float, ...], entries: dict[str, Entry] | None = None) -> Suite:
    return Suite(name, entries or CASES[name], lambda case, entry: replace(build(case, entry), targets=targets))


def _globally(build: Builder) -> Builder:
    return lambda name, entry: build(name, entry).with_options(global_search=True)


SMOOTH = _changed("smooth", "all", lambda case: case)
CONSTRAINED = [
    SMOOTH,
    _changed("cheap", "inequalities", cutest.cheap),
    _changed("rescaled", "inequalities", cutest.rescaled),
    _changed("noisy", "inequalities", partial(cutest.noisy, 1e-4)),
    _changed("failing", "inequalities", partial(cutest.failing, 0.2)),
    _changed("walled", "inside", cutest.walled),
    _changed("kinked", "penalised", partial(cutest.kinked, lambda c: np.maximum(c, 0).sum())),
    _changed("printed", "inequalities", cutest.printed),
]
MARKED = _changed("1e20 for a failure", "inequalities", cutest.marked)
HIDDEN = _changed("hidden walls", "inside", cutest.hidden)
MERGED = _changed("one merged constraint", "inequalities", cutest.merged)
# Most of these runs end on their budget, so what counts is the feasible point that they hold.
CUT_SHORT = _changed(
    "cut short", "all", lambda case: replace(case, targets=(0.3, 0.1, 0.01), evaluations_per_dimension=3)
)
VARIATIONS = [
    _changed("noise 1e-6 in f", "inequalities", partial(cutest.noisy, 1e-6)),
    _changed("noise 1e-2 in f", "inequalities", partial(cutest.noisy, 1e-2)),
    _changed("noise 1e-5 in c", "inequalities", partial(cutest.noisy_constraints, 1e-5)),
    _changed("f rounded to 5 digits", "inequalities", cutest.rounded),
    _changed("5% of points fail", "inequalities", partial(cutest.failing, 0.05)),
    _changed("40% of points fail", "inequalities", partial(cutest.failing, 0.4)),
    MARKED,
    HIDDEN,
    _changed("largest penalty", "penalised", partial(cutest.kinked, lambda c: c.size * c.max(initial=0))),
    _changed("absolute penalties", "penalised", cutest.absolute_penalties),
    MERGED,
]

DIGITS = (1e-1, 1e-3, 1e-5)
ROUGH = (0.1, 0.01, 0.003)
GAINS = (0.3, 0.1, 0.03, 0.01, 0.003)
DECADES = (1, 0.1, 1e-2, 1e-3, 1e-4, 1e-5)
HALF_DECADES = tuple(10 ** (k / 2) for k in range(3, -5, -1))
WIDER = {
    "local": [
        _listed("troubled", troubles.troubled, ROUGH),
        _listed("bounded", cutest.published, DIGITS),
        _listed("larger", cutest.published, DIGITS),
        _listed("valleys", contests.coco, DECADES),
    ],
    "squares": [
        _listed("residuals", squares.plain, DIGITS),
        _listed("noisy-residuals", squares.noisy, (0.1, 0.01, 0.001), CASES["residuals"]),
        _listed("failing-residuals", squares.failing, DIGITS, CASES["residuals"]),
        _listed("constrained-residuals", squares.constrained, DIGITS),
    ],
    "integers": [
        _listed("gridded", cutest.gridded, (1e-5,)),
        _listed("mixint", contests.coco, (10, 1, 0.1, 1e-2, 1e-3)),
        _listed("applied", applied, GAINS),
    ],
    "global": [
        _listed("basins", _globally(contests.cec), (1e-2, 1e-3, 1e-4)),
        _listed("rugged", _globally(contests.coco), HALF_DECADES),
        _listed("applied-global", _globally(applied), GAINS, CASES["applied"]),
        _listed("stochastic", cutest.stochastic, (3, 1, 0.3, 0.1)),
    ],
}
PAIRS = _listed(
    "pairs", troubles.troubled, ROUGH, troubles.every_pair(["HS29", "HS100", "HS113", "ZY2"], ["BOX3", "BROWNDEN"])
)

# Evaluations per n + 1, on `frugal` and `large`.
SMALL_BUDGET = 15


def borrowed(name: str) -> Case:
    """The name is suite/case."""
    suite, case = name.split("/", 1)
    return replace(BY_NAME[suite].build(case, BY_NAME[suite].entries[case]), name=name)


def on_workers(case: Case, workers: int) -> Case:
    """Four times the workers get twice the evaluations, and none fewer than the usual 100 (n + 1)."""
    return replace(case, workers=workers, evaluations_per_dimension=max(100, round(150 * (workers / 8) ** 0.5)))


def _parallel(name: str, entry: Entry) -> Case:
    """The name is workers/suite/case."""
    workers, case = name.split("/", 1)
    return replace(on_workers(borrowed(case), int(workers)), name=name)


def _frugal(name: str, entry: Entry) -> Case:
    """The last targets are out of any solver's reach."""
    case = borrowed(name).with_options(global_search=True)
    return replace(case, targets=case.targets[: entry["targets"]], evaluations_per_dimension=SMALL_BUDGET)


def _large(name: str, entry: Entry) -> Case:
    return replace(cutest.published(name, entry), evaluations_per_dimension=SMALL_BUDGET)


ON_WORKERS = [
    *(f"applied/{simulation}/0" for simulation in SIMULATIONS),
    *(f"valleys/bbob/{function}/{n}/1" for function in (8, 10) for n in (5, 10)),
    *(f"valleys/bbob-constrained/{function}/10/1" for function in (7, 37)),
    *(f"rugged/bbob/{function}/5/1" for function in (15, 17, 21)),
]
FRUGAL = {
    **{f"applied/{simulation}/1": {"targets": 3} for simulation in SIMULATIONS},
    **{f"rugged/bbob/{function}/{n}/1": {"targets": 5} for function in (3, 7, 15, 17, 21, 22) for n in (2, 5)},
}
# Each of these is a part of `make bench`, with a table of its own.
SEPARATE = [
    Suite("parallel", {f"{workers}/{name}": {} for workers in (8, 32) for name in ON_WORKERS}, _parallel),
    Suite("frugal", FRUGAL, _frugal),
    _listed("large", _large, (0.1, 0.01, 0.001)),
    Suite("choices", CASES["choices"], _globally(choices.with_choices)),
    Suite("fronts", CASES["fronts"], fronts.listed),
]

LOCAL_CHOICES = Suite("local choices", CASES["choices"], choices.with_choices)

# By the table that shows them.
GROUPS = {"constrained": CONSTRAINED, **WIDER}
COMPARED = [suite for suites in GROUPS.values() for suite in suites]
BY_NAME = {suite.name: suite for suite in (*COMPARED, *SEPARATE, *VARIATIONS, PAIRS, CUT_SHORT, LOCAL_CHOICES)}
