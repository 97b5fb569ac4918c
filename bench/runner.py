"""Runs solvers on cases, each in a process of its own with a time limit, and caches the runs in build/."""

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
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from itertools import islice
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import NamedTuple

from bench.case import Case
from bench.clock import ClockedMeter
from bench.fronts import FrontMeter
from bench.meter import Meter, OutOfBudget, Run, Usage
from bench.solvers import Solver
from bench.suites import Suite

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / "build" / "bench"
CORES = len(os.sched_getaffinity(0))

# The limits are on CPU time, so that a busy machine changes nothing. The last two end a solver that hangs.
SECONDS = 60
GRACE_SECONDS = 3
WALL_CLOCK_FACTOR = 100
NO_ANSWER = "hung or crashed"


class Job(NamedTuple):
    solver: Solver
    group: str
    case: Case
    seconds: int = SECONDS

    @property
    def path(self) -> Path:
        parts = (self.solver.name, self.solver.release, self.group, f"{self.case.name}.json")
        return CACHE.joinpath(*(re.sub(r"[^\w.-]+", "_", part) for part in parts))


def meter_for(case: Case) -> Meter:
    if case.front is not None:
        return FrontMeter(case)
    return ClockedMeter(case) if case.workers else Meter(case)


def run_suites(pairs: Sequence[tuple[Solver, Suite]], only: list[str]) -> list[dict[str, Run]]:
    """For each solver and suite, the runs by case."""
    groups = [[Job(solver, suite.name, case) for case in suite.cases(only)] for solver, suite in pairs]
    runs = iter(run_cached([job for jobs in groups for job in jobs]))
    return [{job.case.name: next(runs) for job in jobs} for jobs in groups]


def run_cached(jobs: Sequence[Job]) -> list[Run]:
    for job, run in run_each(job for job in jobs if not job.path.exists()):
        job.path.parent.mkdir(parents=True, exist_ok=True)
        draft = job.path.with_suffix(f".{os.getpid()}")
        draft.write_text(json.dumps(asdict(run)))
        draft.replace(job.path)
    stored = (json.loads(job.path.read_text()) for job in jobs)
    return [Run(**fields | {"usage": [Usage(*usage) for usage in fields["usage"]]}) for fields in stored]


def require_sound(run: Run) -> None:
    if run.error:
        raise RuntimeError(f"fdfs failed: {run.error}")


def run_alone(job: Job) -> Run:
    """Runs a job uncached, with nothing beside it."""
    ((_, run),) = run_each([job])
    return run


def run_together(solver: Solver, cases: list[Case]) -> list[Run]:
    """Runs all cases in one new process, uncached and with no time limit: a new process slows a short run down."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        warnings.simplefilter("ignore")
        solver.warm_up()
        runs = []
        for meter in map(meter_for, cases):
            runs.append(_score(solver, meter))
            meter.note_usage()
        sender.send(runs)

    process = context.Process(target=work)
    process.start()
    sender.close()
    runs: list[Run] = receiver.recv()
    process.join()
    return runs


def run_each(jobs: Iterable[Job]) -> Iterator[tuple[Job, Run]]:
    """Runs the jobs uncached, one on each core, and yields them as they end."""
    waiting, running = iter(jobs), list[_Child]()
    try:
        while True:
            running.extend(map(_Child, islice(waiting, CORES - len(running))))
            if not running:
                return
            ready = wait([child.receiver for child in running], min(child.time_left for child in running))
            for child in [child for child in running if child.receiver in ready or not child.time_left]:
                running.remove(child)
                yield child.job, child.collect()
    finally:
        for child in running:
            child.end()


class _Child:
    """A job in its process."""

    def __init__(self, job: Job) -> None:
        # Loading a solver outweighs most runs. fdfs loads its library at the first call, with the child's environment.
        importlib.import_module(job.solver.module)
        context = multiprocessing.get_context("fork")
        self.job, self.deadline = job, time.monotonic() + WALL_CLOCK_FACTOR * job.seconds
        self.receiver, sender = context.Pipe(duplex=False)
        self.process = context.Process(target=_measure, args=(job, sender))
        self.process.start()
        sender.close()

    @property
    def time_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def collect(self) -> Run:
        solver, group, case, _ = self.job
        try:
            outcome: Run | ImportError | None = self.receiver.recv() if self.receiver.poll() else None
        except EOFError:
            outcome = None
        finally:
            self.end()
        if isinstance(outcome, ImportError):
            raise outcome
        run = outcome or replace(meter_for(case).run, error=NO_ANSWER)
        result = run.error or f"{run.solved:.0%} solved at {run.cost:.0f}"
        print(f"{solver.name}, {group}, {case.name}: {result}, {run.evaluations} evaluations", file=sys.stderr)
        return run

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.receiver.close()


def _measure(job: Job, sender: Connection) -> None:
    solver, _, case, seconds = job
    warnings.simplefilter("ignore")
    os.environ.update(solver.environment)
    meter = meter_for(case)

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
        solver.warm_up()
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
