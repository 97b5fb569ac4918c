"""Grids, the global search and a random f, through each interface."""

import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from problems import Spy, assert_same_run, assert_solved

import fdfs

CENTRE = np.array([2.3, -1.4])


def offsets(x):
    return x - CENTRE


def wells(x):
    """Its sum of squares has a minimum near (1, 0), and a lower one near (-1, 0)."""
    return np.array([x[0] ** 2 - 1, (x[0] + 2) / 5, x[1]])


def by_minimize(residuals, x0, **arguments):
    return fdfs.minimize(lambda x: np.sum(residuals(x) ** 2), x0, **arguments)


def by_solver(residuals, x0, **arguments):
    with fdfs.Solver(x0, **arguments) as solver:
        while requests := solver.ask():
            for request in requests:
                solver.tell(request, np.sum(residuals(request.x) ** 2))
    return solver.result()


@pytest.fixture(params=[by_minimize, fdfs.least_squares, by_solver])
def solve(request):
    return request.param


def test_global_search_lists_its_solutions_best_first(solve):
    local, result = solve(wells, [1.2, 1]), solve(wells, [1.2, 1], global_search=True, maxfev=300)
    assert (local.x[0] > 0, local.solutions) == (True, [])
    assert_solved(result, [-1.01, 0])
    best, other = result.solutions
    for field in best:
        np.testing.assert_array_equal(best[field], result[field], field)
    np.testing.assert_allclose(other.x, local.x, atol=0.05)
    assert "solutions: <list of 2>" in repr(pickle.loads(pickle.dumps(result)))


def test_plot_shows_each_descent():
    result = by_minimize(wells, [1.2, 1], global_search=True, maxfev=200, known=([[3, 3]], [74]))
    (axes,) = [axes for axes in fdfs.plot(result, Figure()).axes if axes.get_title() == "Descents"]
    dots = [line.get_xydata() for line in axes.lines if line.get_marker() == "."]
    assert len(dots) == len({record.descent for record in result.history.iterations}) > 1
    drawn = np.array(sorted(np.vstack(dots).tolist()))
    np.testing.assert_array_equal(drawn, np.c_[1 : result.nfev + 1, result.history.fun[1:] - result.fun])


def test_random_f_gets_an_estimate(solve):
    generator = np.random.default_rng(1)
    result = solve(lambda x: np.r_[offsets(x), 1 + 0.05 * generator.normal()], [0, 0], stochastic=True, maxfev=300)
    expected = np.sum(offsets(result.x) ** 2) + 1 + 0.05**2
    assert expected < 1.05
    assert abs(result.fun_estimate - expected) < 4 * result.fun_stderr < 0.2
    assert "fun_estimate" in repr(result)


def test_exact_f_gets_none(solve):
    result = solve(offsets, [0, 0])
    assert np.isnan([result.fun_estimate, result.fun_stderr]).all()
    assert "fun_estimate" not in repr(result)


@pytest.mark.parametrize("option", ["integrality", "global_search", "stochastic"])
def test_interrupted_run_resumes_without_a_repeat(option, journal):
    call = {"x0": [7, 5], "maxfev": 80, option: True}
    fun = Spy(wells, 5, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        fdfs.least_squares(fun, **call, journal=journal)
    result = fdfs.least_squares(fun, **call, journal=journal)
    assert_same_run(result, fdfs.least_squares(wells, **call))
    assert len(fun.points) == result.nfev + 1
