"""Cases that fdfs was not tuned on: one number draws their instances, starts, noise and seeds.

No target depends on fdfs. It rests on COCO's optimum, on the best value of the peers in problems.json, or on a long run
of NSGA-II. More cases extend a draw, and leave its first ones as they are.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from bench import contests, cutest, fronts
from bench.case import Case, generator
from bench.catalogue import PROBLEMS, Entry, problem_set
from bench.peers import BOBYQA, CMA, COBYLA, COBYQA, LQ_CMA, NOMAD, NSGA, SCALED_COBYQA, SLSQP
from bench.solvers import Solver
from bench.suites import DECADES, HALF_DECADES, SMALL_BUDGET, Suite, on_workers

REFERENCES = Path(__file__).with_name("draws.json")
REFERENCE_EVALUATIONS = 10_000
# COCO's published instances, on which solvers are tuned, have small numbers.
INSTANCES = (1000, 100_000)
# How far each variable of a start moves at most, as a share of the larger of 1 and its magnitude.
START_SHIFT = 0.5
WORKERS = 32

Random = np.random.Generator


@dataclass(frozen=True)
class Kind:
    """A kind of problem, and one row of the headline."""

    name: str
    title: str
    # Lazy, since the size of a CUTEst problem is known only when it has been loaded.
    problems: Callable[[], Sequence[str]]
    build: Callable[[str, str, Random], Case]  # from the problem, the case's name, and its random numbers
    peers: list[Solver]

    def suite(self, number: int, cases: int) -> Suite:
        """The problems come in a random order, and none returns before all have been used."""
        name, problems = f"{self.name}-{number}", self.problems()
        order = generator(name).permutation(len(problems))
        chosen = [problems[order[k % len(order)]] for k in range(cases)]
        entries = {f"{problem}/{number}.{k}": {"problem": problem} for k, problem in enumerate(chosen, 1)}
        return Suite(name, entries, self._case)

    def _case(self, name: str, entry: Entry) -> Case:
        rng = generator(name, self.name.encode())
        return replace(self.build(entry["problem"], name, rng), name=name, seed=int(rng.integers(1, 1_000_000)))


def _cutest_up_to(n: int, problems: str) -> Callable[[], list[str]]:
    return lambda: [name for name, entry in problem_set(problems).items() if cutest.published(name, entry).x0.size <= n]


def _from_another_start(problem: str, name: str, rng: Random) -> Case:
    case = cutest.published(problem, PROBLEMS[problem])
    reach = START_SHIFT * np.maximum(1, np.abs(case.x0))
    x0 = rng.uniform(np.maximum(case.lower, case.x0 - reach), np.minimum(case.upper, case.x0 + reach))
    # That a problem has one minimum within reach is known for the published start only.
    return replace(case, name=name, x0=x0, honest_gap=np.inf, targets=(1e-1, 1e-3, 1e-5))


def _unreliable(problem: str, name: str, rng: Random) -> Case:
    case = _from_another_start(problem, name, rng)
    noisy, failing = cutest.noisy(1e-4, case).disguise, cutest.failing(0.1, case).disguise
    return replace(case, disguise=lambda x, values: failing(x, noisy(x, values)), targets=(1e-1, 1e-2, 1e-3))


def _instance(problem: str, rng: Random) -> str:
    return f"{problem}/{rng.integers(*INSTANCES)}"


def _coco(problem: str, name: str, rng: Random) -> Case:
    """Under constraints the start is COCO's own, which is feasible and differs between instances."""
    instance = _instance(problem, rng)
    case = replace(contests.coco(instance, {"f_ref": contests.coco_optimum(instance)}), targets=DECADES)
    return case if "constrained" in problem else replace(case, x0=rng.uniform(-4, 4, case.x0.size))


def _small_budget(problem: str, name: str, rng: Random) -> Case:
    case = _coco(problem, name, rng).with_options(global_search=True)
    return replace(case, targets=HALF_DECADES[:5], evaluations_per_dimension=SMALL_BUDGET)


def _on_workers(problem: str, name: str, rng: Random) -> Case:
    case = on_workers(_coco(problem, name, rng), WORKERS)
    rugged = problem.startswith("bbob/") and int(problem.split("/")[1]) in MULTIMODAL
    return replace(case.with_options(global_search=True), targets=HALF_DECADES) if rugged else case


def _front(problem: str, name: str, rng: Random) -> Case:
    instance = _instance(problem, rng) if problem.startswith("bbob") else problem
    case = fronts.published(instance)
    return replace(fronts.scored(case, _reference(case)), x0=rng.uniform(case.lower, case.upper))


def _reference(case: Case) -> Entry:
    known: dict[str, Entry] = json.loads(REFERENCES.read_text()) if REFERENCES.exists() else {}
    if case.name not in known:
        known[case.name] = fronts.reference(case, REFERENCE_EVALUATIONS)
        lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in sorted(known.items()))
        draft = REFERENCES.with_suffix(".draft")
        draft.write_text(f"{{\n{lines}\n}}\n")
        draft.replace(REFERENCES)
    return known[case.name]


def _each(collection: str, functions: Sequence[int], *sizes: int) -> list[str]:
    return [f"{collection}/{function}/{n}" for function in functions for n in sizes]


# COCO's groups of functions. Its step ellipsoid, 7, is flat nearly everywhere, and goes with the multimodal ones.
UNIMODAL = (2, 6, 8, 9, 10, 11, 12, 13, 14)
MULTIMODAL = (3, 4, 7, *range(15, 25))
# Those under one or three constraints: each function comes with six numbers of them.
FEW_CONSTRAINTS = [function for function in range(1, 43) if function % 6 in (1, 2)]
VALLEYS = _each("bbob", UNIMODAL, 5) + _each("bbob-constrained", FEW_CONSTRAINTS, 5)
# Pairs among the sphere, the ellipsoid, the attractive sector, Rosenbrock's, the sharp ridge and different powers.
SMOOTH_PAIRS = (1, 2, 3, 4, 5, 6, 11, 13, 20, 21, 28, 30, 35, 41)
CONSTRAINED_FRONTS = [f"pymoo/{name}/0" for name in ("bnh", "ctp1", "osy", "tnk", "truss2d", "welded_beam")]

KINDS = [
    Kind("smooth", "Smooth, with constraints", _cutest_up_to(10, "all"), _from_another_start, [SLSQP, COBYLA, COBYQA]),
    Kind(
        "unreliable",
        "Noisy, and sometimes fails",
        _cutest_up_to(4, "inequalities"),
        _unreliable,
        [COBYLA, COBYQA, NOMAD],
    ),
    Kind("valleys", "A narrow valley", lambda: VALLEYS, _coco, [SLSQP, BOBYQA, COBYQA, LQ_CMA]),
    Kind(
        "frugal",
        "Many minima, small budget",
        lambda: _each("bbob", MULTIMODAL, 2, 5),
        _small_budget,
        [SCALED_COBYQA, NOMAD, LQ_CMA],
    ),
    Kind(
        "parallel", f"On {WORKERS} workers", lambda: VALLEYS + _each("bbob", MULTIMODAL, 5), _on_workers, [SLSQP, CMA]
    ),
    Kind(
        "fronts",
        "Two objectives",
        lambda: _each("bbob-biobj", SMOOTH_PAIRS, 3) + CONSTRAINED_FRONTS,
        _front,
        [NOMAD, NSGA],
    ),
]
