"""How each peer is called, and which peers run on which suite."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from bench.case import Array, generator
from bench.clock import ClockedMeter
from bench.evolution import evolve
from bench.fronts import FrontMeter, nsga
from bench.meter import Meter
from bench.solvers import Solver
from bench.view import Answer, View


def _cobyqa(meter: Meter, scaled: bool = False, **options: Any) -> Answer:
    options |= {"maxfev": meter.case.budget, "feasibility_tol": meter.case.feasibility}
    return View(meter, scaled=scaled).minimize("COBYQA", final_tr_radius=1e-8, **options)


def _cobyla(meter: Meter) -> Answer:
    return View(meter).minimize("COBYLA", maxiter=meter.case.budget, tol=1e-8, catol=meter.case.feasibility)


def _slsqp(meter: Meter) -> Answer:
    """On workers, the differences of a gradient are one batch."""
    options: dict[str, Any] = {"workers": meter.map} if isinstance(meter, ClockedMeter) else {}
    return View(meter).minimize("SLSQP", maxiter=meter.case.budget, ftol=1e-12, **options)


def _restarted_slsqp(meter: Meter) -> Answer:
    """Runs from the start, and then from random points of the box, until the meter ends it."""
    view, rng = View(meter), generator(meter.case.name, b"restarts")
    start = view.x0
    while True:
        view.minimize("SLSQP", start, ftol=1e-9)
        start = rng.uniform(view.lower, view.upper)


def _nomad(meter: Meter) -> Answer:
    """Takes inequalities only. NOMAD knows no linear constraints, so they join the black box."""
    import PyNomad

    case, view = meter.case, View(meter)
    count = 1 if case.front is None else case.front.ideal.size

    def black_box(point: Any) -> int:
        y = np.array([point.get_coord(i) for i in range(point.size())])
        outputs = np.hstack([view.f(y) if count == 1 else meter.objectives(view.expand(y)), view.inequalities(y)])
        point.setBBO(" ".join(repr(float(v)) if np.isfinite(v) else "inf" for v in outputs).encode())
        return 1

    def bounds(side: Array) -> str:
        return " ".join(repr(float(v)) if np.isfinite(v) else "-" for v in side)

    parameters = [
        f"DIMENSION {view.x0.size}",
        f"BB_INPUT_TYPE ( {' '.join('I' if whole else 'R' for whole in view.integers)} )",
        "BB_OUTPUT_TYPE" + " OBJ" * count + " PB" * (meter.inequalities + case.b_ub.size),
        f"LOWER_BOUND ( {bounds(view.lower)} )",
        f"UPPER_BOUND ( {bounds(view.upper)} )",
        f"MAX_BB_EVAL {case.budget}",
        f"SEED {case.seed}",
        "DISPLAY_DEGREE 0",
    ]
    if count > 1:  # DMulti-MADS refuses the default directions
        parameters += ["DMULTIMADS_OPTIMIZATION yes", "DIRECTION_TYPE ORTHO N+1 NEG"]
    result = PyNomad.optimize(black_box, view.x0.tolist(), [], [], parameters)
    if isinstance(meter, FrontMeter):
        return meter.points, False
    # Its "single best" point can be one that failed, so take the best feasible one.
    return view.expand(np.array(next(iter(result["x_best_feas"]), view.x0))), result["run_flag"] == 1


def _bobyqa(meter: Meter) -> Answer:
    """BOBYQA takes bounds only, so under constraints it runs inside NLopt's augmented Lagrangian."""
    import nlopt

    case, view = meter.case, View(meter)
    solver = nlopt.opt(nlopt.LN_BOBYQA, view.x0.size)
    solver.set_xtol_rel(1e-8)
    if view.has_constraints:
        inner, solver = solver, nlopt.opt(nlopt.AUGLAG, view.x0.size)
        solver.set_local_optimizer(inner)
        solver.set_xtol_rel(1e-8)
    if count := meter.inequalities + case.b_ub.size:
        tolerances = np.full(count, case.feasibility)
        solver.add_inequality_mconstraint(lambda out, y, _: np.copyto(out, view.inequalities(y)), tolerances)
    if count := meter.equalities + case.b_eq.size:
        tolerances = np.full(count, case.feasibility)
        solver.add_equality_mconstraint(lambda out, y, _: np.copyto(out, view.equalities(y)), tolerances)
    solver.set_min_objective(lambda y, _: view.f(y))
    solver.set_lower_bounds(view.lower)
    solver.set_upper_bounds(view.upper)
    try:
        return view.expand(solver.optimize(view.x0)), True
    except nlopt.RoundoffLimited:  # its usual end under a tight tolerance, and the exception carries no point
        return meter.best_seen, False


def _dfols(meter: Meter, noisy: bool = False) -> Answer:
    import dfols

    view = View(meter)
    bounds = np.maximum(view.lower, -1e20), np.minimum(view.upper, 1e20)
    # Its default radius, but it refuses one that does not fit twice between the bounds.
    radius = min(0.1 * max(1.0, np.abs(view.x0).max()), 0.49 * (view.upper - view.lower).min())
    result = dfols.solve(
        view.residuals,
        view.x0,
        bounds=bounds,
        rhobeg=radius,
        rhoend=1e-10,
        maxfun=meter.case.budget,
        objfun_has_noise=noisy,
        do_logging=False,
    )
    return view.expand(result.x), result.flag == result.EXIT_SUCCESS


def _least_squares(meter: Meter) -> Answer:
    view = View(meter)
    tolerances: dict[str, Any] = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-12)
    result = least_squares(view.residuals, view.x0, bounds=view.bounds(), max_nfev=meter.case.budget, **tolerances)
    return view.expand(result.x), result.success


def _nsga(meter: FrontMeter) -> Answer:
    view = View(meter, keep_fixed=True)
    # Points that round to the same one are charged once, so it is the meter that ends the run.
    nsga(meter.case, meter.objectives, view.inequalities, population=20, evaluations=5 * meter.case.budget)
    return meter.points, False


def _from_scipy(name: str, solve: Any) -> Solver:
    return Solver(name, "scipy.optimize", "scipy", solve)


COBYQA = _from_scipy("COBYQA", _cobyqa)
# With its default radius, half the box, COBYQA would move every start to the centre or to a bound.
SCALED_COBYQA = _from_scipy("COBYQA", partial(_cobyqa, scaled=True, initial_tr_radius=0.2))
COBYLA = _from_scipy("COBYLA", _cobyla)
SLSQP = _from_scipy("SLSQP", _slsqp)
RESTARTED_SLSQP = _from_scipy("SLSQP, restarted", _restarted_slsqp)
LEAST_SQUARES = _from_scipy("least_squares", _least_squares)
NOMAD = Solver("NOMAD", "PyNomad", "PyNomadBBO", _nomad)
BOBYQA = Solver("BOBYQA", "nlopt", "nlopt", _bobyqa)
DFOLS = Solver("DFO-LS", "dfols", "DFO-LS", _dfols)
NOISY_DFOLS = Solver("DFO-LS", "dfols", "DFO-LS", partial(_dfols, noisy=True))
CMA = Solver("CMA-ES", "cma", "cma", evolve)
LQ_CMA = Solver("lq-CMA-ES", "cma", "cma", partial(evolve, surrogate=True))
NSGA = Solver("NSGA-II", "pymoo.algorithms.moo.nsga2", "pymoo", _nsga)

# Peers are slow to record, so each suite has a few that are at home there.
LINEUPS = {
    "smooth": [COBYQA, COBYLA, SLSQP],
    "rescaled": [COBYLA, SLSQP],
    "noisy": [COBYLA, SLSQP],
    "failing": [COBYLA, SLSQP],
    "walled": [COBYQA, SLSQP],
    "kinked": [SLSQP],
    "printed": [COBYQA, COBYLA],
    "troubled": [COBYQA, COBYLA, NOMAD],
    "bounded": [COBYQA, BOBYQA, SLSQP, LQ_CMA],
    "larger": [COBYQA, BOBYQA, SLSQP],
    "valleys": [COBYQA, BOBYQA, SLSQP, LQ_CMA],
    "residuals": [DFOLS, LEAST_SQUARES],
    "noisy-residuals": [NOISY_DFOLS, LEAST_SQUARES],
    "failing-residuals": [DFOLS, LEAST_SQUARES],
    "constrained-residuals": [COBYQA, SLSQP],
    "gridded": [NOMAD, CMA],
    "mixint": [NOMAD, CMA],
    "applied": [SCALED_COBYQA, CMA],
    "basins": [RESTARTED_SLSQP, CMA],
    "rugged": [RESTARTED_SLSQP, CMA],
    "stochastic": [COBYLA, CMA],
    "parallel": [CMA],
    "frugal": [SCALED_COBYQA, NOMAD],
    "large": [COBYQA, SLSQP],
    "choices": [NOMAD],
    "fronts": [NOMAD, NSGA],
}
# These suites differ from another only by an option of fdfs, so the peers' runs on that one stand.
STAND_INS = {"cheap": "smooth", "applied-global": "applied"}
