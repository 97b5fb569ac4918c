"""Runs a solver on a case in a process of its own, with a time limit, and caches the run in build/."""

from __future__ import annotations

import importlib
import json
import multiprocessing
import os
import re
import resource
import signal
import sys
import time
import warnings
from dataclasses import asdict
from multiprocessing.connection import Connection
from pathlib import Path

from bench.case import Case
from bench.meter import Meter, OutOfBudget, Run, Usage
from bench.solvers import Solver
from bench.suites import Suite

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / "build" / "bench"

# The limits are on CPU time, so that a busy machine changes nothing. The last two end a solver that hangs.
SECONDS = 60
GRACE_SECONDS = 60
WALL_CLOCK_FACTOR = 100


def run_suite(solver: Solver, suite: Suite, only: list[str]) -> dict[str, Run]:
    return {case.name: run_case(solver, suite.name, case, SECONDS) for case in suite.cases(only)}


def run_together(solver: Solver, cases: list[Case]) -> list[Run]:
    """Runs all cases in one new process, uncached and with no time limit: loading a solver outweighs most runs."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        warnings.simplefilter("ignore")
        os.environ.update(solver.environment)
        importlib.import_module(solver.module)
        runs = []
        for meter in map(Meter, cases):
            runs.append(_score(solver, meter))
            meter.note_usage()
        sender.send(runs)

    process = context.Process(target=work)
    process.start()
    sender.close()
    runs: list[Run] = receiver.recv()
    process.join()
    return runs


def run_case(solver: Solver, group: str, case: Case, seconds: int) -> Run:
    parts = (solver.name, solver.release, group, f"{case.name}.json")
    path = CACHE.joinpath(*(re.sub(r"[^\w.-]+", "_", part) for part in parts))
    if path.exists():
        fields = json.loads(path.read_text())
        return Run(**fields | {"usage": [Usage(*usage) for usage in fields["usage"]]})
    run = run_apart(solver, group, case, seconds)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.getpid()}")
    draft.write_text(json.dumps(asdict(run)))
    draft.replace(path)
    return run


def run_apart(solver: Solver, group: str, case: Case, seconds: int) -> Run:
    """Runs one case in a new process, uncached."""
    if solver.module != "fdfs":  # some peers take longer to load than to run; Go's runtime does not survive a fork
        importlib.import_module(solver.module)
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(solver, case, seconds, sender))
    process.start()
    sender.close()
    try:
        outcome: Run | ImportError | None = receiver.recv() if receiver.poll(WALL_CLOCK_FACTOR * seconds) else None
    except EOFError:
        outcome = None
    finally:
        process.kill()
        process.join()
    if isinstance(outcome, ImportError):
        raise outcome
    run = outcome or Run(case.x0.size, case.budget, [None] * len(case.targets), error="hung or crashed")
    result = run.error or f"{run.solved:.0%} solved at {run.cost:.0f}"
    print(f"{solver.name}, {group}, {case.name}: {result}, {run.evaluations} evaluations", file=sys.stderr)
    return run


def _measure(solver: Solver, case: Case, seconds: int, sender: Connection) -> None:
    warnings.simplefilter("ignore")
    os.environ.update(solver.environment)
    meter = Meter(case)

    def finish() -> None:
        meter.note_usage()
        sender.send(meter.run)
        os._exit(0)  # an exception would be swallowed inside NOMAD's callback

    def run_out_of_time(*_: object) -> None:
        meter.run.out_of_time = True
        meter.credit_best_point()
        finish()

    signal.signal(signal.SIGXCPU, run_out_of_time)
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + GRACE_SECONDS))
    try:
        importlib.import_module(solver.module)
    except (ImportError, OSError) as error:  # a broken installation is no result to cache
        sender.send(ImportError(f"cannot load {solver.name}: {error}"))
        return
    _score(solver, meter)
    finish()


def _score(solver: Solver, meter: Meter) -> Run:
    meter.start_clock()
    start = time.monotonic()
    try:
        meter.judge(*solver.solve(meter))
    except OutOfBudget:
        meter.credit_best_point()
        if solver.module == "fdfs":  # it promises never to ask for more; the peers do not
            meter.run.error = "over budget"
    except Exception as error:
        meter.run.error = repr(error)[:200]
    meter.run.wall_seconds = time.monotonic() - start
    return meter.run
