"""What a solver is to the benchmarks, and how fdfs is called."""

from __future__ import annotations

import hashlib
import importlib.metadata
import importlib.util
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from bench.meter import Meter
from bench.view import Answer, View


@dataclass(frozen=True)
class Solver:
    name: str
    module: str
    distribution: str
    solve: Callable[[Meter], Answer]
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

    view = View(meter, keep_fixed=True)
    options = {"maxfev": meter.case.budget, **meter.case.options, **options}
    if "batch_size" in options:
        options["workers"] = meter.map
    if meter.case.residuals is not None:
        result = fdfs.least_squares(
            view.residuals, view.x0, bounds=view.bounds(), constraints=view.constraints(), **options
        )
        return view.expand(result.x), result.success
    return view.minimize(fdfs.minimize, **options)


def _load_fdfs() -> None:
    """Only ever runs in a child process, where the library reads its environment afresh."""
    import fdfs

    fdfs.minimize(lambda x: 0.0, [0.0], maxfev=1)


def fdfs_with(name: str, environment: Mapping[str, str] | None = None, **options: Any) -> Solver:
    return Solver(name, "fdfs", "fdfs", partial(_fdfs, **options), environment or {}, _load_fdfs)


FDFS = fdfs_with("fdfs")
