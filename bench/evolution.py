"""Drives pycma's CMA-ES and lq-CMA-ES, with restarts, constraints and integers."""

from __future__ import annotations

from typing import Any

import numpy as np

from bench.case import Array
from bench.clock import ClockedMeter
from bench.meter import Meter
from bench.view import Answer, View

# On a grid it can sample known points for ever, which the budget does not count.
SAMPLES_PER_EVALUATION = 5


class _Outputs:
    """f and the constraints. A failed value is shown as the worst so far, since pycma's models need numbers."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.worst: Array | float = -np.inf

    def __call__(self, y: Array) -> Array:
        view = self.view
        y = np.clip(np.where(view.integers, np.round(y), y), view.lower, view.upper)
        f, equalities = view.f(y), view.equalities(y)
        outputs = np.hstack([f, view.inequalities(y), equalities, -equalities])  # as pycma advises for equalities
        sound = np.isfinite(outputs)
        self.worst = np.maximum(self.worst, np.where(sound, outputs, -np.inf))
        return np.where(sound, outputs, np.where(np.isfinite(self.worst), self.worst, 1e20))


def _strategy(view: View, restarts: int) -> Any:
    """Each restart doubles the population, which is never smaller than the number of workers."""
    import cma

    n, size, width = view.x0.size, np.maximum(1, np.abs(view.x0)), view.upper - view.lower
    case = view.meter.case
    options = {
        "CMA_stds": np.where(np.isfinite(width), np.minimum(0.2 * width, 2 * size), 0.5 * size),
        "bounds": [view.lower.tolist(), view.upper.tolist()],
        "integer_variables": np.flatnonzero(view.integers).tolist(),
        "popsize": max(int(4 + 3 * np.log(n)), case.workers) * 2**restarts,
        "seed": case.seed + restarts + 1,
        "verbose": -9,
    }
    return cma.CMAEvolutionStrategy(view.x0, 1.0, options)


def evolve(meter: Meter, surrogate: bool = False) -> Answer:
    """Spends the budget, and so claims no success."""
    import cma

    case, view = meter.case, View(meter)
    outputs, samples, restarts = _Outputs(view), 0, 0
    last: dict[bytes, Array] = {}

    def once(y: Array) -> Array:
        """pycma asks for f and the constraints apart, and under noise a second call would be charged."""
        key = np.asarray(y).tobytes()
        if key not in last:
            last.clear()
            last[key] = outputs(y)
        return last[key]

    once(view.x0)
    while samples < SAMPLES_PER_EVALUATION * case.budget:
        strategy = _strategy(view, restarts)
        lagrangian = cma.ConstrainedFitnessAL(lambda y: once(y)[0], lambda y: once(y)[1:], logging=0, archives=False)
        fitness = lagrangian if view.has_constraints else lagrangian.fun
        model = cma.fitness_models.SurrogatePopulation(fitness)
        while case.fresh_noise or not strategy.stop():
            if case.fresh_noise and meter.run.evaluations + strategy.popsize >= case.budget:
                # The mean averages the noise out, where the best sample is mostly luck.
                mean = strategy.result.xfavorite
                return (view.expand(mean) if np.all(once(mean)[1:] <= 0) else meter.best_seen), False
            points = strategy.ask()
            if isinstance(meter, ClockedMeter):  # a generation is one batch, and the calls below find its values
                meter.map(outputs, points)
            samples += 1 if surrogate else len(points)  # with the model, a generation may take one evaluation
            strategy.tell(points, model(points) if surrogate else [fitness(y) for y in points])
            if surrogate:
                strategy.inject([model.model.xopt])
            if view.has_constraints:
                lagrangian.update(strategy)
        restarts += 1
    return meter.best_seen, False
