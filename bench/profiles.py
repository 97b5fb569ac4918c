"""Draws data profiles: the share of targets met within a cost."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter, PercentFormatter

from bench.score import Score

# Okabe and Ito's colours, with dashes so that the lines also differ in grey. No two of a colour share a panel.
STYLES = {
    "fdfs": ("#000000", "-"),
    "COBYQA": ("#0072B2", "--"),
    "COBYLA": ("#E69F00", "-."),
    "SLSQP": ("#009E73", ":"),
    "SLSQP, restarted": ("#009E73", "--"),
    "least_squares": ("#009E73", "-."),
    "NOMAD": ("#CC79A7", (0, (5, 1, 1, 1, 1, 1))),
    "BOBYQA": ("#56B4E9", "-."),
    "DFO-LS": ("#56B4E9", "--"),
    "CMA-ES": ("#D55E00", ":"),
    "lq-CMA-ES": ("#D55E00", (0, (6, 2))),
    "NSGA-II": ("#E69F00", "--"),
}


def draw_profiles(results: Mapping[str, Mapping[str, Mapping[str, Score]]], path: Path, columns: int = 4) -> None:
    """Draws a panel for each title of results[title][solver][case]."""
    rows = math.ceil(len(results) / columns)
    figure = Figure(figsize=(11, 9 * rows / columns + 0.7), layout="constrained")
    panels, lines = figure.subplots(rows, columns, sharey=True, squeeze=False).ravel(), {}
    for panel, (title, by_solver) in zip(panels, results.items(), strict=False):
        ours = by_solver["fdfs"].values()
        timed = any(run.elapsed for run in ours)
        # On workers a run may outlast its budget of time, so that axis goes on to the cost of a miss.
        end = max(2 * run.budget if timed else run.budget / (run.n + 1) for run in ours)
        costs = np.geomspace(0.5, end, 400)
        for solver, runs in by_solver.items():
            hits = np.array([(hit or np.inf) / _unit(run, timed) for run in runs.values() for hit in run.hits])
            colour, dashes = STYLES[solver]
            shares = np.mean(hits <= costs[:, None], axis=1)
            (lines[solver],) = panel.plot(costs, shares, color=colour, linestyle=dashes, drawstyle="steps-post")
        panel.set(title=title, xscale="log", xlim=(costs[0], costs[-1]), ylim=(-0.02, 1.02))
        panel.set_xlabel("time / mean duration" if timed else "evaluations / (n + 1)")
        panel.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        panel.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        panel.xaxis.set_minor_formatter(NullFormatter())
        panel.yaxis.set_major_formatter(PercentFormatter(1))
        panel.grid(alpha=0.3)
    for panel in panels[len(results) :]:
        panel.axis("off")
    legend_columns = len(lines) if len(lines) < 10 else math.ceil(len(lines) / 2)
    figure.legend(lines.values(), lines.keys(), loc="outside lower center", ncols=legend_columns, frameon=False)
    figure.supylabel("targets met")
    figure.savefig(path, dpi=90)


def _unit(run: Score, timed: bool) -> int:
    return 1 if timed else run.n + 1
