"""fdfs in place of COBYQA and COBYLA."""

import copy
import functools
import pickle
from fractions import Fraction

import numpy as np
import pytest
from problems import DISC, START, Spy, assert_same_run, assert_solved, bowl, plane, solve, square
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult, OptimizeWarning

import fdfs

inf = np.inf
minimize = functools.partial(optimize.minimize, method=fdfs.minimize)

# Each moves the minimum of the bowl from (1, 2) to (0.5, 1).
FORMS = {
    "pairs": {"bounds": [(None, 0.5), (-3, 1)]},
    "pairs with arrays of one number": {"bounds": [(None, np.array([0.5])), (np.array([-3]), 1)]},
    "array of pairs": {"bounds": np.array([[-inf, 0.5], [-3, 1]])},
    "Bounds": {"bounds": Bounds(-inf, [0.5, 1])},
    "fixed variable": {"bounds": [(0.5, 0.5), (None, 1)]},
    "dict": {"constraints": {"type": "ineq", "fun": lambda x: [0.5 - x[0], 1 - x[1]]}},
    "dicts with args and jac": {
        "constraints": (
            {"type": "EQ", "fun": lambda x, a: x[0] - a, "args": (0.5,), "jac": lambda x, a: [1, 0]},
            {"type": "ineq", "fun": lambda x, a, b: a - x[b], "args": [1, 1]},
        )
    },
    "linear": {"constraints": LinearConstraint(np.eye(2), ub=[0.5, 1])},
    "sparse linear": {"constraints": LinearConstraint(sparse.csr_array(np.diag([2, 1])), -5, 1)},
    "linear equality": {"constraints": [LinearConstraint([1, 0], 0.5, 0.5), LinearConstraint([[0, 1]], ub=1)]},
    "nonlinear, scalar limits": {"constraints": NonlinearConstraint(lambda x: [2 * x[0], x[1]], -inf, 1)},
    "nonlinear, mixed limits": {"constraints": NonlinearConstraint(lambda x: x, -inf, [0.5, 1], jac="3-point")},
    "all kinds": {
        "bounds": Bounds(-10, 10),
        "constraints": [
            {"type": "ineq", "fun": lambda x: 100 - x**2},
            LinearConstraint([0, 1], ub=1),
            NonlinearConstraint(lambda x: x[0] ** 3, 0.125, 0.125),
        ],
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_each_way_to_state_a_constraint(form):
    result = minimize(bowl, [3, 3], **FORMS[form])
    assert isinstance(result, OptimizeResult)
    assert_solved(result, [0.5, 1])
    assert result.maxcv <= 1e-8
    assert result.fun == bowl(result.x)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("COBYLA", {"rhobeg": 0.5, "catol": 1e-7, "maxiter": 500, "disp": 0, "f_target": -inf, "tol": 1e-6}),
        ("COBYQA", {"initial_tr_radius": 2, "final_tr_radius": 1e-6, "feasibility_tol": 1e-7}),
        ("COBYQA", {"maxfev": 1e3, "maxiter": None, "disp": False, "scale": False}),
    ],
)
def test_call_written_for_scipy_gives_the_same_answer(method, options):
    call = {"fun": plane, "x0": START, "bounds": [(-4, 4)] * 2, "constraints": DISC, "options": options}
    theirs, ours = optimize.minimize(method=method, **call), minimize(**call)
    assert_solved(ours, theirs.x)
    assert set(theirs) <= set(ours)


@pytest.mark.parametrize("x0", [[3, 3], (3.0, 3), np.array([3, 3]), np.float32([3, 3]), [Fraction(3), 3]])
def test_any_real_start_gives_the_same_run(x0):
    assert_same_run(fdfs.minimize(bowl, x0), fdfs.minimize(bowl, np.array([3.0, 3.0])))


def test_scalar_start_and_lone_argument():
    assert_solved(fdfs.minimize(lambda x, a: (x - a) ** 2, 0, args=4), [4])


@pytest.mark.parametrize("wrap", [np.array, lambda v: [v], lambda v: np.array([[v]]), np.longdouble])
def test_values_of_size_one(wrap):
    disc = NonlinearConstraint(lambda x: wrap(square(x)), -inf, [2])
    assert_same_run(solve(lambda x: wrap(plane(x)), constraints=disc), solve())


def test_functions_may_alter_their_argument_and_reuse_their_output():
    output = np.empty(1)

    def spoiling(function):
        def call(x):
            output[0] = function(x)
            x[:] = np.nan
            return output

        return call

    x0, disc = np.array(START), NonlinearConstraint(spoiling(square), -inf, 2)
    assert_same_run(fdfs.minimize(spoiling(plane), x0, constraints=disc, callback=spoiling(plane)), solve())
    assert x0.tolist() == START


def first_step(**options):
    history = fdfs.minimize(bowl, [300, 40], maxfev=2, **options).history
    return np.linalg.norm(history.x[1] - history.x[0])


@pytest.mark.parametrize("name", ["rhobeg", "initial_tr_radius"])
def test_scipy_s_first_radius_is_a_length(name):
    assert first_step(**{name: 0.25}) == pytest.approx(0.25)


def test_scale_measures_radii_in_half_widths_of_finite_bounds():
    assert first_step(initial_tr_radius=0.1, scale=True, bounds=[(-1000, 1000)]) == pytest.approx(100)
    assert first_step(initial_tr_radius=0.1, scale=True, bounds=[(0, None)]) == pytest.approx(0.1)


def test_tol_is_a_length_and_yields_to_the_method_s_own_option():
    def run(**arguments):
        return minimize(lambda x: np.abs(x - 5000.123456789) ** 3, [4000], **arguments)

    loose, tight = run(tol=10), run(tol=1e-6)
    assert loose.nfev < tight.nfev
    assert abs(tight.x[0] - 5000.123456789) < 1e-5
    assert_same_run(run(tol=10, options={"final_tr_radius": 1e-6}), tight)


def test_limits_on_the_run():
    assert (solve(maxfev=7).nfev, solve(maxfev=7).status) == (7, fdfs.Status.OUT_OF_EVALUATIONS)
    assert (solve(maxiter=2).nit, solve(maxiter=2).status) == (2, fdfs.Status.OUT_OF_ITERATIONS)
    assert solve(maxtime=1e-9).status == fdfs.Status.OUT_OF_TIME
    assert solve(f_target=-1).status == fdfs.Status.TARGET_REACHED
    assert solve(f_target=3, catol=2.5).nfev == 1
    assert_solved(solve(maxfev=inf, maxiter=10**30))


@pytest.mark.parametrize(("typo", "meant"), [("maxfevs", "maxfev"), ("rho_beg", "rhobeg"), ("worker", "workers")])
def test_unknown_option_warns_with_the_nearest_name(typo, meant):
    with pytest.warns(OptimizeWarning, match=f"'{typo}'.*'{meant}'") as caught:
        assert_solved(solve(**{typo: 3}))
    assert caught[0].filename.endswith("problems.py")


def test_gradient_of_the_objective_is_ignored_with_a_warning():
    with pytest.warns(RuntimeWarning, match="jac"):
        assert_solved(minimize(lambda x: (bowl(x), None), START, jac=True), [1, 2])


def test_both_callbacks_see_each_iteration_and_the_final_point():
    points, states = [], []
    result = minimize(plane, START, constraints=DISC, callback=points.append)
    minimize(plane, START, constraints=DISC, callback=lambda intermediate_result: states.append(intermediate_result))
    assert_same_run(result, solve())
    assert len(points) == len(result.history.iterations)
    np.testing.assert_array_equal(points, [state.x for state in states])
    for field in ("x", "fun", "constr", "maxcv", "nfev", "nit"):
        np.testing.assert_array_equal(states[-1][field], result[field], field)


def test_callback_sees_the_final_point_of_a_run_cut_short():
    for budget in range(1, 12):
        callback = Spy(plane)
        result = solve(maxfev=budget, callback=callback)
        assert callback.points[-1] == tuple(result.x)


def test_stop_iteration_stops_at_once_and_is_no_success():
    fun, counts = Spy(optimize.rosen), []

    def callback(x):
        counts.append(len(fun.points))
        raise StopIteration

    result = minimize(fun, [1, 2, 3], callback=callback)
    assert (result.success, result.status, result.nfev) == (False, fdfs.Status.STOPPED, counts[0])
    assert result.fun == min(map(optimize.rosen, np.array(fun.points)))


def test_local_method_of_basinhopping():
    local = {"method": fdfs.minimize, "bounds": [(-3, 3)]}
    result = optimize.basinhopping(lambda x: (x**2 - 1) ** 2 + x / 4, [1], 10, 1, 2, minimizer_kwargs=local, seed=1)
    assert result.x[0] == pytest.approx(-1.03, abs=0.01)
    assert result.minimization_failures == 0


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))])
def test_result_pickles_and_prints(clone):
    result = solve()
    other = clone(result)
    assert_same_run(other, result)
    assert other.history.iterations == result.history.iterations
    assert repr(other) == repr(result)
    assert len(repr(result).splitlines()) < 30


@pytest.mark.parametrize(
    ("arguments", "error", "text"),
    [
        ({"x0": [1, np.nan]}, ValueError, "x0 holds NaN"),
        ({"x0": [[1, 2]]}, ValueError, "one dimension"),
        ({"x0": []}, ValueError, "number of variables"),
        ({"x0": [1, None]}, TypeError, "x0"),
        ({"x0": np.zeros(10**6)}, ValueError, "too large"),
        ({"fun": 3}, TypeError, "fun must be callable"),
        ({"callback": 3}, TypeError, "callback must be callable"),
        ({"bounds": [(1, 0), (0, 1)]}, ValueError, "crossed"),
        ({"bounds": [(0, 1)] * 3}, ValueError, "3 pairs of bounds for 2"),
        ({"bounds": (0, 1)}, TypeError, "pairs"),
        ({"constraints": square}, TypeError, "constraint 0 must be a dict"),
        ({"constraints": [DISC, {"type": "<=", "fun": square}]}, ValueError, "type of constraint 1"),
        ({"constraints": {"type": "eq"}}, TypeError, "function of constraint 0"),
        ({"constraints": LinearConstraint([1, 2, 3], 0, 1)}, ValueError, "3 columns for 2"),
        ({"constraints": LinearConstraint(sparse.coo_array((10**6, 2)))}, ValueError, "too large"),
        ({"constraints": NonlinearConstraint(square, [0, 0], [1, 1, 1])}, ValueError, "limits of constraint 0"),
        ({"constraints": NonlinearConstraint(square, 1, 0)}, ValueError, "crossed"),
        ({"constraints": [fdfs.Limits(0), fdfs.Limits(0)]}, ValueError, "one fdfs.Limits"),
        ({"constraints": fdfs.Limits(0, keep_feasible=True)}, ValueError, "separate functions"),
        ({"maxfev": 0}, ValueError, "maxfev"),
        ({"maxfev": "many"}, TypeError, "maxfev"),
        ({"rhobeg": -1}, ValueError, "rhobeg"),
        ({"tol": np.nan}, ValueError, "tol is nan"),
        ({"catol": 1, "feasibility_tol": 1}, ValueError, "feasibility_tol and catol"),
        ({"x_scale": [1, 2, 3]}, ValueError, "x_scale"),
        ({"constraints": DISC, "constraint_noise": -1}, ValueError, "constraint_noise"),
        ({"journal": True}, TypeError, "journal must be a path"),
        ({"workers": 0}, ValueError, "workers"),
        ({"workers": "four"}, TypeError, "workers"),
        ({"fail_on": KeyboardInterrupt}, TypeError, "fail_on"),
        ({"known": [[1, 2]]}, TypeError, "known"),
        ({"known": ([[1, 2, 3]], [1])}, ValueError, "known points have the shape"),
        ({"known": ([[1, 2]], [1], [[1]])}, ValueError, "known has 1 constraint values"),
    ],
)
def test_bad_input_is_named_before_any_evaluation(arguments, error, text):
    fun = Spy(bowl)
    with pytest.raises(error, match=text):
        fdfs.minimize(**{"fun": fun, "x0": START, **arguments})
    assert fun.points == []


@pytest.mark.parametrize(
    ("arguments", "error", "text"),
    [
        ({"fun": lambda x: None}, TypeError, "value of fun"),
        ({"fun": lambda x: 1j}, TypeError, "value of fun"),
        ({"fun": lambda x: x}, ValueError, "value of fun must be one number"),
        ({"constraints": {"type": "eq", "fun": lambda x: None}}, TypeError, "value of constraint 0"),
        ({"constraints": NonlinearConstraint(lambda x: x, [0, 0, 0], 1)}, ValueError, "2 components, but it has 3"),
        ({"constraints": fdfs.Limits(0)}, TypeError, r"pair \(f, c\)"),
    ],
)
def test_bad_value_is_named_and_is_no_failed_point(arguments, error, text):
    with pytest.raises(error, match=text):
        solve(**arguments, fail_on=Exception)
