"""Draws data profiles: the share of targets met within a number of evaluations."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from bench.score import Score

COLUMNS = 4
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
}


def draw(results: Mapping[str, Mapping[str, Mapping[str, Score]]], path: Path) -> None:
    """Draws a panel for each suite of results[suite][solver][case], and the legend in the last."""
    rows = math.ceil((len(results) + 1) / COLUMNS)
    figure = Figure(figsize=(11, 2 * rows + 0.5), layout="constrained")
    panels = figure.subplots(rows, COLUMNS, sharey=True).ravel()
    budgets, lines = np.geomspace(0.5, 200, 400), {}
    for panel, (suite, by_solver) in zip(panels, results.items(), strict=False):
        for solver, runs in by_solver.items():
            hits = np.array([(hit or np.inf) / (run.n + 1) for run in runs.values() for hit in run.hits])
            colour, dashes = STYLES[solver]
            shares = np.mean(hits <= budgets[:, None], axis=1)
            (lines[solver],) = panel.plot(budgets, shares, color=colour, linestyle=dashes, drawstyle="steps-post")
        end = max(run.budget / (run.n + 1) for run in runs.values())
        panel.set_xscale("log")
        panel.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
        panel.set(title=suite, xlim=(0.5, end), ylim=(-0.02, 1.02))
        panel.yaxis.set_major_formatter(PercentFormatter(1))
        panel.grid(alpha=0.3)
    for panel in panels[len(results) :]:
        panel.axis("off")
    legend = panels[-1].legend(lines.values(), lines.keys(), loc="right", ncols=2, frameon=False, handlelength=3)
    legend.set_in_layout(False)
    figure.supxlabel("evaluations / (n + 1)")
    figure.supylabel("targets met")
    figure.savefig(path, dpi=90)
