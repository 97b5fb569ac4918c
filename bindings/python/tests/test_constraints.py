"""What minimize offers for constraints beyond SciPy's interface."""

import numpy as np
import pytest
from problems import DISC, Spy, assert_same_run, assert_solved, bowl, plane, solve, square
from scipy import sparse
from scipy.optimize import LinearConstraint, NonlinearConstraint

import fdfs


def test_f_is_never_called_across_a_constraint_kept_feasible():
    fun, disc = Spy(lambda x: plane(x) - np.sqrt(1 - x @ x)), NonlinearConstraint(square, 0, 1, keep_feasible=True)
    result = fdfs.minimize(fun, [1.0, 0.5], constraints=disc)
    assert_solved(result, -np.ones(2) / np.sqrt(3))
    assert max(map(square, np.array(fun.points))) <= 1
    assert result.objective_calls == len(fun.points) < result.constraint_calls


def test_cheap_constraints_are_not_counted():
    fun, disc = Spy(plane), Spy(square)
    result = solve(fun, constraints=NonlinearConstraint(disc, -np.inf, 2), cheap_constraints=True)
    assert_solved(result)
    assert result.nfev == len(fun.points) < len(disc.points) == result.constraint_calls


def test_one_simulation_gives_f_and_c():
    simulation = Spy(lambda x, radius: (plane(x), square(x) - radius))
    result = solve(simulation, args=(2,), constraints=fdfs.Limits(upper=0))
    assert_solved(result)
    assert (len(simulation.points), simulation.repeats()) == (result.nfev, 0)


def test_simulation_mixes_with_other_constraints_in_order():
    constraints = [{"type": "ineq", "fun": lambda x: x[0] + 0.2}, fdfs.Limits(upper=2), LinearConstraint([0, 1], -9)]
    result = solve(lambda x: (plane(x), [square(x), x[1]]), constraints=constraints)
    assert_solved(result, [-0.2, -1.4])
    np.testing.assert_allclose(result.constr, [0, 2, -1.4], atol=1e-3)


@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, sparse.csr_array])
def test_jacobian_of_one_constraint_among_several(form):
    jacobian = Spy(lambda x: form(np.array([2 * x, [0, 1]])))
    constraints = [
        {"type": "ineq", "fun": lambda x: x[0] + 0.2},
        NonlinearConstraint(lambda x: [square(x), x[1]], -np.inf, 2, jac=jacobian),
    ]
    result = solve(constraints=constraints, model_search=False, maxfev=20000)
    assert_solved(result, [-0.2, -1.4])
    assert result.jacobian_calls == len(jacobian.points) > 0


def test_jacobian_of_a_simulation_gets_its_arguments():
    jacobian = Spy(lambda x, weight: 2 * weight * x)
    limits = fdfs.Limits(upper=6, jac=jacobian)
    assert_solved(solve(lambda x, weight: (plane(x), weight * square(x)), args=3, constraints=limits))
    assert jacobian.points


def test_jacobian_given_as_a_name_is_none():
    result = solve(constraints=NonlinearConstraint(square, -np.inf, 2, jac="cs"))
    assert_same_run(result, solve(constraints=DISC))
    assert result.jacobian_calls == 0


@pytest.mark.parametrize(("rows", "text"), [(np.ones((1, 3)), "Jacobian of constraint 0"), (np.eye(2), "2 components")])
def test_jacobian_of_a_wrong_shape(rows, text):
    with pytest.raises(ValueError, match=text):
        solve(constraints=NonlinearConstraint(square, -np.inf, 2, jac=lambda x: rows), model_search=False)


def test_active_set_and_multipliers_by_kind():
    # At (0.5, 1, 2) the gradient is (-1, -4, 4), and the three active normals lie along the axes.
    constraints = [
        LinearConstraint([[1, 1, 1], [0, 2, 0]], ub=[9, 2]),
        {"type": "ineq", "fun": lambda x: x[2] ** 3 - 8},
    ]
    bounds = [(None, 0.5), (-5, 5), (0, None)]
    result = fdfs.minimize(lambda x: bowl(x) + x[2] ** 2, [0, 0, 3], bounds=bounds, constraints=constraints)
    assert_solved(result, [0.5, 1, 2])
    for kind, expected in {"bounds": [1, 0, 0], "linear": [0, 2], "nonlinear": [-1 / 3]}.items():
        np.testing.assert_allclose(result.multipliers[kind], expected, atol=1e-2)
        assert result.active[kind].tolist() == [value != 0 for value in expected]


@pytest.mark.parametrize("margin", [lambda x: [np.inf, 3 - x[0]], lambda x: 3 - x[0] if x[0] > 1.9 else np.inf])
def test_infinity_on_the_satisfied_side_is_no_failure(margin):
    result = solve(constraints=[DISC, {"type": "ineq", "fun": margin}])
    assert_solved(result)
    assert result.failures == 0
