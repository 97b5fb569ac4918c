"""Learning the sizes of the constraints costs nothing and breaks no promise."""

import numpy as np
import pytest
from problems import START, Spy, assert_same_run, assert_solved, plane, recorded, solve, square
from scipy.optimize import LinearConstraint, NonlinearConstraint

import fdfs


def below(x):
    return [square(x) - 2, x[0] - 5, x[1] - 5]


def equal(x):
    return [x[0] - x[1], 2 * x[0] - 2 * x[1]]


def constraints(first=below, second=equal, stated=False, keep=False):
    upper, zero = (np.zeros(3), np.zeros(2)) if stated else (0, 0)
    return [NonlinearConstraint(first, -np.inf, upper, keep_feasible=keep), NonlinearConstraint(second, zero, zero)]


def failing(function, how):
    """Fails on the start's side of a line, so that every way out leads towards the solution."""

    def call(x):
        if plane(x) < plane(START) - 1.1:
            return function(x)
        return 1 / 0 if how == "raise" else how

    return call


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("options", [{}, {"batch_size": 4}, {"cheap_constraints": True}, {"maxfev": 1}])
def test_run_is_that_with_stated_sizes(options, keep):
    def run(stated):
        spies = fun, first, second = Spy(plane), Spy(below), Spy(equal)
        linear = LinearConstraint([1, 1], ub=0.5, keep_feasible=True)
        given = [linear, *constraints(first, second, stated, keep)]
        return solve(fun, bounds=[(-3, 1)], constraints=given, **options), [spy.points for spy in spies]

    (result, calls), (expected, expected_calls) = run(False), run(True)
    assert_same_run(result, expected)
    assert calls == expected_calls
    assert all(max(x) <= 1 and sum(x) <= 0.5 + 1e-12 for points in calls for x in points)


@pytest.mark.parametrize("how", [np.nan, np.inf, "raise"])
@pytest.mark.parametrize("options", [{}, {"batch_size": 3}, {"cheap_constraints": True}])
@pytest.mark.parametrize("f_fails", [False, True])
def test_first_calls_that_fail(how, options, f_fails, journal):
    def run(stated, **more):
        fun, first = Spy(failing(plane, how) if f_fails else plane), Spy(failing(below, how))
        given = constraints(first, failing(equal, how), stated)
        return solve(fun, constraints=given, fail_on=ZeroDivisionError, **options, **more), fun.points, first.points

    (result, *calls), (expected, *expected_calls) = run(False, journal=journal), run(True)
    assert_solved(result)
    assert_same_run(result, expected)
    assert calls == expected_calls
    assert recorded(journal) == result.nfev


def test_budget_holds_while_one_constraint_fails():
    for budget in range(1, 16):
        fun, second = Spy(plane), Spy(equal)
        result = solve(fun, constraints=constraints(failing(below, np.nan), second), maxfev=budget)
        assert (result.nfev, fun.repeats()) == (len(fun.points), 0)
        assert result.nfev == budget or (result.success and result.nfev < budget)
        assert second.points == fun.points


def test_constraint_that_never_gives_a_value():
    result = solve(constraints=constraints(lambda x: 1 / 0), fail_on=ArithmeticError)
    assert (result.success, result.status) == (False, fdfs.Status.NOTHING_EVALUATED)
    assert "ZeroDivisionError" in result.message


def test_values_beside_a_failed_constraint_are_kept():
    history = solve(constraints=constraints(Spy(below, 2, OSError()), equal), fail_on=OSError, maxfev=3).history
    np.testing.assert_array_equal(history.constr[1], [np.nan] * 3 + equal(history.x[1]))


def test_constraint_without_components():
    result = solve(constraints=constraints(below, lambda x: []))
    assert_solved(result)
    assert result.constr.shape == (3,)
    assert_solved(solve(square, constraints={"type": "eq", "fun": lambda x: []}), [0, 0])


def test_size_that_changes_is_an_error():
    sizes = iter([2, 2, 3])
    with pytest.raises(ValueError, match="constraint 0 gave values for 3 components, but it has 2") as caught:
        solve(constraints={"type": "ineq", "fun": lambda x: np.ones(next(sizes))})
    assert caught.value.fdfs_result.nfev == 2


LAYOUTS = {
    "one": [(below, -np.inf, 0)],
    "unlike limits": [(below, -np.inf, 0), (equal, 0, 0)],
    "like limits": [(below, -np.inf, 0), (lambda x: x - 7, -np.inf, 0)],
    "stated in between": [(equal, 0, 0), (lambda x: x, -np.inf, [0, 0]), (below, -np.inf, 0), (equal, 0, 0)],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("source", ["journal", "known"])
def test_going_on_from_an_earlier_run_repeats_no_call(layout, source, journal):
    spied = [NonlinearConstraint(Spy(function), *limits) for function, *limits in LAYOUTS[layout]]
    first = solve(constraints=spied, maxfev=5, journal=journal)
    assert_solved(solve(constraints=spied, **{source: journal if source == "journal" else first}))
    assert [constraint.fun.repeats() for constraint in spied] == [0] * len(spied)


def test_sizes_that_cannot_be_told_apart_are_asked_for(journal):
    solve(constraints=constraints(), maxfev=5, journal=journal)
    first = Spy(below)
    moved = [NonlinearConstraint(first, -np.inf, 1), NonlinearConstraint(equal, 0, 0)]
    with pytest.raises(ValueError, match="arrays of their full length"):
        solve(constraints=moved, journal=journal)
    assert first.points == []
    moved[0].ub = np.ones(3)
    assert_solved(solve(constraints=moved, journal=journal), [-(1.5**0.5)] * 2)


def test_journal_with_the_sizes_swapped_is_found_out(journal):
    solve(constraints=constraints(), maxfev=5, journal=journal)
    with pytest.raises(ValueError, match="does not fit"):
        solve(constraints=constraints(equal, below), journal=journal)
    assert recorded(journal) == 5
