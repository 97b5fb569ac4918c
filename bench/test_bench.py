"""The harness must score honestly, so these tests give it solvers that cheat, hang and crash."""

import multiprocessing
import os
import re
import signal
from dataclasses import replace

import numpy as np
import pytest
from optiprofiler.problem_libs.s2mpj import s2mpj_load
from scipy.optimize import minimize

from bench import ablation, comparison, cutest, page, peers, records, runner, scalable, speed, studies, troubles
from bench.catalogue import PROBLEMS
from bench.meter import Meter
from bench.peers import NOMAD, SLSQP
from bench.records import Recorded
from bench.runner import Job
from bench.score import Score
from bench.solvers import FDFS
from bench.suites import BY_NAME, COMPARED, CONSTRAINED, PAIRS, VARIATIONS, WIDER, Selection

SOLUTION = np.array([2.0, 3.0])  # of HS12, which minimises a quadratic in an ellipse


@pytest.fixture(autouse=True)
def scratch_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "CACHE", tmp_path / "cache")
    monkeypatch.setattr(records, "FILE", tmp_path / "peers.csv")


def published(name):
    return cutest.published(name, PROBLEMS[name])


def case_of(suite, name):
    return next(BY_NAME[suite].cases([name]))


def run(solve, case=None, seconds=20):
    return runner.run_cached([Job(replace(SLSQP, solve=solve), "test", case or published("HS12"), seconds)])[0]


@np.errstate(all="ignore")
def test_traced_functions_match_the_originals():
    rng = np.random.default_rng(1)
    for name in PROBLEMS:
        case, problem = published(name), s2mpj_load(name)
        x = np.clip(case.x0 + rng.standard_normal(case.x0.size), case.lower, case.upper)
        expected = np.hstack([problem.fun(x), problem.cub(x), problem.ceq(x)])
        np.testing.assert_allclose(np.hstack(case.truth(x)), expected, rtol=1e-9, atol=1e-9, err_msg=name)
    assert [name for name in PROBLEMS if published(name).truth.__name__ == "original"] == ["CONCON", "HS68", "HUBFIT"]


@pytest.mark.parametrize("suite", CONSTRAINED + VARIATIONS, ids=lambda suite: suite.name)
def test_every_suite_keeps_the_solution(suite):
    (case,) = suite.cases(["HS31"])
    x = np.array([3**-0.5, 3**0.5, 0]) * case.x0  # the start is all ones, so it shows the units
    assert case.is_feasible(x, case.truth(x))
    assert abs(case.gap(case.truth(x).f)) < 1e-8


@pytest.mark.parametrize("problem", [scalable.chain, scalable.dense, scalable.beam])
def test_scalable_problems_have_their_planted_optimum(problem):
    case = problem(10)
    result = minimize(
        lambda x: case.truth(x).f,
        case.x0,
        bounds=list(zip(case.lower, case.upper, strict=True)),
        constraints={"type": "ineq", "fun": lambda x: -case.truth(x).ub},
        tol=1e-12,
    )
    assert case.truth(case.x0).ub.size == 10
    assert abs(case.gap(result.fun)) < 1e-7


def test_a_point_is_charged_once_and_cost_is_the_first_solution():
    def solve(meter):
        for x in (np.zeros(2), -np.zeros(2), SOLUTION, np.ones(2), SOLUTION):
            meter.f(x)
            meter.ub(x)
        return SOLUTION, True

    result = run(solve)
    assert (result.solved, result.cost, result.evaluations, result.false_success) == (True, 2, 3, False)


def test_only_the_point_returned_counts():
    def solve(meter):
        meter.f(SOLUTION)
        return 2 * SOLUTION, True

    result = run(solve)
    assert (result.solved, result.cost, result.false_success) == (False, 600, True)


def test_the_budget_and_the_bounds_are_watched():
    def solve(meter):
        for step in range(1000):
            meter.f(np.full(2, step))

    result = run(solve, replace(published("HS12"), upper=np.ones(2)))
    assert (result.evaluations, result.left_bounds, result.solved) == (300, True, False)


def test_a_solver_that_spins_is_credited_with_its_best_point():
    def solve(meter):
        meter.f(SOLUTION)
        while True:
            pass

    result = run(solve, seconds=1)
    assert result.out_of_time
    assert result.solved


def test_a_crash_is_an_error_and_runs_are_cached():
    assert run(lambda meter: os.kill(os.getpid(), signal.SIGKILL)).error == "hung or crashed"
    assert run(lambda meter: (SOLUTION, True)).error == "hung or crashed"


@pytest.mark.parametrize("solver", [FDFS, SLSQP, NOMAD], ids=lambda s: s.name)
def test_real_solvers_solve_a_case_with_a_fixed_variable(solver):
    case = published("READING4")
    result = runner.run_alone(Job(solver, "test", case, 20))
    assert np.any(case.lower == case.upper)
    assert result.solved
    assert not result.error


def test_each_target_that_the_returned_point_meets_counts():
    def solve(meter):
        for share in (0, 0.9, 0.999, 1):  # the gaps are 1, 0.08, 0.0008 and 0
            meter.f(share * SOLUTION)
        return 0.999 * SOLUTION, True

    result = run(solve, replace(published("HS12"), targets=(0.1, 1e-3, 1e-5)))
    assert (result.hits, result.claimed, result.false_success) == ([2, 3, None], True, False)
    assert (result.solved, result.cost) == pytest.approx((2 / 3, (2 * 3 * 600) ** (1 / 3)))


@pytest.mark.parametrize(
    ("suite", "name", "is_false"),
    [
        ("smooth", "HS12", True),
        ("troubled", "HS12", True),
        ("bounded", "BEALE", True),
        ("valleys", "bbob/2/3", True),
        ("valleys", "bbob/8/5", False),
        ("gridded", "HS12", False),
        ("bounded", "CAMEL6", False),
    ],
)
def test_success_far_above_the_minimum_is_false_where_there_is_only_one(suite, name, is_false):
    meter = Meter(case_of(suite, name))
    meter.judge(meter.case.x0, claims_success=True)
    assert (meter.run.solved, meter.run.false_success) == (0, is_false)


def test_fresh_noise_is_paid_for_and_hides_the_best_point():
    meter = Meter(replace(published("HS12"), fresh_noise=1e6))
    points = [SOLUTION, *[np.zeros(2)] * 50]
    samples = [meter.f(x) for x in points]
    meter.ub(SOLUTION)
    meter.credit_best_point()
    assert (len(set(samples)), meter.run.evaluations, meter.run.solved) == (51, 51, 0)


def test_a_point_off_the_grid_is_rounded_and_noted():
    meter = Meter(replace(published("HS12"), options={"integrality": [True, False]}))
    at_solution = meter.f(SOLUTION)
    assert not meter.run.left_bounds
    assert meter.f(np.array([2.3, 3.0])) == at_solution
    assert (meter.run.left_bounds, meter.run.evaluations) == (True, 1)


@pytest.mark.parametrize("suite", [suite for suites in WIDER.values() for suite in suites], ids=lambda s: s.name)
def test_the_wider_suites_start_inside_the_bounds_and_unsolved(suite):
    case = next(suite.cases([]))
    meter = Meter(case)
    assert np.isfinite(meter.f(case.x0))
    meter.judge(case.x0, claims_success=False)
    assert (meter.run.left_bounds, meter.run.hits[-1]) == (False, None)


@pytest.mark.parametrize("name", [name for name in BY_NAME["applied"].entries if name.endswith("/0")])
def test_the_gaps_of_a_simulation_are_shares_of_the_gain_from_its_first_guess(name):
    case = case_of("applied", name)
    assert case.gap(case.truth(case.x0).f) == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("suite", WIDER["squares"], ids=lambda suite: suite.name)
def test_the_sum_and_the_residuals_show_the_same(suite):
    meter = Meter(case_of(suite.name, "BARDNE"))
    points = meter.case.x0 + np.linspace(0, 1, 20)[:, None]
    np.testing.assert_array_equal([meter.f(x) for x in points], [np.sum(meter.residuals(x) ** 2) for x in points])
    assert meter.run.evaluations == 20


def test_the_ellipsoid_is_active_at_the_constrained_fit():
    case = case_of("constrained-residuals", "BARDNE")
    x, _ = SLSQP.solve(Meter(case))
    assert (case.gap(case.truth(x).f), *case.truth(x).ub) == pytest.approx((0, 0), abs=1e-6)


def test_every_pair_of_troubles_keeps_the_value_at_the_start():
    cases = list(PAIRS.cases(["ZY2"]))
    assert len(cases) == 33
    for case in cases:
        assert case.gap(case.truth(case.x0).f) == pytest.approx(
            case.gap(published("ZY2").truth(published("ZY2").x0).f), rel=1e-3
        )
    assert not any("jump" in name for name in troubles.every_pair([], ["BOX3"]))


@pytest.mark.parametrize(
    ("peer", "suite", "name"),
    [
        (peers.BOBYQA, "bounded", "HS5"),
        (peers.BOBYQA, "smooth", "HS12"),
        (peers.LQ_CMA, "bounded", "ZANGWIL2"),
        (peers.CMA, "gridded", "CB2"),
        (peers.SCALED_COBYQA, "basins", "g6/1"),
        (peers.RESTARTED_SLSQP, "basins", "g24/1"),
        (peers.DFOLS, "residuals", "BARDNE"),
        (peers.LEAST_SQUARES, "residuals", "BARDNE"),
        (FDFS, "residuals", "BARDNE"),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_each_way_of_calling_a_solver_gets_near_the_solution(peer, suite, name):
    result = runner.run_alone(Job(peer, suite, replace(case_of(suite, name), targets=(0.01,)), 20))
    assert (result.solved, result.error) == (1, "")


@pytest.mark.parametrize("peer", [NOMAD, peers.CMA], ids=lambda peer: peer.name)
def test_peers_that_know_integers_stay_on_the_grid(peer):
    result = runner.run_alone(Job(peer, "test", replace(case_of("gridded", "CB2"), evaluations_per_dimension=5), 20))
    assert (result.evaluations, result.left_bounds, result.error) == (20, False, "")


def test_a_peer_runs_again_only_on_request_or_in_another_release(monkeypatch):
    def scores(solve, release="1", rerun=False):
        peer = replace(SLSQP, solve=solve)
        vars(peer)["release"] = release
        monkeypatch.setitem(peers.LINEUPS, "smooth", [peer])
        if rerun:
            comparison.rerun_peers(Selection(["cheap"], ["HS12"]), seconds=7)
        return records.peer_scores(BY_NAME["cheap"], ["HS12"])["SLSQP"]["HS12"]

    def right(meter):
        meter.f(SOLUTION)
        return SOLUTION, True

    def wrong(meter):
        return 2 * SOLUTION, True

    first = scores(right)
    assert (first.hits, first.claimed, first.false_success) == ([1], True, False)
    assert scores(wrong) == first
    again = scores(wrong, rerun=True)
    assert (again.false_success, again.seconds) == (True, 7)
    assert scores(right, release="2") == first


def test_the_tables_of_chosen_suites_and_cases():
    tables = comparison.compare(Selection(["residuals"], ["BARDNE"]))
    assert [row.split(" | ")[1] for row in tables["squares"].splitlines()[2:]] == [
        "fdfs",
        "DFO-LS",
        "least_squares",
        "best peer per case",
    ]
    rows = studies.pairs(["ZY2+deck+jump", "ZY2+noise+tiny"])["pairs"].splitlines()[2:]
    assert sorted(row.split(" | ")[0] for row in rows) == [
        "| `deck` and `jump` (1)",
        "| `noise` and `tiny` (1)",
        "| all 2 pairs (2)",
    ]


def test_jobs_run_side_by_side_and_keep_their_order(monkeypatch):
    monkeypatch.setattr(runner, "CORES", 2)
    second_ran = multiprocessing.get_context("fork").Event()

    def first(meter):
        return SOLUTION, second_ran.wait(60)

    def second(meter):
        second_ran.set()
        return 2 * SOLUTION, False

    jobs = [Job(replace(SLSQP, solve=solve), solve.__name__, published("HS12")) for solve in (first, second)]
    assert [(run.solved, run.claimed) for run in runner.run_cached(jobs)] == [(1, True), (0, False)]


def test_a_solver_that_sleeps_is_ended(monkeypatch):
    monkeypatch.setattr(runner, "WALL_CLOCK_FACTOR", 0.01)
    assert run(lambda meter: signal.pause()).error == "hung or crashed"


def test_every_peer_is_recorded_so_that_make_bench_runs_none(monkeypatch):
    monkeypatch.undo()
    sources = [records.source_of(suite) for suite in COMPARED]
    assert [suite.name for suite in sources if records.unrecorded(suite, suite.names([]))] == []


def test_losses_follow_from_the_scores():
    def scores(kind, evaluations, *hits):
        return {name: kind(2, 300, [hit], evaluations) for name, hit in zip("abc", hits, strict=True)}

    ours = scores(Score, 50, 10, 30, None)
    ours["c"].false_success = True
    lost = {"s": comparison.Contest(ours, {"P": scores(Recorded, 40, 10, 10, 10)})}
    assert comparison.lost_suites(lost) == (
        "- **s**: P solves more (100.0% to 66.7%); P costs less (10.0 to 56.5); P stops sooner (40.0 to 50.0); "
        'fdfs has 1 under "false success" (c).'
    )
    assert comparison.lost_cases(lost).endswith("| s | c | b 30:10 |")
    won = {"s": comparison.Contest(scores(Score, 50, 5, 5, 5), {"P": scores(Recorded, 40, 10, 10, None)})}
    assert comparison.lost_suites(won).startswith("Over a whole suite, no")
    assert "| s |" not in comparison.lost_cases(won)


def test_the_ablation_runs_a_part_on_the_suites_that_it_concerns(tmp_path):
    table = ablation.ablation(Selection([], ["HS12"]), tmp_path, [ablation.MODEL_SEARCH], 2, None)["ablation"]
    assert re.fullmatch(r"\| `model_search` \| rescaled \| .* \| 2 of 2 \|", table.splitlines()[2])
    assert ablation.devices()
    assert {name for names in ablation.devices().values() for name in names} <= set(BY_NAME)


def test_the_speed_study_solves_its_problems_at_tiny_sizes():
    rows = [row.split(" | ") for row in speed.extremes(variables=3, fit=(2, 30))["extremes"].splitlines()[2:]]
    assert [row[0] for row in rows] == ["| sphere", "| fit to 30 residuals"]
    assert all(row[3].isdigit() for row in rows)
    calls = [int(row.split(" | ")[1]) for row in speed.cheap_calls(2).splitlines()[2:]]
    assert 0 < calls[0] < calls[-1]


def test_only_the_marked_region_is_rewritten(tmp_path, monkeypatch):
    other, path = tmp_path / "other.md", tmp_path / "page.md"
    monkeypatch.setattr(page, "PAGES", [other, path])
    other.write_text("No regions\n")
    text = "Words\n<!-- bench: a -->\n{}<!-- end -->\nMore\n<!-- bench: b -->\nkept\n<!-- end -->\n"
    path.write_text(text.format("a much longer old table\n"))
    page.write({"a": "new"}, "part")
    assert path.read_text() == text.format(f"\nnew\n\n{page.stamp('part')}\n\n")
    with pytest.raises(ValueError, match="a region 'c'"):
        page.write({"c": "new"}, "part")
