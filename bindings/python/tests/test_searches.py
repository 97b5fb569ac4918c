"""Grids, the global search and a random f, through each interface."""

import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from problems import Spy, assert_same_run, assert_solved
from scipy.optimize import NonlinearConstraint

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


@pytest.mark.parametrize(
    ("grid", "steps", "answer"),
    [
        ({"integrality": True}, [1, 1], [2, -1]),
        ({"integrality": np.array([False, True])}, [0, 1], [2.3, -1]),
        ({"granularity": 0.25}, [0.25, 0.25], [2.25, -1.5]),
        ({"granularity": [0, 0.5], "integrality": [1, 0]}, [1, 0.5], [2, -1.5]),
    ],
)
def test_grid(solve, grid, steps, answer):
    fun = Spy(offsets)
    result = solve(fun, [7.7, 4.1], **grid)
    assert_solved(result, answer)
    assert fun.repeats() == 0
    assert all(step == 0 or value % step == 0 for x in fun.points for value, step in zip(x, steps, strict=True))


@pytest.mark.parametrize("options", [{}, {"batch_size": 3}, {"global_search": True}, {"stochastic": True}])
@pytest.mark.parametrize("failures", [0, 4])
def test_calls_that_show_the_sizes_are_on_the_grid_and_are_not_repeated(options, failures):
    fun = Spy(lambda x: offsets(x) if len(fun.points) > failures else np.nan)
    limit = Spy(lambda x: [x[0] + x[1], x[0]] if len(limit.points) > failures else np.nan)
    call = {"bounds": (-3.5, 5.5), "constraints": NonlinearConstraint(limit, None, 4), "integrality": True}
    result = fdfs.least_squares(fun, [9.2, 0.4], **call, maxfev=30, **options)
    assert fun.points == limit.points == list(map(tuple, result.history.x))
    assert set(np.ravel(fun.points)) <= set(range(-3, 6))


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ({"integrality": [1, 0, 1]}, "integrality has 3 values"),
        ({"integrality": [0, 2]}, "integrality"),
        ({"granularity": -1}, "granularity"),
        ({"integrality": True, "bounds": [(0.2, 0.8)]}, "variable 0"),
    ],
)
def test_bad_grid_is_named_before_any_evaluation(arguments, text):
    fun = Spy(offsets)
    with pytest.raises(ValueError, match=text):
        by_minimize(fun, [0.5, 0.5], **arguments)
    assert fun.points == []


def test_global_search_lists_its_solutions_best_first(solve):
    call = {"x0": [1.1, 0.1], "x_scale": 1, "initial_radius": 0.05}  # the first descent stays in the higher well
    local, result = solve(wells, **call), solve(wells, **call, global_search=True, maxfev=300)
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
