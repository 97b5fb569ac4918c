"""The suites: which cases each has, how they are built, and their targets."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from bench import contests, cutest, squares, troubles
from bench.applied import applied
from bench.case import Case
from bench.catalogue import CASES, Entry, problem_set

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
    def hinted(name: str, entry: Entry) -> Case:
        case = build(name, entry)
        return replace(case, options={**case.options, "global_search": True})

    return hinted


SMOOTH = _changed("smooth", "all", lambda case: case)
CONSTRAINED = [
    SMOOTH,
    _changed("cheap", "inequalities", cutest.cheap),
    _changed("rescaled", "inequalities", cutest.rescaled),
    _changed("noisy", "inequalities", partial(cutest.noisy, 1e-4)),
    _changed("failing", "inequalities", partial(cutest.failing, 0.2)),
    _changed("walled", "inside", cutest.walled),
    _changed("kinked", "penalised", partial(cutest.kinked, lambda c: np.maximum(c, 0).sum())),
]
MARKED = _changed("1e20 for a failure", "inequalities", cutest.marked)
HIDDEN = _changed("hidden walls", "inside", cutest.hidden)
MERGED = _changed("one merged constraint", "inequalities", cutest.merged)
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
WIDER = {
    "local": [
        _listed("troubled", troubles.troubled, ROUGH),
        _listed("bounded", cutest.published, DIGITS),
        _listed("larger", cutest.published, DIGITS),
        _listed("valleys", contests.coco, (1, 0.1, 1e-2, 1e-3, 1e-4, 1e-5)),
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
        _listed("rugged", _globally(contests.coco), tuple(10 ** (k / 2) for k in range(3, -5, -1))),
        _listed("applied-global", _globally(applied), GAINS, CASES["applied"]),
        _listed("stochastic", cutest.stochastic, (3, 1, 0.3, 0.1)),
    ],
}
PAIRS = _listed(
    "pairs", troubles.troubled, ROUGH, troubles.every_pair(["HS29", "HS100", "HS113", "ZY2"], ["BOX3", "BROWNDEN"])
)

# By the table that shows them.
GROUPS = {"constrained": CONSTRAINED, **WIDER}
COMPARED = [suite for suites in GROUPS.values() for suite in suites]
BY_NAME = {suite.name: suite for suite in (*COMPARED, *VARIATIONS, PAIRS)}
