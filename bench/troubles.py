"""What real black boxes do to an easy problem. A case of `troubled` has two of these at once."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

import numpy as np

from bench.case import NONE, Array, Case, Mask, Values, generator
from bench.catalogue import EASY, HONEST_GAP, Entry
from bench.cutest import published

# These change the variables, in which the others are stated, so one of them at most applies, and last.
MOVES = ("offset", "tiny", "small_start")
KINDS = ("deck", "jump", "remeshed", "single", "noise", "failures", *MOVES)


class Troubles:
    """Each method adds one. `sizes` holds the variables' typical sizes, and `size` is that of f."""

    def __init__(self, name: str, entry: Entry) -> None:
        self.sizes, self.size = np.array(entry["sizes"]), float(entry["scale"])
        self.rng = generator(name, b"troubles")

    def deck(self, case: Case) -> Case:
        """The simulator reads its inputs to four places."""
        step = 1e-4 * self.sizes
        return replace(case, truth=lambda x: case.truth(np.clip(np.round(x / step) * step, case.lower, case.upper)))

    def jump(self, case: Case) -> Case:
        """The user has turned the nonlinear constraints into a fixed penalty."""

        def truth(x: Array) -> Values:
            f, ub, eq = case.truth(x)
            return Values(f + 10 * self.size * bool(np.any(ub > 0)), NONE, eq)

        return replace(case, truth=truth)

    def remeshed(self, case: Case) -> Case:
        """f has a sawtooth error, as when a mesh is rebuilt now and then."""
        waves = 30 * self.rng.standard_normal((3, case.x0.size)) / self.sizes
        return _showing(case, lambda x, f: f + 1e-3 * self.size * float(np.mean(waves @ x % 1)))

    def single(self, case: Case) -> Case:
        """f has a large constant part, and is computed in single precision."""
        return _showing(case, lambda x, f: float(np.float32(f + 300 * self.size)))

    def noise(self, case: Case) -> Case:
        return replace(case, fresh_noise=3e-4 * self.size)

    def failures(self, case: Case) -> Case:
        def disguise(x: Array, values: Values) -> Values:
            if np.allclose(x, case.x0, rtol=1e-9, atol=1e-9) or generator(case.name, x.tobytes()).random() >= 0.15:
                return case.disguise(x, values)
            return Values(np.nan, values.ub * np.nan, values.eq * np.nan)

        return replace(case, disguise=disguise)

    def offset(self, case: Case) -> Case:
        """Some variables are like dates or map coordinates: far from zero, next to how much they move."""
        n = case.x0.size
        return _moved(case, np.ones(n), self._some(n) * self.sizes * 10 ** self.rng.uniform(3, 7, n))

    def tiny(self, case: Case) -> Case:
        """Some variables are like capacitances in farads."""
        n = case.x0.size
        return _moved(case, 10 ** (self._some(n) * (case.x0 != 0) * self.rng.uniform(-12, -7, n)), np.zeros(n))

    def small_start(self, case: Case) -> Case:
        """The start is small and random, and says nothing of how far the variables must move."""
        n = case.x0.size
        return _moved(case, np.ones(n), 1e-4 * self.sizes * self.rng.uniform(0.1, 1, n) - case.x0)

    def _some(self, n: int) -> Mask:
        return self.rng.permutation(n) < (n + 1) // 2


def _showing(case: Case, change: Callable[[Array, float], float]) -> Case:
    return replace(case, disguise=lambda x, values: case.disguise(x, values._replace(f=change(x, values.f))))


def _moved(case: Case, unit: Array, origin: Array) -> Case:
    """The solver's variables are unit * x + origin."""
    a_ub, a_eq = case.a_ub / unit, case.a_eq / unit

    def back(y: Array) -> Array:
        return np.clip((y - origin) / unit, case.lower, case.upper)

    return replace(
        case,
        x0=unit * case.x0 + origin,
        lower=unit * case.lower + origin,
        upper=unit * case.upper + origin,
        a_ub=a_ub,
        b_ub=case.b_ub + a_ub @ origin,
        a_eq=a_eq,
        b_eq=case.b_eq + a_eq @ origin,
        truth=lambda y: case.truth(back(y)),
        disguise=lambda y, values: case.disguise(back(y), values),
    )


def troubled(name: str, entry: Entry) -> Case:
    """The name is PROBLEM+trouble+trouble."""
    problem, *kinds = name.split("+")
    case, troubles = replace(published(problem, entry), name=name, honest_gap=HONEST_GAP), Troubles(name, entry)
    for kind in kinds:
        case = getattr(troubles, kind)(case)
    return case


def every_pair(constrained: list[str], others: list[str]) -> dict[str, Entry]:
    """The cases with each compatible pair of troubles. `jump` needs a problem with nonlinear inequalities."""
    return {
        f"{problem}+{first}+{second}": EASY[problem]
        for first, second in combinations(KINDS, 2)
        if first not in MOVES
        for problem in (constrained if "jump" in (first, second) else constrained + others)
    }
