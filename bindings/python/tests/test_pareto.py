"""Several objectives."""

import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from problems import DISC, START, Spy, assert_same_run, recorded, square
from scipy.optimize import NonlinearConstraint

import fdfs

BOX = {"bounds": [(-2, 2)] * 2, "maxfev": 30}


def two(x):
    return square(x - [1, 0]), square(x - [0, 1])


def three(x):
    return [*two(x), square(x + 1)]


def trade(fun=two, **arguments):
    return fdfs.pareto(fun, START, **{**BOX, "constraints": DISC, **arguments})


def by_ask_and_tell(fun, count, **options):
    with fdfs.Solver(START, objectives=count, constraints=fdfs.Limits(upper=2), **BOX, **options) as solver:
        while requests := solver.ask():
            solver.tell(requests[0], fun(requests[0].x), square(requests[0].x))
    return solver.result()


@pytest.mark.parametrize("fun", [two, three])
def test_result_has_a_row_for_each_feasible_point_that_no_other_beats(fun):
    front = trade(fun)
    history = front.history
    assert (front.success, front.status, front.nfev) == (True, fdfs.Status.FRONT_FOUND, 30)
    feasible = history.fun[history.maxcv <= 1e-8]
    unbeaten = [f for f in feasible.tolist() if not ((feasible <= f).all(1) & (feasible < f).any(1)).any()]
    assert sorted(front.fun.tolist()) == sorted(unbeaten)
    assert (np.diff(front.fun[:, 0]) >= 0).all()
    assert front.fun.tolist() == [list(fun(x)) for x in front.x]
    assert front.constr.tolist() == [[square(x)] for x in front.x]
    np.testing.assert_array_equal(history.x[list(history.front)], front.x)
    assert_same_run(pickle.loads(pickle.dumps(front)), front)


@pytest.mark.parametrize("options", [{}, {"batch_size": 4}, {"batch_size": 4, "asynchronous": True}])
def test_number_of_objectives_is_learnt_at_no_cost_even_after_failures(options):
    def fun(x):
        return np.nan if x.tolist() == START else three(x)

    spy = Spy(lambda x: (fun(x), square(x)))
    front = trade(spy, constraints=fdfs.Limits(upper=2), **options)
    assert_same_run(front, by_ask_and_tell(fun, 3, **options))
    assert (len(spy.points), spy.repeats(), front.failures) == (30, 0, 1)


def test_no_feasible_point_is_no_success_and_no_row():
    front = trade(constraints=NonlinearConstraint(square, -np.inf, -1))
    assert not front.success
    assert (front.x.shape, front.fun.shape, front.constr.shape) == ((0, 2), (0, 2), (0, 1))
    assert len(fdfs.plot(front, Figure()).axes) == 1


def test_worst_values_bound_the_front():
    front = trade(three, f_worst=[1, np.inf, 4])
    assert len(front.fun) > 0
    assert (front.fun <= [1, np.inf, 4]).all()


def test_exception_carries_the_front_and_the_journal_resumes(journal):
    with pytest.raises(KeyboardInterrupt) as caught:
        trade(Spy(three, at=20, error=KeyboardInterrupt), journal=journal)
    assert f"the front has {len(caught.value.fdfs_result.x)} points" in caught.value.__notes__[0]
    spy = Spy(three)
    assert_same_run(trade(spy, journal=journal), trade(three))
    assert len(spy.points) == 11
    with pytest.raises(fdfs.JournalError, match="objective"):
        fdfs.minimize(square, START, constraints=DISC, journal=journal)


def test_callback_sees_the_front_so_far_and_can_stop():
    seen = []

    def callback(intermediate_result):
        seen.append(intermediate_result)
        if len(intermediate_result.x) >= 3:
            raise StopIteration

    front = trade(callback=callback)
    assert front.status == fdfs.Status.STOPPED
    np.testing.assert_array_equal(seen[-1].fun, front.fun)


def test_known_points_are_not_evaluated_again():
    first, spy = trade(three), Spy(three)
    history = first.history
    again = trade(spy, known=first)
    assert len(again.history.x) == 60
    assert not set(spy.points) & set(map(tuple, history.x))
    assert_same_run(again, trade(three, known=(history.x, history.fun, history.constr)))


@pytest.mark.parametrize("objective", [1, "north"])
def test_front_is_a_warm_start_for_minimize_under_limits(objective):
    front = trade(names=fdfs.Names(objectives=["east", "north"], constraints=["disc"]))
    spy, start = Spy(lambda x: two(x)[1]), front.x[0]
    constraints = [DISC, NonlinearConstraint(lambda x: two(x)[0], -np.inf, 0.5)]
    result = fdfs.minimize(spy, start, constraints=constraints, known=front.history.for_minimize(objective))
    assert result.success
    np.testing.assert_allclose(result.x, [0.5, 0.5], atol=1e-3)
    assert not set(spy.points) & set(map(tuple, front.history.x))
    with pytest.raises(ValueError, match="for_minimize"):
        fdfs.minimize(spy, start, constraints=constraints, known=front)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ({"fun": square}, "two objectives or more"),
        ({"constraints": fdfs.Limits(upper=1)}, r"\(objectives, c\)"),
        ({"fun": lambda x: two(x) if x.tolist() == START else three(x)}, "gave 3 objectives, after 2"),
        ({"fun": lambda x: np.arange(20.0)}, "the limit is"),
        ({"f_target": 0}, "f_target"),
        ({"f_worst": [1, 2, 3]}, "f_worst"),
        ({"names": fdfs.Names(objectives=["a", "b", "c"])}, "3 names for 2 objectives"),
    ],
)
def test_bad_input_names_its_cause(arguments, text):
    with pytest.raises(ValueError, match=text):
        trade(**arguments)


def test_solver_refuses_what_makes_no_sense(journal):
    with pytest.raises(ValueError, match="not both"):
        fdfs.Solver(START, objectives=2, residuals=3)
    with pytest.raises(ValueError, match="at least 2"):
        fdfs.Solver(START, objectives=1)
    with fdfs.Solver(START, objectives=2, journal=journal) as solver:
        request = solver.ask()[0]
        with pytest.raises(ValueError, match="vector of objectives"):
            solver.tell(request, 1.0)
        solver.tell(request, np.nan)
    assert recorded(journal) == 1


def test_plot_draws_each_pair_and_each_variable_with_their_names():
    front = trade(three, names=fdfs.Names(["a", "$b$"], objectives=["p", "q", "r"]))
    axes = fdfs.plot(front, Figure()).axes
    labels = [(one.get_xlabel(), one.get_ylabel()) for one in axes]
    assert labels == [("p", "q"), ("p", "r"), ("q", "r"), ("p", "a"), ("p", r"\$b\$")]
    np.testing.assert_array_equal(axes[2].lines[-1].get_xydata(), front.fun[:, 1:])
    np.testing.assert_array_equal(axes[4].lines[0].get_xydata(), np.c_[front.fun[:, 0], front.x[:, 1]])
