"""Uses every public name, argument and option that the package fdfs gained in 1.1.0, on the problems of c/problems.h."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
import openmdao.api as om
from scipy.optimize import Bounds, NonlinearConstraint

import fdfs
from fdfs import LeastSquaresResult, Limits, Solver, Status
from fdfs.openmdao import FdfsDriver

START, TIMES, DATA = [1, 1], np.arange(5), np.array([1.1, 2.9, 5.2, 6.8, 9.0])
CENTRE, WIDE_BUDGET = np.array([2.3, 1.1]), 1000


def near(got: Any, want: Any, tolerance: float) -> bool:
    return np.shape(got) == np.shape(want) and bool(np.all(np.abs(np.subtract(got, want)) <= tolerance))


def misfit(x: Any, times: Any = TIMES, *, data: Any = DATA) -> Any:
    return x[0] + x[1] * times - data


def bowl(x: Any) -> float:
    return float(np.sum((x - CENTRE) ** 2))


def check_fit(fit: Any) -> None:
    assert isinstance(fit, LeastSquaresResult) and isinstance(fit, fdfs.Result)
    assert fit.success and fit.status == Status.CONVERGED and near(fit.x, [1.06, 1.97], 1e-3), fit
    assert near(fit.fun, misfit(fit.x), 1e-9) and near(fit.cost, 0.091 / 2, 1e-5)
    assert near(fit.jac, np.column_stack([np.ones(5), TIMES]), 1e-3) and near(fit.stderr, [0.134907, 0.055076], 1e-3)
    assert near(fit.covariance, [[0.0182, -0.006067], [-0.006067, 0.003033]], 1e-4)
    assert fit.dof == 3 and fit.undetermined.tolist() == [False, False]
    assert fit.history.residuals.shape == (len(fit.history.x), 5) and np.isnan([fit.fun_estimate, fit.fun_stderr]).all()


def fits() -> None:
    seen = []
    first = fdfs.least_squares(
        fun=lambda x, times, data: misfit(x, times, data=data),
        x0=START,
        bounds=(-5, [5, 5]),
        constraints=NonlinearConstraint(np.prod, -np.inf, 10),
        args=(TIMES,),
        kwargs={"data": DATA},
        callback=lambda intermediate_result: seen.append(intermediate_result),
        known=None,
        workers=map,
        fail_on=ArithmeticError,
        progress=False,
        max_nfev=WIDE_BUDGET,
    )
    check_fit(first)
    assert near(seen[-1].fun, first.fun, 0) and near(seen[-1].cost, first.cost, 1e-12)
    check_fit(fdfs.least_squares(misfit, START, bounds=Bounds(-5, 5), args=[TIMES], loss="linear", x_scale="jac"))
    check_fit(fdfs.least_squares(misfit, START, known=([[0, 2]], [misfit([0, 2])]), options={"maxfev": WIDE_BUDGET}))

    pickled = pickle.loads(Path("stored/fit.pickle").read_bytes())
    check_fit(pickled)
    assert "CONVERGED" in repr(pickled)
    for earlier in ({"known": pickled}, {"journal": "stored/line.csv"}):
        check_fit(fdfs.least_squares(lambda x: (misfit(x), x[0] * x[1]), START, constraints=Limits(upper=10), **earlier))

    with Solver(START, residuals=5) as solver:
        while requests := solver.ask():
            for request in requests:
                solver.tell(request, f=misfit(request.x))
    check_fit(solver.result())


def searches() -> None:
    whole = fdfs.minimize(bowl, START, integrality=[True, False], options={"granularity": [0, 0.25]})
    assert whole.success and whole.x.tolist() == [2, 1], whole

    wide = fdfs.minimize(
        lambda x: (x[0] ** 2 - 1) ** 2 + 0.3 * x[0] + x[1] ** 2,
        START,
        bounds=Bounds(-2, 2),
        global_search=True,
        maxfev=WIDE_BUDGET,
    )
    best = wide.solutions[0]
    assert wide.success and near(best.x, [-1.035579, 0], 1e-2) and near(best.fun, wide.fun, 1e-3), wide
    assert best.constr.size == 0 and best.maxcv == 0 and any(record.descent > 0 for record in wide.history.iterations)

    random = np.random.default_rng(1)
    mean = fdfs.minimize(
        lambda x: 3 + bowl(x) + random.normal(0, 0.1), START, bounds=Bounds(-5, 5), stochastic=True, maxfev=WIDE_BUDGET
    )
    assert near(mean.x, CENTRE, 0.4) and near(mean.fun_estimate, 3, 0.3) and 0 < mean.fun_stderr < 0.2, mean
    assert Status.STALLED == 11


def driver() -> None:
    problem = om.Problem(driver=FdfsDriver(opt_settings={"maxfev": WIDE_BUDGET}), reports=False)
    model = problem.model
    model.add_subsystem("bowl", om.ExecComp(["f = (a - 2.3)**2 + (b - 1.1)**2", "c = a + b"]), promotes=["*"])
    model.add_design_var("a", lower=-5, upper=5)
    model.add_design_var("b", lower=-5, upper=5)
    model.add_objective("f")
    model.add_constraint("c", upper=2.4)
    problem.setup()
    outcome = problem.run_driver()
    assert outcome.success and outcome.exit_status == "CONVERGED" and problem.driver.fdfs_result.success
    assert near([problem["a"][0], problem["b"][0]], [1.8, 0.6], 1e-2)
    assert problem.driver.opt_settings == {"maxfev": WIDE_BUDGET}


fits()
searches()
driver()
print("all holds")
