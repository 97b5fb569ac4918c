"""Names in the journal and in the pictures."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from problems import START, Spy, assert_solved, bowl, solve, square
from scipy.optimize import NonlinearConstraint

import fdfs

NAMES = fdfs.Names(["east, in m", "Ø #2"], "$ spent, in k$ \\nonsense", ["radius"])


def columns(journal):
    return list(pd.read_csv(journal, comment="#").columns[2:-2])


def test_names_head_the_journal_and_label_the_plot(journal):
    result = pickle.loads(pickle.dumps(solve(names=NAMES, journal=journal)))
    assert_solved(result)
    assert columns(journal) == [*NAMES.variables, NAMES.objective, "radius"]
    figure = fdfs.plot(result, Figure())
    figure.savefig(io.BytesIO(), format="png")
    convergence, in_filter, path = figure.axes
    assert "spent" in convergence.get_title()
    assert in_filter.get_xlabel() == "violation of radius"
    assert [path.get_xlabel(), path.get_ylabel()] == NAMES.variables


def test_names_of_a_fit_and_of_a_solver(journal):
    fdfs.least_squares(lambda x: [x[0], x[1], 1], START, names=fdfs.Names(residuals=list("abc")), journal=journal)
    assert columns(journal) == ["x1", "x2", "f", "a", "b", "c"]
    journal.unlink()
    fdfs.Solver(START, names=np.array(["a", "b"]), journal=journal).close()
    assert columns(journal) == ["a", "b", "f"]


def test_reordered_variables_and_constraints_are_not_misread(journal):
    """By position, the old limits would fit the new order with other sizes."""
    constraints = {"disc": (square, -np.inf, 2), "east": (lambda x: x[0], -np.inf, 2), "north": (lambda x: x[1], -1, 9)}

    def run(step, order, **options):
        given = [NonlinearConstraint(lambda x, c=constraints[n][0]: c(x[::step]), *constraints[n][1:]) for n in order]
        names = fdfs.Names(["a", "b"][::step], constraints=order)
        return fdfs.minimize(
            lambda x: bowl(x[::step]), START[::step], constraints=given, names=names, journal=journal, **options
        )

    first, second = run(1, ["disc", "east", "north"]), run(-1, ["disc", "north", "east"], maxfev=1)
    assert second.history.lower.tolist() == [-np.inf, -1, -np.inf]
    np.testing.assert_array_equal(second.x, first.x[::-1])
    np.testing.assert_array_equal(second.constr, first.constr[[0, 2, 1]])


def test_other_names_are_refused_before_any_call(journal):
    earlier, fun = solve(names=["a", "b"], journal=journal, maxfev=3), Spy(bowl)
    with pytest.raises(fdfs.JournalError, match='the variable "c"'):
        solve(fun, names=["a", "c"], journal=journal)
    with pytest.raises(ValueError, match="known has the variables"):
        solve(fun, names=["b", "a"], known=earlier)
    assert fun.points == []


@pytest.mark.parametrize(
    ("names", "error", "cause"),
    [
        ("ab", ValueError, "1 names for 2 variables"),
        (["a", "a"], ValueError, "two variables"),
        (["a", "b\0"], ValueError, "null character"),
        (["a", 2], TypeError, "must be a str"),
        ({"variables": ["a", "b"], "objective": "c"}, TypeError, "fdfs.Names"),
        (fdfs.Names(constraints=["a", "b"]), ValueError, "2 names for 1 nonlinear"),
    ],
)
def test_bad_names(names, error, cause):
    with pytest.raises(error, match=cause):
        solve(names=names)
