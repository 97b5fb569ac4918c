"""What a solver is to the benchmarks, and how fdfs is called."""

from __future__ import annotations

import hashlib
import importlib.metadata
import importlib.util
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint

from bench.clock import ClockedMeter
from bench.meter import Meter, OutOfBudget
from bench.view import Answer, View


@dataclass(frozen=True)
class Solver:
    name: str
    module: str
    distribution: str
    solve: Callable[..., Answer]  # takes a Meter
    environment: Mapping[str, str] = field(default_factory=dict)
    # Loads what the solver would load at its first call, so that a short run is not charged for it.
    warm_up: Callable[[], object] = lambda: None

    @cached_property
    def release(self) -> str:
        """Names the code that runs, so that cached runs of other code are never used."""
        version = importlib.metadata.version(self.distribution)
        spec = importlib.util.find_spec(self.module)
        if self.module != "fdfs" or spec is None or spec.origin is None:
            return version
        files = sorted(path for path in Path(spec.origin).parent.iterdir() if path.is_file())
        if library := {**os.environ, **self.environment}.get("FDFS_LIBRARY"):
            files.append(Path(library))
        return f"{version}-{hashlib.sha256(b''.join(path.read_bytes() for path in files)).hexdigest()[:12]}"


def _fdfs(meter: Meter, **options: Any) -> Answer:
    import fdfs

    case, view = meter.case, View(meter, keep_fixed=True)
    options = {"maxfev": case.budget, "seed": case.seed, **case.options, **options}
    if isinstance(meter, ClockedMeter):
        return _fdfs_on_workers(meter, view, **options)
    if case.objectives is not None:
        front = fdfs.pareto(meter.objectives, view.x0, bounds=view.bounds(), constraints=view.constraints(), **options)
        # Without a front to compare with, the run is only timed.
        return (front.x if case.front else case.x0), front.success
    if case.residuals is not None:
        result = fdfs.least_squares(
            view.residuals, view.x0, bounds=view.bounds(), constraints=view.constraints(), **options
        )
        return view.expand(result.x), result.success
    return view.minimize(fdfs.minimize, **options)


def _fdfs_on_workers(meter: ClockedMeter, view: View, charge_own_time: bool = False, **options: Any) -> Answer:
    """Starts each open request as soon as a worker is free, and tells its values when its time has come."""
    import fdfs

    constraints: list[Any] = [each for each in view.constraints() if isinstance(each, LinearConstraint)]
    if meter.inequalities + meter.equalities:
        constraints.append(fdfs.Limits([-np.inf] * meter.inequalities + [0.0] * meter.equalities, 0.0))
    options = {"batch_size": meter.case.workers, "asynchronous": True, **options}
    started: set[int] = set()
    charged = 0.0
    with fdfs.Solver(view.x0, bounds=view.bounds(), constraints=constraints, **options) as solver:
        while requests := solver.ask():
            if charge_own_time:
                seconds = meter.own_seconds
                meter.wait(seconds - charged)
                charged = seconds
            for request in requests:
                if request.id not in started and meter.has_free_worker:
                    started.add(request.id)
                    meter.start(request)
            if len(started) > meter.case.budget:
                raise OutOfBudget
            with meter.next_to_finish() as request:
                f, c = meter.f(request.x), np.concatenate([meter.ub(request.x), meter.eq(request.x)])
            solver.tell(request, f=f, c=c)
        result = solver.result()
    return result.x, result.success


def _load_fdfs() -> None:
    """Only ever runs in a child process, where the library reads its environment afresh."""
    import fdfs

    fdfs.minimize(lambda x: 0.0, [0.0], maxfev=1)


def fdfs_with(name: str, environment: Mapping[str, str] | None = None, **options: Any) -> Solver:
    return Solver(name, "fdfs", "fdfs", partial(_fdfs, **options), environment or {}, _load_fdfs)


def seeded(solver: Solver, seed: int) -> Solver:
    """The same call of fdfs with another seed."""
    return (
        replace(solver, name=f"{solver.name}, seed {seed}", solve=partial(solver.solve, seed=seed)) if seed else solver
    )


FDFS = fdfs_with("fdfs")
IN_BATCHES = fdfs_with("fdfs in batches", asynchronous=False)
