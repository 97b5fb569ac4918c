"""least_squares, and residuals in a Solver."""

import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from problems import Spy, assert_same_run, assert_solved, recorded
from scipy import optimize
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeWarning

import fdfs

T = np.linspace(0, 4, 9)
Y = 3 * np.exp(-0.5 * T) + 0.02 * np.cos(7 * T)
START = [1.0, 1.0]


def decay(p, t=T, y=Y):
    return p[0] * np.exp(-p[1] * t) - y


def area(p):
    return [p[0] / p[1], p[0]]


BEST = optimize.least_squares(decay, START)
CAPPED = optimize.least_squares(lambda q: decay([5 * q[0], q[0]]), [1]).x * [5, 1]  # the area is at most 5
BOUNDS = (0.01, 10)


def fit(fun=decay, **arguments):
    return fdfs.least_squares(fun, START, **{"bounds": BOUNDS, **arguments})


def told(fun, constraint=None, **arguments):
    """Runs a Solver, which is told all the sizes."""
    limits = [fdfs.Limits(upper=[5, 5], keep_feasible=arguments.pop("keep", False))] if constraint else []
    with fdfs.Solver(START, bounds=[BOUNDS], constraints=limits, residuals=T.size, **arguments) as solver:
        while requests := solver.ask():
            for request in requests:
                solver.tell(request, fun(request.x), constraint and constraint(request.x))
    return solver.result()


def failing_at_first(function, how):
    def call(p):
        if np.abs(p - START).max() > 0.3:
            return function(p)
        return 1 / 0 if isinstance(how, str) else how

    return call


def test_result_is_scipy_s():
    result = fit()
    assert isinstance(result, fdfs.LeastSquaresResult)
    assert_solved(result, BEST.x)
    np.testing.assert_array_equal(result.fun, decay(result.x))
    assert result.cost == pytest.approx(result.fun @ result.fun / 2, rel=1e-14) == pytest.approx(BEST.cost, rel=1e-6)
    np.testing.assert_array_equal(result.history.residuals, [decay(p) for p in result.history.x])
    np.testing.assert_allclose(result.history.fun, (result.history.residuals**2).sum(axis=1))


def test_statistics_are_those_of_curve_fit():
    result = fit()
    _, covariance = optimize.curve_fit(lambda t, *p: decay(p, t, 0), T, Y, START)
    np.testing.assert_allclose(result.jac, BEST.jac, atol=1e-3)
    np.testing.assert_allclose(result.covariance, covariance, rtol=1e-2)
    np.testing.assert_allclose(result.stderr, np.sqrt(np.diag(covariance)), rtol=1e-2)
    assert (result.dof, result.undetermined.tolist()) == (T.size - 2, [False, False])


def test_parameters_that_the_data_do_not_determine():
    result = fdfs.least_squares(lambda p: decay([p[0] * p[2], p[1]]), [1, 1, 2])
    assert result.undetermined.tolist() == [True, False, True]
    np.testing.assert_allclose(result.stderr, [np.nan, fit().stderr[1], np.nan], rtol=1e-2)


def test_run_cut_short_has_no_standard_errors():
    result = fit(maxfev=4)
    assert np.isnan([*result.stderr, *result.covariance.flat]).all()
    np.testing.assert_array_equal(result.fun, decay(result.x))


def test_result_pickles_prints_and_plots():
    result = fit()
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    assert "cost: " in repr(result)
    assert f"f = {2 * result.cost:.7g}" in fdfs.plot(result, Figure()).axes[0].get_title()


@pytest.mark.parametrize(
    "bounds", [(0, [2.5, 9]), ([0, 0], [2.5, None]), np.array([[0, 0], [2.5, np.inf]]), Bounds(0, [2.5, 9])]
)
def test_each_way_to_state_bounds(bounds):
    assert_solved(fit(bounds=bounds), optimize.least_squares(decay, START, bounds=(0, [2.5, 9])).x)


def test_bounds_as_pairs_get_a_hint():
    with pytest.warns(OptimizeWarning, match="not a pair for each variable"):
        fit(bounds=[(0, 5), (0, 5)])
    with pytest.raises(TypeError, match="not a pair for each variable"):
        fdfs.least_squares(np.sin, [1, 2, 3], bounds=[(0, 5)] * 3)


def test_scipy_s_arguments():
    call = {"args": [T], "kwargs": {"y": Y}, "max_nfev": 7, "jac": "3-point", "x_scale": "jac", "loss": "linear"}
    assert_same_run(fit(lambda p, t, *, y: decay(p, t, y), **call), fit(options={"maxfev": 7}))
    with pytest.warns(RuntimeWarning, match="jac"):
        fit(jac=np.diag, maxfev=1)


def test_jac_and_bounds_in_scipy_s_positions():
    assert_same_run(fdfs.least_squares(decay, START, "2-point", (0, 2.5)), fit(bounds=(0, 2.5)))


@pytest.mark.parametrize(
    ("fun", "array"),
    [
        (lambda p, t, y: decay(p, t, y), np.array([T, Y])),
        (lambda p, both: decay(p, *both), np.array([T, Y])),
        (lambda p, a, b: decay(p) * a + b, np.array([1.0, 0.0])),
    ],
)
def test_array_as_args_is_unpacked_only_if_fun_cannot_take_it_whole(fun, array):
    assert_same_run(fit(fun, args=array, maxfev=5), fit(maxfev=5))


@pytest.mark.parametrize("bounds", [(-np.inf, np.inf), (0, [2.5, 9]), ([0, 0.6], 9), ([0, 0.6], [2.5, 9])])
def test_gradient_and_active_bounds_are_scipy_s(bounds):
    result, expected = fit(bounds=bounds), optimize.least_squares(decay, START, bounds=bounds, method="dogbox")
    np.testing.assert_allclose(result.grad, expected.grad, atol=1e-3)
    np.testing.assert_array_equal(result.active_mask, expected.active_mask)
    assert (result.optimality, result.njev) == (pytest.approx(0, abs=1e-3), 0)


def test_optimality_where_the_gradient_is_unknown_or_need_not_vanish():
    assert fit(bounds=([2.5, 0], [2.5, 9])).optimality < 1e-3
    assert np.isnan(fit(maxfev=2).optimality)
    assert np.isnan(fit(constraints=LinearConstraint([1, -5], ub=0)).optimality)


@pytest.mark.parametrize("form", [np.ndarray.tolist, tuple, lambda r: r.reshape(3, 3), lambda r: r + 0j])
def test_forms_of_the_residuals(form):
    assert_same_run(fit(lambda p: form(decay(p)), maxfev=9), fit(maxfev=9))


def test_one_residual_or_two_as_plain_numbers():
    assert_solved(fdfs.least_squares(lambda p: p[0] ** 2 - 2, 1), [2**0.5])
    assert_solved(fdfs.least_squares(lambda p: (p[0] - 1, p[1] - 2), [0, 0]), [1, 2])


@pytest.mark.parametrize("constraint", [NonlinearConstraint(area, None, 5), LinearConstraint([1, -5], ub=0)])
def test_active_constraint(constraint):
    result = fit(constraints=constraint)
    assert_solved(result, CAPPED)
    assert result.maxcv <= 1e-8


def test_one_simulation_gives_residuals_and_constraints():
    simulation = Spy(lambda p: (decay(p), area(p)))
    jacobian = Spy(lambda p: [[1 / p[1], -p[0] / p[1] ** 2], [1, 0]])
    limits = fdfs.Limits(upper=5, jac=lambda p, *, y: jacobian(p))
    result = fit(lambda p, *, y: simulation(p), constraints=limits, kwargs={"y": Y})
    assert_solved(result, CAPPED)
    assert (len(simulation.points), simulation.repeats()) == (result.nfev, 0)
    assert result.jacobian_calls == len(jacobian.points)


@pytest.mark.parametrize("how", [np.nan, "raise", np.r_[np.ones(8), np.nan], [1.0, np.inf], np.ma.masked])
@pytest.mark.parametrize("batch_size", [1, 3])
def test_start_that_fails(how, batch_size, journal):
    fun = Spy(failing_at_first(decay, how))
    result = fit(fun, fail_on=ZeroDivisionError, batch_size=batch_size, journal=journal)
    assert_solved(result, BEST.x)
    assert_same_run(result, told(failing_at_first(decay, np.nan), batch_size=batch_size))
    assert result.failures > 0
    assert recorded(journal) == result.nfev == len(fun.points)


@pytest.mark.parametrize("late", ["neither", "residuals", "constraint", "both"])
@pytest.mark.parametrize("options", [{}, {"batch_size": 3}, {"cheap_constraints": True}, {"keep": True}])
def test_learning_both_sizes_costs_nothing(late, options):
    fun = Spy(failing_at_first(decay, np.nan) if late in ("residuals", "both") else decay)
    constraint = Spy(failing_at_first(area, np.nan) if late in ("constraint", "both") else area)
    expected, options = told(fun.function, constraint.function, maxfev=25, **options), dict(options)
    limited = NonlinearConstraint(constraint, None, 5, keep_feasible=options.pop("keep", False))
    result = fit(fun, constraints=limited, maxfev=25, **options)
    assert_same_run(result, expected)
    assert (len(fun.points), len(constraint.points)) == (result.objective_calls, result.constraint_calls)


def test_nothing_evaluated_and_then_known():
    result = fit(lambda p: 1 / 0, fail_on=ZeroDivisionError, maxfev=3)
    assert (result.success, result.failures) == (False, 3)
    assert np.isnan([result.cost, *result.fun, *result.stderr]).all()
    assert_solved(fit(known=result), BEST.x)


@pytest.mark.parametrize("cut", [1, 2, 8])
@pytest.mark.parametrize("source", ["journal", "known", "arrays"])
def test_going_on_repeats_no_call(source, cut, journal):
    fun, constraint = Spy(decay), NonlinearConstraint(Spy(area), None, 5)
    first = fit(fun, constraints=constraint, journal=journal, maxfev=cut)
    arrays = first.history.x, first.history.residuals, first.history.constr
    earlier = {"journal": {"journal": journal}, "known": {"known": first}, "arrays": {"known": arrays}}[source]
    result = fit(fun, constraints=constraint, **earlier)
    assert_solved(result, CAPPED)
    assert (fun.repeats(), constraint.fun.repeats(), len(result.history.x)) == (0, 0, len(fun.points))


def test_finished_run_replays_without_a_call(journal):
    first, fun = fit(journal=journal), Spy(decay)
    again = fit(fun, journal=journal)
    assert_same_run(again, first)
    np.testing.assert_array_equal(again.jac, first.jac)
    assert fun.points == []


def test_earlier_run_of_the_other_kind(journal, tmp_path):
    def total(p):
        return decay(p) @ decay(p)

    fun, plain = Spy(decay), fdfs.minimize(total, START, journal=journal, maxfev=3)
    with pytest.raises(fdfs.JournalError, match="another problem"):
        fit(fun, journal=journal)
    with pytest.raises(ValueError, match="without residuals"):
        fit(fun, known=plain)
    with pytest.raises(fdfs.JournalError):
        fit(fun, journal=tmp_path / "absent" / "run.csv")
    assert fun.points == []
    assert_solved(fdfs.minimize(total, START, known=fit(maxfev=5)), BEST.x)


@pytest.mark.parametrize("workers", [None, map])
def test_count_that_changes_is_an_error_that_loses_nothing(workers, journal):
    fun = Spy(lambda p: decay(p)[: 4 if len(fun.points) == 6 else None])
    with pytest.raises(ValueError, match="fun gave 4 residuals, after 9") as caught:
        fit(fun, journal=journal, workers=workers, batch_size=2, fail_on=Exception)
    assert caught.value.fdfs_result.nfev == recorded(journal) == len(fun.points) - 1
    assert_same_run(fit(fun, journal=journal, batch_size=2), fit(batch_size=2))
    assert fun.repeats() == 1


def test_workers():
    assert_same_run(fit(lambda p, y: decay(p, y=y), kwargs={"y": Y}, workers=2), fit(batch_size=2))


def test_callback_sees_residuals_and_cost():
    states = []
    result = fit(callback=lambda intermediate_result: states.append(intermediate_result))
    for field in ("x", "fun", "cost", "nfev", "nit"):
        np.testing.assert_array_equal(states[-1][field], result[field], field)
    assert fit(callback=Spy(len, 2, StopIteration())).status == fdfs.Status.STOPPED


def test_solver_keeps_a_request_open_after_a_wrong_count():
    solver = fdfs.Solver(START, residuals=3)
    (request,) = solver.ask()
    for wrong in (2.0, [1, 2]):
        with pytest.raises(ValueError, match=r"residuals .* expected \(3,\)"):
            solver.tell(request, wrong)
    solver.tell(request, [1, 2, 2])
    assert (solver.result().cost, solver.result().fun.tolist()) == (4.5, [1, 2, 2])


@pytest.mark.parametrize(
    ("count", "error"), [(True, TypeError), (2.5, TypeError), (0, ValueError), (2**32 + 1, ValueError)]
)
def test_solver_needs_the_number_of_residuals(count, error):
    with pytest.raises(error, match="residuals"):
        fdfs.Solver(START, residuals=count)


@pytest.mark.parametrize(
    ("arguments", "error", "text", "calls"),
    [
        ({"loss": "hubert"}, ValueError, "it must be .*huber", 0),
        ({"loss": np.sqrt}, ValueError, "takes only a name", 0),
        ({"loss": "huber", "f_scale": -1}, ValueError, "f_scale is -1", 0),
        ({"max_nfev": 5, "maxfev": 5}, ValueError, "give only one", 0),
        ({"bounds": ([0, 0, 0], 9)}, ValueError, "expected 1 or 2 values", 0),
        ({"known": (np.ones((2, 2)), np.ones((3, 9)))}, ValueError, "expected 2 rows", 0),
        ({"known": ([[2, 2]], [np.ones(4)])}, ValueError, "9 residuals, after 4", 1),
        ({"fun": lambda p: []}, ValueError, "no residuals", 1),
        ({"fun": lambda p: None}, TypeError, "value of fun", 1),
        ({"fun": lambda p: np.ones(10**6)}, ValueError, "1000000 residuals; the limit", 1),
        ({"fun": lambda p: (p, p)}, TypeError, "fdfs.Limits", 1),
    ],
)
def test_bad_input_is_named_at_once(arguments, error, text, calls):
    fun = Spy(arguments.get("fun", decay))
    with pytest.raises(error, match=text):
        fit(**{**arguments, "fun": fun})
    assert len(fun.points) == calls


@pytest.mark.parametrize("loss", ["soft_l1", "huber", "cauchy", "arctan"])
def test_a_loss_gives_scipys_fit(loss):
    t = np.linspace(0, 4, 40)
    y = 3 * np.exp(-0.7 * t) + 0.5 + 0.05 * np.random.default_rng(1).standard_normal(t.size)
    y[[5, 17, 30]] += [2, -3, 4]

    def misfit(p):
        return p[0] * np.exp(-p[1] * t) + p[2] - y

    call = {"x0": [2.5, 1, 0.4], "loss": loss, "f_scale": 0.1}
    ours, theirs = fdfs.least_squares(misfit, **call), optimize.least_squares(misfit, **call, ftol=1e-14)
    assert ours.success
    assert ours.x == pytest.approx(theirs.x, abs=1e-4)
    assert ours.cost == pytest.approx(theirs.cost)
    assert ours.fun.tolist() == misfit(ours.x).tolist()
    assert ours.optimality < 1e-3
    assert (ours.stderr < fdfs.least_squares(misfit, call["x0"]).stderr / 5).all()
