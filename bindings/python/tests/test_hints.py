"""What users write by habit or by mistake is taken as meant, or answered with the way to say it."""

import os

import numpy as np
import pytest
from problems import DISC, START, Spy, assert_same_run, assert_solved, bowl, plane, recorded, solve, square
from scipy import optimize
from scipy.optimize import Bounds, NonlinearConstraint, OptimizeWarning

import fdfs


def test_options_dict_is_taken_whole(journal):
    batches = []

    def mapper(function, tasks):
        batches.append(len(tasks))
        return map(function, tasks)

    result = solve(options={"maxfev": 9, "journal": journal, "workers": mapper}, batch_size=2)
    assert_same_run(result, solve(maxfev=9, batch_size=2))
    assert recorded(journal) == sum(batches) == 9
    assert_same_run(solve(options=None), solve())


def test_solver_takes_an_options_dict():
    with fdfs.Solver(START, options={"maxfev": 1}) as solver:
        solver.tell(solver.ask()[0], 1.0)
        assert (solver.ask(), solver.status) == ([], fdfs.Status.OUT_OF_EVALUATIONS)


def test_options_dict_that_is_unclear():
    with pytest.raises(TypeError, match="maxfev is given both"):
        solve(options={"maxfev": 9}, maxfev=10)
    with pytest.raises(TypeError, match="options must be a dict"):
        solve(options=["maxfev"])


@pytest.mark.parametrize(
    ("name", "hint"),
    [("verbose", "'disp'"), ("n_jobs", "'workers'"), ("xatol", "'final_radius'"), ("adaptive", "lists the options")],
)
def test_suggestion_is_apt_or_absent(name, hint):
    with pytest.warns(OptimizeWarning, match=hint) as caught:
        optimize.minimize(bowl, START, method=fdfs.minimize, options={name: 1, "maxfev": 1})
    assert caught[0].filename == __file__


def test_maxiter_that_was_meant_as_a_budget():
    assert "maxfev limits" in solve(maxiter=3).message
    assert "COBYLA" not in solve(maxiter=3, maxfev=99).message + solve(maxiter=9999).message


def test_masked_value_is_a_failure():
    result = fdfs.minimize(lambda x: x - np.ma.log(x), 5)
    assert_solved(result, [1])
    assert result.failures == (result.history.x <= 0).sum()


@pytest.mark.parametrize(
    ("value", "f", "c"),
    [
        (np.ma.masked, np.nan, [np.nan, np.nan]),
        ((np.ma.masked, [1, 2]), np.nan, [1, 2]),
        ((3, [1, np.ma.masked]), 3, [1, np.nan]),
        ((3, np.ma.masked_equal([1, 2], 1)), 3, [np.nan, 2]),
        ((3, [np.ma.masked_equal([1, 2], 1)]), 3, [np.nan, 2]),
    ],
)
def test_masks_wherever_they_stand(value, f, c):
    history = solve(lambda x: value, constraints=fdfs.Limits(upper=[5, 5]), maxfev=1).history
    np.testing.assert_array_equal([*history.fun, *history.constr[0]], [f, *c])


@pytest.mark.parametrize("imaginary", [0j, 1e-17j, np.complex128(-3e-15j)])
def test_complex_value_that_is_real_but_for_rounding(imaginary):
    disc = NonlinearConstraint(lambda x: square(x) + imaginary, -np.inf, 2)
    assert_same_run(solve(lambda x: plane(x) + imaginary, constraints=disc), solve())


@pytest.mark.parametrize("value", [1 + 1e-5j, 1e-9 + 1e-9j])
def test_complex_value_is_refused(value):
    with pytest.raises(TypeError, match="must be a real number"):
        solve(lambda x: value)


def test_none_leaves_out_a_limit():
    assert_same_run(solve(constraints=NonlinearConstraint(square, None, 2)), solve())
    history = solve(constraints=NonlinearConstraint(lambda x: x, [None, 0], [1, None]), maxfev=1).history
    assert (history.lower.tolist(), history.upper.tolist()) == ([-np.inf, 0], [1, np.inf])


def test_empty_journal_path_warns():
    with pytest.warns(OptimizeWarning, match="no journal is kept"):
        assert_same_run(solve(journal=""), solve())


def test_relative_journal_stays_where_the_run_began(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case").mkdir()
    result = solve(lambda x: os.chdir(tmp_path / "case") or plane(x), constraints=DISC, journal="run.csv")
    assert recorded(tmp_path / "run.csv") == result.nfev
    assert list((tmp_path / "case").iterdir()) == []


@pytest.mark.parametrize("bounds", [([0, 0], [5, 5]), ([-1, 0], [4, 5])])
def test_two_variables_with_bounds_as_lower_and_upper(bounds):
    with pytest.warns(OptimizeWarning, match=r"give Bounds\(lower, upper\)"):
        fdfs.minimize(bowl, START, bounds=bounds, maxfev=1)


@pytest.mark.parametrize("bounds", [[(0, 5), (0, 5)], [(3, 4), (3, 4)], [(2, 2), (0, 5)], Bounds([0, 5], [0, 5])])
def test_honest_bounds_do_not_warn(bounds, recwarn):
    fdfs.minimize(bowl, START, bounds=bounds, maxfev=1)
    assert not recwarn.list


def test_more_variables_with_bounds_as_lower_and_upper():
    with pytest.raises(TypeError, match=r"give Bounds\(lower, upper\)"):
        fdfs.minimize(square, [1, 2, 3], bounds=([0, 0, 0], [5, 5, 5]))


@pytest.mark.parametrize("inside", [lambda x: square(x) <= 2, lambda x: [bool(x[0] > 0), True], lambda x: x > 0])
@pytest.mark.parametrize("workers", [1, 2])
def test_truth_value_that_is_always_met_warns_once(inside, workers):
    with pytest.warns(OptimizeWarning, match="constraint 0 is True or False") as caught:
        solve(constraints={"type": "ineq", "fun": inside}, maxfev=5, workers=workers)
    assert [warning.filename.endswith("problems.py") for warning in caught] == [True]


def test_truth_value_with_a_limit_that_tells_true_from_false():
    result = fdfs.minimize(plane, [0, 0], constraints=NonlinearConstraint(lambda x: square(x) <= 2, 1, None))
    assert square(result.x) <= 2
    assert result.fun < -1.9


def test_truth_value_told_to_a_solver():
    solver = fdfs.Solver(START, constraints=fdfs.Limits(lower=0))
    with pytest.warns(OptimizeWarning, match="always met"):
        solver.tell(solver.ask()[0], 1.0, c=False)


def test_point_told_in_place_of_its_request():
    solver = fdfs.Solver(START)
    (request,) = solver.ask()
    with pytest.raises(TypeError, match=r"tell\(request, "):
        solver.tell(request.x, 1.0)
    assert solver.ask()[0].id == request.id


@pytest.mark.parametrize("c", [1.0, [1.0, 2.0]])
def test_pair_without_limits(c):
    fun = Spy(lambda x: (plane(x), c))
    with pytest.raises(TypeError, match=r"put an fdfs\.Limits in constraints"):
        fdfs.minimize(fun, START)
    assert len(fun.points) == 1


def test_printed_result_names_its_status():
    result = solve(maxfev=2)
    assert "status: OUT_OF_EVALUATIONS (5)" in str(result)
    assert f"{result.status}" == "5"
