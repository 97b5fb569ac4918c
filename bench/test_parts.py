"""The parts on workers, choices, fronts and drawn cases, at tiny sizes."""

import re
import shutil
import sys
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from scipy.optimize import minimize

from bench import __main__ as command_line
from bench import (
    ablation,
    clock,
    comparison,
    contests,
    corners,
    draws,
    fronts,
    headline,
    page,
    peers,
    records,
    runner,
    scalable,
    studies,
    workers,
)
from bench.catalogue import CASES
from bench.clock import ClockedMeter
from bench.fronts import FrontMeter
from bench.meter import Run
from bench.runner import Job
from bench.score import Score
from bench.solvers import FDFS, IN_BATCHES, seeded
from bench.suites import BY_NAME, SEPARATE, Selection


@pytest.fixture(autouse=True)
def scratch_files(tmp_path, monkeypatch):
    """Nothing that a test measures may reach the docs or the records."""
    for path in page.PAGES:
        shutil.copy(path, tmp_path)
    monkeypatch.setattr(page, "PAGES", [tmp_path / path.name for path in page.PAGES])
    monkeypatch.setattr(page, "DOCS", tmp_path)
    monkeypatch.setattr(runner, "CACHE", tmp_path / "cache")
    monkeypatch.setattr(records, "FILE", tmp_path / "peers.csv")
    monkeypatch.setattr(headline, "RECORDS", tmp_path / "draws.csv")
    monkeypatch.setattr(draws, "REFERENCES", tmp_path / "draws.json")
    monkeypatch.setattr(draws, "REFERENCE_EVALUATIONS", 200)


def case_of(suite, name):
    return next(BY_NAME[suite].cases([name]))


def rows(regions):
    """The cells of the first table of the one region, which some page must have."""
    page.write(regions, "test")
    (text,) = regions.values()
    return [line[2:-2].split(" | ") for line in re.search(r"(^\|.*\n?)+", text, re.M)[0].splitlines()[2:]]


def on_clock(count, *durations, monkeypatch):
    monkeypatch.setattr(clock, "durations", lambda case: iter(durations))
    return ClockedMeter(replace(scalable.sphere(2), workers=count))


def test_a_batch_waits_for_its_slowest_and_a_hit_is_timed_at_its_end(monkeypatch):
    meter = on_clock(2, 1, 5, 2, 1, monkeypatch=monkeypatch)
    solution = np.random.default_rng(2).uniform(0.5, 1.5, 2)
    meter.f(np.zeros(2))
    values = meter.map(meter.f, [np.ones(2), 2 * np.ones(2), solution])  # the third starts at 3, after the second
    meter.judge(solution, claims_success=True)
    meter.note_usage()
    assert (values[2], meter.run.hits, meter.run.to_stop, meter.run.evaluations) == (0, [4], 6, 4)
    assert (meter.run.busy, meter.run.busy_while_fed) == pytest.approx((9 / 12, 5 / 6))
    meter.judge(np.zeros(2), claims_success=False)
    assert meter.run.cost == 4 * meter.case.budget / 2


def test_the_workers_go_on_while_the_solver_computes(monkeypatch):
    meter = on_clock(1, 2, monkeypatch=monkeypatch)
    meter.start("point")
    with pytest.raises(RuntimeError, match="no worker"):
        meter.start("another")
    meter.wait(5)
    with meter.next_to_finish() as item:
        meter.note_usage()
    assert (item, meter.spent, meter.run.busy) == ("point", 5, 0.4)


def test_durations_have_a_mean_of_one_and_vary_tenfold():
    times = np.array(list(islice(clock.durations(scalable.sphere(2)), 20_000)))
    assert (times.mean(), np.quantile(times, 0.95) / np.quantile(times, 0.05)) == pytest.approx((1, 10), rel=0.05)


@pytest.mark.parametrize("solver", [FDFS, IN_BATCHES, peers.SLSQP, peers.CMA], ids=lambda solver: solver.name)
def test_solvers_use_their_workers(solver):
    run = runner.run_alone(Job(solver, "test", replace(scalable.chain(4), workers=4, targets=(0.3,))))
    assert (run.solved, run.error) == (1, "")
    assert 0.25 < run.busy <= 1


def test_speed_up_counts_only_the_targets_that_both_meet():
    assert workers.gain([Score(2, 300, [8, 32, 90, None])], [Score(2, 30, [4, 4, None, 1])]) == pytest.approx(4)


def test_the_tables_of_workers(monkeypatch):
    monkeypatch.setattr(workers, "ON_WORKERS", ["valleys/bbob/2/3/1"])
    alone, four = rows(workers.speed_up(1, [4]))
    assert (alone[:3], alone[-2:]) == (["1", "1.0", "1.0"], ["100%", "100%"])
    assert float(four[1]) > 1
    assert (page.DOCS / workers.PICTURE).stat().st_size > 0
    table = rows(workers.busy([(4, 9)]))
    assert [row[:2] for row in table] == [["bbob/15/5/1", "4"], ["heat_exchanger/0", "4"]]
    assert all(0 < int(row[2]) < 45 for row in table)


def test_the_command_runs_the_sleeping_simulator():
    table = rows(workers.command(workers=2, evaluations=10, seconds=0.001))
    assert [row[0] for row in table] == ["asynchronous", "", "batches", ""]
    assert table[2][2] == table[3][2]  # in batches, a run does not depend on the clock


def test_a_choice_sets_the_variables_of_its_row():
    case, whole = case_of("choices", "HS43"), case_of("smooth", "HS43")
    catalogues = CASES["choices"]["HS43"]["catalogues"]
    x = whole.x0.copy()
    for catalogue in catalogues:
        x[catalogue["variables"]] = catalogue["rows"][-1]
    last = np.where(case.options["categorical"], case.upper, case.x0)
    assert (case.truth(last).f, case.integers.sum()) == (whole.truth(x).f, len(catalogues))


def test_shuffled_choices_have_the_same_values_in_another_order():
    def values(case):
        return [case.truth(np.array([*case.x0[:2], k, *case.x0[3:]])).f - case.truth(case.x0).f for k in range(8)]

    plain, shuffled = (np.array(values(case_of(suite, "bbob-mixint/1/5/1"))) for suite in ("mixint", "choices"))
    np.testing.assert_allclose(np.sort(plain) - plain.min(), np.sort(shuffled) - shuffled.min(), atol=1e-9)
    assert list(np.argsort(plain)) != list(np.argsort(shuffled))


def test_a_front_is_judged_by_the_volume_of_the_evaluated_points_returned():
    case = fronts.scored(fronts.published("pymoo/zdt1/2"), {"extremes": [[0, 0], [1, 1]], "volume": 1.0})
    meter = FrontMeter(replace(case, targets=(0.9, 0.6)))
    end, beaten, middle, unseen = np.array([[0, 0], [0, 0.5], [0.25, 0], [1, 0.0]])
    for x in (end, beaten, middle):
        meter.objectives(x)
    # The volumes are 1.1 * 0.1, and that plus 0.85 * 0.5.
    np.testing.assert_allclose(meter.run.progress, [(1, 0.89), (3, 0.465)])
    np.testing.assert_array_equal(meter.points, [end, middle])
    for points, hits, false in (([end, middle], [1, 3], False), ([end], [1, None], False), ([], [None] * 2, True)):
        meter.judge(np.array(points), claims_success=True)
        assert (meter.run.hits, meter.run.false_success) == (hits, false)
    meter.judge(np.array([middle, unseen]), claims_success=True)
    assert (meter.run.solved, meter.run.false_success) == (0, True)


@pytest.mark.parametrize("solver", [FDFS, peers.NOMAD, peers.NSGA], ids=lambda solver: solver.name)
def test_solvers_find_most_of_an_easy_front(solver):
    case = replace(case_of("fronts", "pymoo/bnh"), evaluations_per_dimension=10, targets=(0.3,))
    run = runner.run_alone(Job(solver, "test", case))
    assert (run.solved, run.evaluations, run.error, run.false_success) == (1, 30, "", False)


@pytest.mark.parametrize("suite", SEPARATE, ids=lambda suite: suite.name)
def test_a_separate_suite_has_its_peers_and_starts_unsolved(suite):
    assert records.unrecorded(suite, suite.names([])) == []
    name = {"large": "LUKVLI3_100_2"}.get(suite.name, suite.names([])[-1])
    meter = runner.meter_for(case_of(suite.name, name))
    assert (meter.case.name, np.isfinite(meter.f(meter.case.x0))) == (name, True)
    meter.credit_best_point()
    assert (meter.run.left_bounds, meter.run.hits[-1]) == (False, None)


def test_a_peer_that_is_run_here_replaces_its_summary(monkeypatch):
    def table():
        return {row[1]: row for row in rows(comparison.separate(BY_NAME["frugal"], ["rugged/bbob/3/2"], seeds=2))}

    before = table()
    assert list(before) == ["fdfs", "fdfs, seed 1", "COBYQA", "NOMAD", "Optuna GP", "Optuna TPE", "best peer per case"]
    monkeypatch.setitem(peers.LINEUPS, "frugal", [peers.SCALED_COBYQA])
    comparison.rerun_peers(Selection(["frugal"], ["rugged/bbob/3/2"]), seconds=20)
    after = table()
    assert (before["COBYQA"][-1], after["COBYQA"][-1], after["NOMAD"]) == ("?", "0", before["NOMAD"])


@pytest.mark.parametrize("kind", draws.KINDS, ids=lambda kind: kind.name)
def test_a_draw_depends_on_its_number_alone(kind):
    def cases(number, count):
        return [(c.name, c.seed, c.f_ref, *c.x0) for c in kind.suite(number, count).cases([])]

    two = cases(900, 2)
    assert cases(900, 1) == two[:1]
    assert len({case[1:] for case in two + cases(901, 1)}) == 3


@pytest.mark.parametrize("name", ["bbob/8/5/1", "bbob-constrained/7/5/1", "bbob-constrained/38/10/1"])
def test_the_optimum_of_an_instance_is_the_listed_one(name):
    assert contests.coco_optimum(name) == pytest.approx(CASES["valleys"][name]["f_ref"], abs=1e-8)


def test_the_headline_fills_its_regions_and_runs_a_peer_once(monkeypatch):
    def idle(meter):
        return meter.case.x0, False

    def lineup(solve):
        kind = replace(draws.KINDS[0], problems=lambda: ["HS12"], peers=[replace(peers.SLSQP, solve=solve)])
        monkeypatch.setattr(headline, "KINDS", [kind])
        return headline.headline(Selection([], []), number=900, cases=1)

    regions = lineup(peers.SLSQP.solve)
    page.write(regions, "headline")
    assert rows({"headline": regions["headline"]})[0][1:5] == ["SLSQP", "evaluations", "100%", "100%"]
    assert (page.DOCS / headline.PICTURE).stat().st_size > 0
    assert lineup(idle) == regions


def test_a_peer_that_was_cut_off_runs_again_with_more_time(tmp_path):
    def cut_off(meter):
        meter.run.out_of_time = True
        return meter.case.x0, False

    def solved(solve, seconds):
        lineup = [replace(peers.SLSQP, solve=solve)]
        return records.finished_scores(BY_NAME["smooth"], ["HS12"], lineup, records.FILE, seconds)["SLSQP"][
            "HS12"
        ].solved

    assert [solved(cut_off, 20), solved(peers.SLSQP.solve, 20), solved(peers.SLSQP.solve, 30)] == [0, 0, 1]


def test_a_stopped_run_holds_its_best_feasible_point_so_far():
    run = Run(2, 300, [None], evaluations=40, progress=[(11, 0.5), (20, 0.1), (35, 0.0)])
    assert [studies.gap_at(run, share) for share in (0.25, 0.5, 0.75, 1)] == [np.inf, 0.1, 0.1, 0.0]
    (row,) = rows(studies.stopped(Selection([], ["HS12", "HS21"])))  # the second has only a linear constraint
    assert (row[0], row[1], row[-1]) == ("smooth (1)", "100%", "100%")


def test_the_balls_have_their_planted_optimum():
    case = scalable.balls(4, 30)
    inside = {"type": "ineq", "fun": lambda x: -case.truth(x).ub}
    result = minimize(lambda x: case.truth(x).f, case.x0, constraints=inside, tol=1e-12)
    assert abs(case.gap(result.fun)) < 1e-7


def test_the_corners_are_solved_at_tiny_sizes():
    for regions in (corners.integers(3), corners.constraints([8]), corners.known([20]), corners.cliff([10])):
        assert all(row[2].isdigit() for row in rows(regions)), regions
    for regions in (corners.global_length(3), corners.front_length(3)):
        counts = [int(row[0]) for row in rows(regions)]
        assert counts == sorted(counts)
        assert 20 < counts[-1] <= 33


@pytest.mark.parametrize("by_signal", [False, True])
def test_a_stop_ends_an_endless_run(by_signal):
    endless = replace(scalable.helix(10), evaluations_per_dimension=1_000_000)
    assert re.fullmatch(r"\d+\.\d\d", corners.delay(endless, [0.05], by_signal))


def test_devices_are_found_in_the_source_with_their_suites(tmp_path, monkeypatch):
    monkeypatch.setattr(ablation, "DEVICES", tmp_path)
    (tmp_path / "choices.go").write_text('const (\n\tKinks   Device = "kinks"\n\tNew Device = "new-one"\n)')
    (tmp_path / "other.go").write_text('const Other Device = "other"')
    (tmp_path / "other_test.go").write_text('const fake Device = "fake"')
    assert ablation.devices() == {"kinks": ["kinked"], "new-one": ["choices"], "other": ablation.GENERAL}


def test_the_ablation_compares_seed_by_seed():
    with_it = [[Score(2, 300, [10], 20, claimed=True)]] * 2
    without = [[Score(2, 300, [10], 20, claimed=True)], [Score(2, 20, [None], 80, claimed=True, false_success=True)]]
    assert ablation.cells(with_it, without) == ["-50.0%", "+0%", "2.00", "1.00 to 4.00", "2.00", "+1", "1 of 2"]


def test_another_seed_is_another_run():
    case = replace(case_of("rugged", "bbob/15/2"), evaluations_per_dimension=20)
    first, second = runner.run_cached([Job(seeded(FDFS, seed), "test", case) for seed in (0, 1)])
    assert first.progress != second.progress


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["frugal", "--seeds", "0"], "no positive whole number"),
        (["headline", "--suites", "kinked"], "no such suite: kinked"),
        (["frugal", "--only", "nothing"], "no suite has a case nothing"),
        (["ablation", "--devices", "nothing"], "not in"),
    ],
)
def test_the_command_line_names_a_mistake(arguments, message, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["bench", *arguments])
    with pytest.raises(SystemExit):
        command_line.main()
    assert message in capsys.readouterr().err
