"""The picture of a Pareto front."""

import itertools
import math
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array
from ._drawing import BEST, FLOOR, POINT, VIOLATION, new_figure, plain
from ._result import ParetoResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PAIRS_IN_A_ROW, VARIABLES_IN_A_ROW = 3, 4
MOST_VARIABLES = 24  # beyond that, only those that move most are drawn
PAIR_HEIGHT, VARIABLE_HEIGHT, PANEL_WIDTH, LEAST_WIDTH = 3.9, 2.0, 3.0, 7.0  # in inches
LOG_RATIO = 20  # positive values that differ by such a factor may read better on a logarithmic axis
CROWDED = 0.1  # they do, if half of them lie within this share of their range
BEYOND, BEFORE = 0.25, 0.06  # the view reaches past the front's worst and best values by these shares of its extent


def draw_front(result: ParetoResult, figure: "Figure | None") -> "Figure":
    """The pairs of objectives stand above, and the variables against the first objective below."""
    pairs = list(itertools.combinations(range(result.fun.shape[1]), 2))
    variables = _variables_to_show(result)
    pair_rows, pair_columns = _grid(len(pairs), PAIRS_IN_A_ROW)
    rows, columns = _grid(len(variables), VARIABLES_IN_A_ROW)
    heights = [PAIR_HEIGHT * pair_rows, VARIABLE_HEIGHT * rows][: 2 if variables else 1]
    if figure is None:
        figure = new_figure(max(LEAST_WIDTH, PAIR_HEIGHT * pair_columns, PANEL_WIDTH * columns), sum(heights) + 0.5)
    parts = figure.add_gridspec(len(heights), 1, height_ratios=heights)
    above = parts[0].subgridspec(pair_rows, pair_columns)
    for place, pair in enumerate(pairs):
        axes = figure.add_subplot(above[place])
        _draw_pair(axes, result, *pair)
        if place == 0:
            axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False, fontsize="small")
    if variables:
        below = parts[1].subgridspec(rows, columns)
        for place, index in enumerate(variables):
            _draw_variable(figure.add_subplot(below[place]), result, index)
    figure.suptitle(_title(result, len(variables)))
    return figure


def _grid(panels: int, most_in_a_row: int) -> tuple[int, int]:
    rows = math.ceil(panels / most_in_a_row)
    return rows, math.ceil(panels / max(rows, 1))


def _title(result: ParetoResult, shown: int) -> str:
    points, n = result.x.shape
    if points == 0:
        return f"No point on the front after {result.nfev} evaluations"
    title = f"Front of {points} point{'s' * (points > 1)} after {result.nfev} evaluations"
    return title if shown == n else f"{title}, with the {shown} of {n} variables that move most"


def _variables_to_show(result: ParetoResult) -> list[int]:
    points, n = result.x.shape
    if points == 0:
        return []

    def movement(index: int) -> float:
        """Gives the share of the values tried that the front uses."""
        front, tried = result.x[:, index], result.history.x[:, index]
        if not _is_numeric(tried):
            return (len(set(map(plain, front))) - 1) / len(set(map(plain, tried)))
        return float(np.ptp(front) / (np.ptp(tried) or 1))

    return sorted(sorted(range(n), key=movement, reverse=True)[:MOST_VARIABLES])


def _draw_pair(axes: "Axes", result: ParetoResult, across: int, up: int) -> None:
    history, front = result.history, result.fun[:, [across, up]]
    values = history.fun[:, [across, up]]
    feasible = history.maxcv <= result.maxcv.max(initial=FLOOR)
    others = np.ones(len(values), bool)
    others[list(history.front)] = False
    for rows, colour, label in ((~feasible, VIOLATION, "infeasible"), (feasible & others, POINT, "other points")):
        if np.isfinite(values[rows]).any():
            axes.plot(*values[rows].T, ".", color=colour, alpha=0.6, markersize=4, label=label)
    if result.fun.shape[1] == 2:
        # Steps, since a slope would promise designs between the points.
        axes.plot(*front.T, "o-", drawstyle="steps-post", color=BEST, markersize=4, linewidth=0.8, label="front")
    else:
        axes.plot(*front.T, "o", color=BEST, markersize=4, label="front")
    _frame(front[:, 0], axes.set_xscale, axes.set_xlim)
    _frame(front[:, 1], axes.set_yscale, axes.set_ylim)
    axes.set(xlabel=_objective_name(result, across), ylabel=_objective_name(result, up))


def _frame(values: Array, set_scale: Any, set_limits: Any) -> None:
    """Shows the front and what lies near it. One wild point would otherwise shrink it to a dot."""
    if values.size == 0 or np.ptp(values) == 0:
        return
    in_decades = _is_in_decades(values)
    if in_decades:
        set_scale("log")
    places = np.log(values) if in_decades else values
    limits = np.array([places.min() - BEFORE * np.ptp(places), places.max() + BEYOND * np.ptp(places)])
    set_limits(*(np.exp(limits) if in_decades else limits))


def _draw_variable(axes: "Axes", result: ParetoResult, index: int) -> None:
    first, values, names = result.fun[:, 0], result.x[:, index], result.history.names.variables
    numeric = _is_numeric(result.history.x[:, index])
    shown: Any = values.astype(float) if numeric else [plain(label) for label in values]
    axes.plot(first, shown, "o", color=BEST, markersize=3)
    if _is_in_decades(first):
        axes.set_xscale("log")
    if not numeric:
        axes.margins(y=0.25)
    elif _is_in_decades(shown):
        axes.set_yscale("log")
    else:  # on its own scale, a variable that stays put would show its last digits as movement
        axes.update_datalim(np.column_stack([np.full(2, first[0]), _least_view(shown, result.history.x[:, index])]))
    axes.set(xlabel=_objective_name(result, 0), ylabel=plain(names[index]) if names else f"x[{index}]")
    axes.tick_params(labelsize="small")


def _least_view(values: Array, tried: NDArray[Any]) -> Array:
    """Gives a range about the values that spans a fair part of those tried, and stays among them."""
    reach = CROWDED * float(np.ptp(tried))
    middle = float(values.mean())
    return np.array([max(middle - reach, tried.min()), min(middle + reach, tried.max())])


def _is_numeric(values: NDArray[Any]) -> bool:
    return values.dtype != object or all(isinstance(value, Real) and not isinstance(value, bool) for value in values)


def _is_in_decades(values: Array) -> bool:
    """A value that merely tends to zero spans many decades too, and would leave the others crowded in the last."""
    least, middle, most = np.quantile(values, [0, 0.5, 1])
    if not (least > 0 and most / LOG_RATIO > least):
        return False
    return bool(middle - least < CROWDED * (most - least) and np.log(middle / least) < 2 * np.log(most / middle))


def _objective_name(result: ParetoResult, index: int) -> str:
    names = result.history.names.objectives
    return plain(names[index]) if names else f"f[{index}]"
