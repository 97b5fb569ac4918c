"""Draws data profiles: the share of cases solved within a number of evaluations."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from bench.score import Score

# Okabe and Ito's colours, each with its own dashes so that the lines also differ in grey.
STYLES = {
    "fdfs": ("#000000", "-"),
    "COBYQA": ("#0072B2", "--"),
    "COBYLA": ("#E69F00", "-."),
    "SLSQP": ("#009E73", ":"),
    "NOMAD": ("#CC79A7", (0, (5, 1, 1, 1, 1, 1))),
}


def draw(results: dict[str, dict[str, dict[str, Score]]], path: Path) -> None:
    """Draws a panel for each suite of results[suite][solver][problem], and the legend in the eighth."""
    figure = Figure(figsize=(12, 6), layout="constrained")
    panels = figure.subplots(2, 4, sharey=True).ravel()
    budgets, lines = np.geomspace(0.5, 100, 400), {}
    for panel, (suite, by_solver) in zip(panels, results.items(), strict=False):
        for solver, runs in by_solver.items():
            costs = np.array([run.cost / (run.n + 1) for run in runs.values()])
            colour, dashes = STYLES[solver]
            shares = np.mean(costs <= budgets[:, None], axis=1)
            (lines[solver],) = panel.plot(budgets, shares, color=colour, linestyle=dashes, drawstyle="steps-post")
        panel.set(title=f"{suite} ({len(costs)} cases)", xscale="log", xlim=(0.5, 100), ylim=(-0.02, 1.02))
        panel.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
        panel.yaxis.set_major_formatter(PercentFormatter(1))
        panel.grid(alpha=0.3)
    panels[-1].axis("off")
    panels[-1].legend(lines.values(), lines.keys(), loc="center", frameon=False, handlelength=3, fontsize="large")
    figure.supxlabel("evaluations / (n + 1)")
    figure.supylabel("cases solved")
    figure.savefig(path, dpi=100)
