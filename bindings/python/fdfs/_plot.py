"""Pictures of a run."""

from typing import TYPE_CHECKING

import numpy as np

from ._drawing import BEST, FLOOR, FRAME, POINT, VIOLATION, new_figure, plain
from ._plot_front import draw_front
from ._result import History, ParetoResult, Result, objective

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DESCENT_DEPTH = 1e-2  # of the median height above the result: below it, a descent's polishing is drawn as flat


def plot(result: Result, figure: "Figure | None" = None) -> "Figure":
    """Draws a run: its convergence, and whichever of three more panels apply.

    Those are the descents of a global search, the filter under nonlinear constraints, and the path of two variables.
    For several objectives it draws their front, pair by pair, and below that how each variable moves along it.
    The axes bear the run's ``names``. It needs matplotlib, which the extra ``plot`` installs.

    Parameters
    ----------
    result : Result
        From `minimize`, `least_squares`, `pareto` or `Solver.result`; the run need not have ended.
    figure : matplotlib.figure.Figure
        An empty figure to draw in. By default pyplot makes one, which ``pyplot.show()`` displays.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, for ``savefig`` or for further drawing in its ``axes``.
    """
    if not isinstance(result, Result):
        raise TypeError(f"plot takes a result of fdfs, not {result!r:.200}")
    if isinstance(result, ParetoResult):
        return draw_front(result, figure)
    history = result.history
    panels = [_draw_convergence]
    if any(record.descent for record in history.iterations):
        panels.append(_draw_descents)
    if history.constr.shape[1]:
        panels.append(_draw_filter)
    if history.x.shape[1] == 2 and history.x.dtype != object:  # labels have no places
        panels.append(_draw_path)
    if figure is None:
        figure = new_figure(4.4 * len(panels), 4.4)
    for index, draw in enumerate(panels, 1):
        axes = figure.add_subplot(1, len(panels), index)
        draw(axes, history, result)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3, frameon=False, fontsize="small")
    return figure


def _draw_convergence(axes: "Axes", history: History, result: Result) -> None:
    records = history.iterations
    count, f = [record.nfev for record in records], _objective_name(history)
    for label, colour, values in (
        (f"|{f} - final {f}|", BEST, [abs(record.fun - objective(result)) for record in records]),
        ("violation", VIOLATION, [record.maxcv for record in records]),
        ("frame size", FRAME, [record.frame_size for record in records]),
    ):
        if label == "violation" and not history.constr.shape[1]:
            continue
        shown = [value if 0 < value < np.inf else np.nan for value in values]
        axes.plot(count, shown, ".-", drawstyle="steps-post", color=colour, label=label, markersize=3, linewidth=1.2)
    if any(record.frame_size > 0 for record in records):
        axes.set_yscale("log")
    axes.set(title=f"Convergence to {f} = {objective(result):.7g}", xlabel="evaluations")


def _draw_descents(axes: "Axes", history: History, result: Result) -> None:
    """A descent may be left and taken up again, so its points need not be neighbours in the history."""
    # Cheap constraints add rows that are no evaluations, and known points come before the first.
    rows = np.flatnonzero(~np.isnan(history.fun) | (result.constraint_calls <= result.nfev))
    rows = rows[max(0, rows.size - result.nfev) :]
    count = np.arange(result.nfev - rows.size, result.nfev) + 1
    records = history.iterations
    ends = np.searchsorted([record.nfev for record in records], count).clip(max=len(records) - 1)
    descents = np.array([record.descent for record in records])[ends]
    tolerance = max(FLOOR, result.maxcv)
    excess = np.where(history.maxcv[rows] <= tolerance, history.fun[rows] - objective(result), np.nan)
    for order, descent in enumerate(np.unique(descents)):
        own, label = descents == descent, "_descent" if order else "best of a descent"
        axes.plot(count[own], excess[own], ".", color=f"C{order}", alpha=0.35, markersize=3)
        least = np.where(own, np.fmin.accumulate(np.where(own, excess, np.nan)), np.nan)
        axes.plot(count, least, drawstyle="steps-post", color=f"C{order}", linewidth=1.2, label=label)
    for order, solution in enumerate(result.solutions):
        label = "_solution" if order else "local solutions"
        axes.axhline(objective(solution) - objective(result), color=POINT, linestyle=":", linewidth=1, label=label)
    above = excess[excess > 0]
    linear = 10 ** np.floor(np.log10(DESCENT_DEPTH * np.median(above))) if above.size else 1.0
    axes.set_yscale("symlog", linthresh=linear)
    axes.set_ylim(2 * excess[excess < 0].min(initial=0) - linear / 2, 2 * above.max(initial=linear))
    axes.set(title="Descents", xlabel="evaluations", ylabel=_excess_label(history))


def _draw_filter(axes: "Axes", history: History, result: Result) -> None:
    rows, violation, excess = list(history.filter), history.maxcv, history.fun - objective(result)
    axes.plot(violation, excess, ".", color=POINT, markersize=5, label="evaluated")
    axes.plot(violation[rows], excess[rows], "o-", drawstyle="steps-post", color=BEST, markersize=4, label="filter")
    _mark_result(axes, result.maxcv, 0.0)
    axes.set_xscale("symlog", linthresh=FLOOR, linscale=1.5)
    axes.set_yscale("symlog", linthresh=FLOOR, linscale=2.5)
    for values, set_limits in ((violation, axes.set_xlim), (excess, axes.set_ylim)):
        finite = values[np.isfinite(values)]
        set_limits(5 * finite.min(initial=0) - FLOOR / 2, 5 * finite.max(initial=0) + 10 * FLOOR)
    axes.locator_params(axis="x", numticks=5)
    axes.locator_params(axis="y", numticks=7)
    names = history.names.constraints
    across = f"violation of {plain(names[0])}" if len(names) == 1 else "largest violation"
    axes.set(title="Filter", xlabel=across, ylabel=_excess_label(history))


def _draw_path(axes: "Axes", history: History, result: Result) -> None:
    x, failed = history.x, np.isnan(history.fun) | ~np.isfinite(history.maxcv)
    outside = ~failed & (history.maxcv > FLOOR)
    axes.plot(*x[~failed & ~outside].T, ".", color=POINT, markersize=5, label="feasible")
    for rows, marker, label in ((outside, ".", "infeasible"), (failed, "x", "no value")):
        if rows.any():
            axes.plot(*x[rows].T, marker, color=VIOLATION, alpha=0.6, markersize=5, label=label)
    gap = np.full(2, np.nan)
    spokes = [end for r in history.iterations for row in r.frame[1:] for end in (x[r.frame[0]], x[row], gap)]
    axes.plot(*np.reshape(spokes, (-1, 2)).T, color=FRAME, linewidth=0.8, label="bent frames")
    path = x[[record.best for record in history.iterations if record.best >= 0]]
    axes.plot(*path.T, "o-", color=BEST, markersize=3, linewidth=1.2, label="best point")
    if others := [solution.x for solution in result.get("solutions", ())][1:]:
        axes.plot(
            *np.transpose(others), "*", color="white", markeredgecolor="black", markersize=9, label="other solutions"
        )
    _mark_result(axes, *result.x)
    axes.locator_params(nbins=6)
    across, up = map(plain, history.names.variables or ("x[0]", "x[1]"))
    axes.set(title="Path", xlabel=across, ylabel=up)


def _objective_name(history: History) -> str:
    return plain(history.names.objective or "f")


def _excess_label(history: History) -> str:
    f = _objective_name(history)
    return f"{f} - final {f}"


def _mark_result(axes: "Axes", across: float, up: float) -> None:
    axes.plot(across, up, "*", color="gold", markeredgecolor="black", markersize=12, label="result")
