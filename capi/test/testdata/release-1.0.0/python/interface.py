"""Uses every public name, argument and option of the package fdfs 1.0.0, on the problem of c/problem.h."""

import contextlib
import csv
import io
import pickle
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import scipy.optimize
from matplotlib.figure import Figure
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult, OptimizeWarning

import fdfs
from fdfs import History, Iteration, JournalError, Limits, Request, Result, Solver, Status

START, ANSWER, CENTRE = [0.25] * 4, [0.6, 0.8, 1, 0.5], [3, 4, 2, 2]
BOUNDS = [(-5, 5), (-5, 5), (-5, 1), (-5, 5)]
LINEAR = LinearConstraint([0, 0, 0, 2], -np.inf, 1)
LOWER, UPPER = [-np.inf, -4], [1, np.inf]


def cost(x: Any, centre: Any = CENTRE) -> float:
    return float(np.sum((x - centre) ** 2))


def constrain(x: Any) -> list[float]:
    return [x[0] ** 2 + x[1] ** 2, x[0] - x[1] ** 2]


def differentiate(x: Any) -> list[list[float]]:
    return [[2 * x[0], 2 * x[1], 0, 0], [1, -2 * x[1], 0, 0]]


def solve(fun: Callable[..., Any] = cost, nonlinear: Any = None, **more: Any) -> Result:
    nonlinear = nonlinear or [NonlinearConstraint(constrain, LOWER, UPPER)]
    return fdfs.minimize(fun=fun, x0=START, bounds=BOUNDS, constraints=[LINEAR, *nonlinear], **more)


def near(got: Any, want: Any, tolerance: float) -> None:
    np.testing.assert_allclose(got, want, rtol=0, atol=tolerance)


def solved(result: Result) -> Result:
    assert result.success is True and result.status is Status.CONVERGED and result.maxcv <= 1e-6, result
    near(result.x, ANSWER, 1e-2)
    near(result.fun, 19.25, 1e-3)
    return result


def raised(kind: type[BaseException], action: Callable[[], Any]) -> Any:
    try:
        action()
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__} was raised")


def check_whole(result: Result) -> None:
    """Reads every field of a run that had the Jacobian."""
    assert isinstance(solved(result), Result) and isinstance(result, OptimizeResult)
    assert result.message and result.failures == 0 and result.noise < 1e-6 and result.nit > 0
    assert result.nfev >= result.objective_calls > 0 and result.constraint_calls > 0
    assert result.jacobian_calls <= result.nfev
    near(result.constr, constrain(result.x), 1e-12)
    for kind, multipliers in {"bounds": [0, 0, 2, 0], "linear": [1.5], "nonlinear": [4, 0]}.items():
        near(getattr(result.multipliers, kind), multipliers, 0.1)
        assert getattr(result.active, kind).tolist() == [value != 0 for value in multipliers]

    history = result.history
    last = history.iterations[-1]
    assert isinstance(history, History) and isinstance(last, Iteration)
    assert (history.lower.tolist(), history.upper.tolist()) == (LOWER, UPPER)
    assert (last.nfev, last.fun, last.maxcv) == (result.nfev, result.fun, result.maxcv)
    assert last.frame_size > 0 and isinstance(last.kind, str)
    assert last[:7] == (last.nfev, last.best, last.fun, last.maxcv, last.frame_size, last.kind, last.frame)
    for name in ("x", "fun", "constr", "maxcv"):
        near(getattr(history, name)[last.best], result[name], 0)
    rows = [*history.filter, *(row for record in history.iterations for row in record.frame)]
    assert 0 <= min(rows) <= max(rows) < len(history.x)
    figure = Figure()
    assert fdfs.plot(result=result, figure=figure) is figure and figure.axes


def results() -> None:
    kept = NonlinearConstraint(constrain, LOWER, UPPER, jac=differentiate, keep_feasible=[True, False])
    states: list[OptimizeResult] = []
    result = solve(nonlinear=[kept], callback=lambda intermediate_result: states.append(intermediate_result))
    check_whole(result)
    assert all(constrain(x)[0] <= 1 for x in result.history.x[~np.isnan(result.history.fun)])
    for name in ("x", "fun", "constr", "maxcv", "nfev"):
        near(states[-1][name], result[name], 0)
    assert states[-1].nit == len(states) and states[-1].frame_size > 0 and isinstance(states[-1].kind, str)


def forms_of_a_problem() -> None:
    solved(solve(lambda x: (cost(x), constrain(x)), [Limits(LOWER, UPPER, False, differentiate)]))
    disc = {
        "type": "eq",
        "fun": lambda x, radius: radius - constrain(x)[0],
        "jac": lambda x, radius: -np.array(differentiate(x)[0]),
        "args": (1,),
    }
    solved(solve(nonlinear=[disc, {"type": "ineq", "fun": lambda x: constrain(x)[1] + 4}]))
    near(fdfs.minimize(cost, START, (ANSWER,)).x, ANSWER, 1e-2)
    near(fdfs.minimize(cost, START, args=(ANSWER,), bounds=[(None, None)] * 4).x, ANSWER, 1e-2)


def in_scipy() -> None:
    given: dict[str, Any] = {
        "method": fdfs.minimize,
        "bounds": Bounds(*np.transpose(BOUNDS)),
        "constraints": [LINEAR, NonlinearConstraint(constrain, LOWER, UPPER)],
    }
    solved(scipy.optimize.minimize(cost, START, **given, tol=1e-7, options={"rhobeg": 0.5, "catol": 1e-7}))
    options = {"initial_tr_radius": 0.25, "final_tr_radius": 1e-7, "scale": True}
    solved(scipy.optimize.minimize(cost, START, **given, options=options))


def options() -> None:
    solved(solve(initial_radius=0.25, final_radius=1e-7, x_scale=[1, 1, 2, 2], feasibility_tol=1e-7, seed=7))
    solved(solve(cheap_constraints=True, constraint_noise=[0, 0], maxfev=None))
    near(fdfs.minimize(cost, START, model_search=False, maxfev=100_000).x, CENTRE, 1e-2)
    with contextlib.redirect_stdout(io.StringIO()) as table, contextlib.redirect_stderr(io.StringIO()) as bar:
        solved(solve(disp=True, progress=True))
    assert table.getvalue() and bar.getvalue()
    with ThreadPoolExecutor(2) as pool:
        for workers in (2, pool, map):
            solved(solve(workers=workers, batch_size=2))


def ask_and_tell() -> None:
    limits = Limits(lower=LOWER, upper=UPPER, keep_feasible=[True, False], jac=True)
    with Solver(x0=START, bounds=BOUNDS, constraints=[LINEAR, limits], known=None, batch_size=3) as solver:
        assert solver.status is Status.RUNNING
        while batch := solver.ask():
            assert len({request.id for request in batch}) == len(batch) <= 3
            for request in reversed(batch):
                assert isinstance(request, Request)
                f = cost(request.x) if request.wants_f else None
                c = constrain(request.x) if request.wants_c else None
                jacobian = differentiate(request.x) if request.wants_jacobian else None
                solver.tell(request=pickle.loads(pickle.dumps(request)), f=f, c=c, jacobian=jacobian)
    solved(solver.result())

    solver = Solver(START, constraints=Limits(LOWER, UPPER))
    (request,) = solver.ask()
    solver.tell(request, cost(request.x), constrain(request.x), None)
    solver.stop()
    assert solver.ask() == []
    solver.close()
    assert solver.status is Status.STOPPED


def statuses() -> None:
    def impatient(x: Any) -> None:
        raise StopIteration

    random = np.random.RandomState(1)
    endings = {
        "TARGET_REACHED": solve(f_target=22),
        "NOISE_FLOOR": fdfs.minimize(lambda x: cost(x) + 0.001 * random.randn(), START, noise=0.001),
        "STOPPED": solve(callback=impatient),
        "INFEASIBLE": solve(nonlinear=[NonlinearConstraint(constrain, LOWER, [-1, np.inf])]),
        "OUT_OF_EVALUATIONS": solve(maxfev=3),
        "OUT_OF_ITERATIONS": solve(maxiter=1),
        "OUT_OF_TIME": solve(maxtime=1e-9),
        "UNBOUNDED": fdfs.minimize(np.sum, START),
        "NOTHING_EVALUATED": solve(lambda x: 1 / 0, fail_on=ZeroDivisionError),
    }
    for name, result in endings.items():
        assert result.status is Status[name] and result.success == (Status[name] <= 2), (name, result)
    names = ["RUNNING", "CONVERGED", *endings, "INTERNAL_ERROR"]
    assert [Status[name] for name in names] == list(range(-1, 11))


def errors() -> None:
    raised(ValueError, lambda: solve(maxfev=-1))
    raised(TypeError, lambda: solve(callback=1))
    raised(OptimizeWarning, lambda: solve(no_such_option=1))
    assert isinstance(raised(JournalError, lambda: solve(journal="absent/run.csv")), OSError)
    assert isinstance(raised(ZeroDivisionError, lambda: solve(lambda x: 1 / 0)).fdfs_result, Result)


def stored_result() -> None:
    old = pickle.loads(Path("stored/result.pickle").read_bytes())
    check_whole(old)
    assert repr(old)
    for known in (old, old.history, (old.history.x, old.history.fun, old.history.constr)):
        near(solve(known=known, maxfev=1).x, ANSWER, 1e-2)


def stored_journal(name: str) -> None:
    """Scalar limits leave the sizes of the constraints to the journal's header."""
    path = Path("stored", name + ".csv")
    rows = csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#"))
    recorded = {(part, *(float(row[f"x{i}"]) for i in (1, 2, 3, 4))) for row in rows for part in row["parts"]}

    def unpaid(part: str, x: Any) -> Any:
        assert (part, *x) not in recorded, f"{name}: {part} was evaluated again at {x}"
        return x

    nonlinear = [
        NonlinearConstraint(lambda x: constrain(unpaid("c", x))[0], -np.inf, 1),
        NonlinearConstraint(lambda x: constrain(unpaid("c", x))[1], -4, np.inf),
    ]
    result = solve(lambda x: cost(unpaid("f", x)), nonlinear, journal=path)
    assert result.success, result
    near(result.fun, 19.25, 1e-3)
    assert {record[1:] for record in recorded} <= set(map(tuple, result.history.x))


if __name__ == "__main__":
    warnings.simplefilter("error", OptimizeWarning)  # an option that has gone would only warn
    assert int(fdfs.__version__.split(".")[0]) >= 1
    for check in (results, forms_of_a_problem, in_scipy, options, ask_and_tell, statuses, errors, stored_result):
        check()
    for journal in ("finished", "interrupted", "failures_and_jacobians", "two_passes"):
        stored_journal(journal)
    print("all holds")
