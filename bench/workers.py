"""What more workers buy, and how busy they are."""

from __future__ import annotations

import json
import shutil
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from statistics import fmean, geometric_mean
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.figure import Figure

from bench import page
from bench.case import NONE, Case, Values, boxed
from bench.clock import durations
from bench.meter import Run
from bench.runner import Job, require_sound, run_cached
from bench.score import Score
from bench.solvers import FDFS, IN_BATCHES, fdfs_with
from bench.suites import ON_WORKERS, Suite, borrowed, on_workers

PICTURE = "benchmarks-workers.png"
MARGIN = 1.4  # about the curves, on a logarithmic axis
MODES = {"asynchronous": FDFS, "batches": IN_BATCHES}
WORKERS = (2, 4, 8, 16, 32, 64)
DEFAULT_CASES = 7
SECONDS = 240

GLOBAL_RUNS = ("rugged/bbob/15/5/1", "applied-global/heat_exchanger/0")
CHARGED = fdfs_with("fdfs, its own time charged", charge_own_time=True)

# Rastrigin's function, which the sleeping simulator computes too.
SLEEPER_START = np.array([2.2, -3.1, 1.3, 3.7])
SLEEPER_BOUND = 5.0


def speed_up(cases: int, workers: Sequence[int] = WORKERS) -> dict[str, str]:
    sample = list(Suite("", {name: {} for name in ON_WORKERS}, lambda name, _: borrowed(name)).sample(cases).cases([]))

    def runs(mode: str, count: int) -> list[Run]:
        ending = (on_workers(case, count).until_solved() for case in sample)
        return run_cached([Job(MODES[mode], f"speed-up {count}", case, SECONDS) for case in ending])

    alone = runs("batches", 1)
    results = {mode: {1: alone} | {count: runs(mode, count) for count in workers} for mode in MODES}
    gains = {mode: {count: gain(alone, each) for count, each in by.items()} for mode, by in results.items()}
    _draw(gains, page.DOCS / PICTURE)
    rows = [
        [
            count,
            *(f"{gains[mode][count]:.1f}" for mode in MODES),
            *(page.solved(results[mode][count]) for mode in MODES),
            *(f"{fmean(run.busy for run in results[mode][count]):.0%}" for mode in MODES),
        ]
        for count in (1, *workers)
    ]
    header = ["workers", *(f"{figure}: {mode}" for figure in ("speed-up", "solved", "busy") for mode in MODES)]
    picture = f"![Speed-up against the number of workers, asynchronous and in batches]({PICTURE})"
    return {"speed-up": f"{picture}\n\n{page.table(header, rows, labels=0)}\n\nOn {len(sample)} cases."}


def gain(alone: Sequence[Score], together: Sequence[Score]) -> float:
    """Over the targets that both meet. The charge for a miss falls with the workers, and would pass for a gain."""
    pairs = [pair for a, b in zip(alone, together, strict=True) for pair in zip(a.hits, b.hits, strict=True)]
    ratios = [slow / quick for slow, quick in pairs if slow and quick]
    return geometric_mean(ratios) if ratios else np.nan


def _draw(gains: Mapping[str, Mapping[int, float]], path: Path) -> None:
    figure = Figure(figsize=(5.5, 3.8), layout="constrained")
    panel = figure.subplots()
    counts = list(gains["batches"])
    values = [1.0, *(value for by_count in gains.values() for value in by_count.values())]
    panel.plot(counts, counts, ":", color="grey", label="in proportion")
    for (mode, by_count), style in zip(gains.items(), ("o-k", "s--C0"), strict=True):
        panel.plot(counts, list(by_count.values()), style, label=mode)
    panel.set(xscale="log", yscale="log", xlabel="workers", ylabel="times sooner than with one worker")
    panel.set_xticks(counts, map(str, counts))
    panel.set_yticks([0.5, *counts], map(str, [0.5, *counts]))
    panel.set_ylim(np.nanmin(values) / MARGIN, np.nanmax(values) * MARGIN)
    panel.minorticks_off()
    panel.grid(alpha=0.3)
    panel.legend(frameon=False)
    figure.savefig(path, dpi=110)


def busy(sizes: Sequence[tuple[int, int]] = ((8, 60), (64, 60), (256, 40))) -> dict[str, str]:
    """Each size gives the workers, and the evaluations for each of them. The unit of time is a second."""
    rows = []
    for workers, each in sizes:
        cases = [_with_budget(replace(borrowed(name), workers=workers), workers * each) for name in GLOBAL_RUNS]
        runs = run_cached([Job(CHARGED, f"busy {workers} {each}", case, SECONDS) for case in cases])
        for case, run in zip(cases, runs, strict=True):
            require_sound(run)
            figures = page.milliseconds([run]), f"{run.busy_while_fed:.0%}", f"{run.busy:.0%}"
            rows.append([case.name.partition("/")[2], workers, run.evaluations, *figures])
    header = ["problem", "workers", "evaluations", "ms", "busy until the last start", "busy until the end"]
    return {"busy": page.table(header, rows)}


def _with_budget(case: Case, evaluations: int) -> Case:
    return replace(case, evaluations_per_dimension=max(1, round(evaluations / (case.x0.size + 1))))


def command(workers: int = 8, evaluations: int = 160, seconds: float = 0.5) -> dict[str, str]:
    """`seconds` is the mean duration of an evaluation."""
    side = np.full(SLEEPER_START.size, SLEEPER_BOUND)

    def truth(x: np.ndarray) -> Values:
        return Values(float(np.sum(x**2 + 10 - 10 * np.cos(2 * np.pi * x))), NONE, NONE)

    case = boxed("sleeper", SLEEPER_START, -side, side, truth, f_ref=0.0).with_options(global_search=True)
    case = _with_budget(replace(case, workers=workers), evaluations)
    rows = []
    for mode, solver in MODES.items():
        (run,) = run_cached([Job(solver, f"command {workers} {evaluations}", case)])
        require_sound(run)
        count, wall = _run_command(case, mode == "asynchronous", seconds)
        asleep = seconds * sum(islice(durations(case), count)) / (workers * wall)
        rows.append([mode, "simulated", run.evaluations, f"{seconds * run.elapsed:.1f}", f"{run.busy:.0%}"])
        rows.append(["", "real", count, f"{wall:.1f}", f"{asleep:.0%}"])
    return {"command": page.table(["mode", "clock", "evaluations", "seconds", "busy"], rows, labels=2)}


def _run_command(case: Case, asynchronous: bool, seconds: float) -> tuple[int, float]:
    """The evaluations and the seconds of `fdfs run`, whose k-th evaluation sleeps for the k-th simulated duration."""
    program = shutil.which("fdfs")
    if program is None:
        raise RuntimeError("the command fdfs is not on the path; `make bench` puts it there")
    names = [f"x{i}" for i in range(case.x0.size)]
    terms = " + ".join(f"term({{{{{name}}}}})" for name in names)
    simulator = [
        'sleep "$(sed -n {{evaluation}}p "{{problem_dir}}/durations.txt")"',
        "awk 'function term(x) { return x * x + 10 - 10 * cos(6.283185307179586 * x) }",
        f"""BEGIN {{ printf "f = %.17g\\n", {terms} }}'""",
    ]
    problem = [
        f'command = ["sh", "simulate.sh"]\ntemplates = ["simulate.sh"]\nworkers = {case.workers}\n[variables]',
        *(
            f"{name} = {{ start = {start}, lower = {-SLEEPER_BOUND}, upper = {SLEEPER_BOUND} }}"
            for name, start in zip(names, case.x0, strict=True)
        ),
        '[outputs]\nf = { goal = "minimize" }',
        f"[options]\nmaxfev = {case.budget}\nglobal_search = true\nasynchronous = {json.dumps(asynchronous)}",
    ]
    sleeps = [f"{seconds * duration:.4f}" for duration in islice(durations(case), case.budget)]
    with TemporaryDirectory() as folder:
        for name, lines in (("simulate.sh", simulator), ("problem.toml", problem), ("durations.txt", sleeps)):
            Path(folder, name).write_text("\n".join(lines) + "\n")
        start = time.monotonic()
        done = subprocess.run([program, "run", "--json", "--quiet"], cwd=folder, capture_output=True, text=True)
        wall = time.monotonic() - start
    result = json.loads(done.stdout or "{}")
    if result.get("nfail") != 0:
        raise RuntimeError(f"the command failed: {done.stderr}")
    return result["nfev"], wall
