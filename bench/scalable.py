"""Problems of any size. All but the helix have one minimum and are built around it, so f_ref is exact."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from bench.case import NONE, Array, Case, Values, boxed
from bench.catalogue import HONEST_GAP
from bench.squares import sum_of_squares

# Real or complex arrays: the gradients at the solution come from complex steps.
Function = Callable[[Any], Any]


def _case(name: str, f: Function, c: Function, x0: Array, f_ref: float, least: float = -np.inf) -> Case:
    def truth(x: Array) -> Values:
        return Values(float(f(x)), c(x), NONE)

    case = boxed(f"{name} {x0.size}", x0, np.full(x0.size, least), np.full(x0.size, np.inf), truth, f_ref)
    return replace(case, honest_gap=HONEST_GAP)


def _planted(name: str, g: Function, h: Function, x0: Array, solution: Array, least: float = -np.inf) -> Case:
    """Shifts h so that every other constraint is active at the solution, and tilts g to make it a KKT point."""
    level = h(solution)
    active = np.arange(level.size) % 2 == 0
    limit = level + np.where(active, 0, 0.3)
    steps = (solution + 1e-30j * (np.arange(solution.size) == i) for i in range(solution.size))
    tilt = np.array([(g(x) + h(x)[active].sum()).imag for x in steps]) / 1e-30
    return _case(name, lambda x: g(x) - tilt @ (x - solution), lambda x: h(x) - limit, x0, float(g(solution)), least)


def chain(n: int, m: int | None = None) -> Case:
    """A chain of stiffening springs, with limits on the mean square of overlapping windows."""
    m = m or n
    windows = (np.arange(m)[:, None] * (n // m) + np.arange(2 * n // m)) % n

    def energy(x: Any) -> Any:
        return np.sum(np.cosh(np.diff(x))) + np.sum(x**2 + 0.1 * x**4)

    solution = np.random.default_rng(n).uniform(0.5, 1.5, n)
    return _planted("chain", energy, lambda x: np.mean(x[windows] ** 2, axis=1), np.zeros(n), solution)


def dense(n: int) -> Case:
    """A rotated quadratic of condition 100, with exponential constraints that each involve every variable."""
    rng = np.random.default_rng(n)
    root = np.logspace(-0.5, 0.5, n)[:, None] * np.linalg.qr(rng.standard_normal((n, n)))[0]
    normals, solution = rng.standard_normal((n, n)) / np.sqrt(n), rng.uniform(-1, 1, n)
    return _planted("dense", lambda x: np.sum((root @ x) ** 2), lambda x: np.exp(normals @ x), np.ones(n), solution)


def beam(n: int) -> Case:
    """The lightest beam of n segments, with a limit on its deflection and on the stress in all but the last."""
    arm = np.linspace(1, 0.3, n)

    def loads(x: Any) -> Any:
        return np.append(np.sum(arm**2 / x**3), (arm / x**2)[:-1])

    solution = np.sqrt(arm) * np.random.default_rng(n).uniform(0.9, 1.1, n)
    return _planted("beam", np.sum, loads, np.full(n, 2.0), solution, least=0.1)


def sphere(n: int) -> Case:
    centre = np.random.default_rng(n).uniform(0.5, 1.5, n)
    return _case("sphere", lambda x: np.sum((x - centre) ** 2), lambda x: NONE, np.zeros(n), f_ref=0.0)


def counts(n: int, whole: bool) -> Case:
    """A quadratic that couples neighbours, whose minimum lies at whole numbers. `whole` allows no others."""
    rng = np.random.default_rng(n)
    solution, weights = rng.integers(-10, 11, n), rng.uniform(1, 10, n)

    def truth(x: Array) -> Values:
        return Values(float(weights @ (x - solution) ** 2 + np.sum(np.diff(x - solution) ** 2)), NONE, NONE)

    case = boxed(f"counts {n}", np.zeros(n), np.full(n, -20.0), np.full(n, 20.0), truth, f_ref=0.0)
    return replace(case, options={"integrality": np.full(n, whole)}, evaluations_per_dimension=20)


def balls(n: int, m: int) -> Case:
    """The point nearest to a given one, within m balls. n / 2 are active, and the others come within 0.01 to 1."""
    rng = np.random.default_rng(m)
    solution, normals = rng.uniform(0.5, 1.5, n), rng.standard_normal((m, n))
    active = np.arange(m) < n // 2
    centres, limits = solution - normals, np.sum(normals**2, axis=1) + ~active * rng.uniform(0.01, 1, m)
    wanted = solution + normals[active].sum(axis=0)

    def f(x: Array) -> Any:
        return np.sum((x - wanted) ** 2)

    return _case("balls", f, lambda x: np.sum((x - centres) ** 2, axis=1) - limits, np.zeros(n), float(f(solution)))


def fit(n: int, m: int) -> Case:
    """A saturating response to n inputs, fitted to m exact observations."""
    rng = np.random.default_rng(n)
    inputs = rng.standard_normal((m, n)) / np.sqrt(n)
    observed = np.tanh(inputs @ rng.uniform(-1, 1, n))
    return sum_of_squares(replace(sphere(n), name=f"fit {n}"), lambda x: np.tanh(inputs @ x) - observed)


def helix(n: int) -> Case:
    """A winding valley that falls without end, so that a run goes on for as long as it is allowed."""
    turns = np.sqrt(np.arange(1, n))

    def f(x: Array) -> Any:
        return 100 * np.sum((x[1:] - np.sin(turns * x[0])) ** 2) - x[0]

    return _case("helix", f, lambda x: np.append(x[1:] ** 2 - 0.99, -x[0]), np.zeros(n), f_ref=-1e100)
