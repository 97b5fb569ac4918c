"""Workers that never wait. Such a run depends on the order of the answers, so no test counts on its path."""

import contextlib
import itertools
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster
from problems import DISC, START, Spy, assert_solved, plane, recorded, solve, square, wait_until
from scipy.optimize import NonlinearConstraint, OptimizeWarning, rosen

import fdfs

ENDLESS = {"asynchronous": True, "global_search": True, "maxfev": 80}  # so that there is always more to do


class Slow:
    """The first call, in whichever process, lasts until several batches' worth of others are in the journal."""

    def __init__(self, journal):
        self.journal = journal

    def __call__(self, x):
        before = recorded(self.journal)
        with contextlib.suppress(FileExistsError):
            self.journal.with_name("slow").mkdir()
            wait_until(lambda: recorded(self.journal) >= before + 30)
        return rosen(x)


def in_threads(fun, **arguments):
    with ThreadPoolExecutor(4) as pool:
        return solve(fun, workers=pool, asynchronous=True, **arguments)


@pytest.mark.parametrize("kind", [int, ThreadPoolExecutor, ProcessPoolExecutor])
def test_one_slow_evaluation_holds_up_no_other(kind, journal):
    with contextlib.nullcontext(3) if kind is int else kind(3) as workers:
        result = solve(Slow(journal), workers=workers, journal=journal, **ENDLESS)
    assert result.fun < rosen(START)
    assert recorded(journal) == result.nfev == len(np.unique(result.history.x, axis=0))


def test_nor_on_a_dask_cluster(tmp_path, journal):
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with (
        LocalCluster(n_workers=1, threads_per_worker=3, processes=False, protocol="tcp", **local) as cluster,
        Client(cluster) as client,
    ):
        assert solve(Slow(journal), workers=client, journal=journal, **ENDLESS).nfev == recorded(journal) > 18


@pytest.mark.parametrize(
    "arguments",
    [
        {"cheap_constraints": True},
        {"constraints": NonlinearConstraint(lambda x: [square(x), x[0]], -np.inf, 2, keep_feasible=True)},
        {"constraints": NonlinearConstraint(square, -np.inf, 2, jac=lambda x: 2 * x)},
        {"batch_size": 7},
    ],
)
def test_no_point_is_paid_for_twice_or_lost(arguments):
    spy = Spy(plane)
    result = in_threads(spy, **arguments)
    assert_solved(result)
    assert (spy.repeats(), len(spy.points)) == (0, result.objective_calls)


def test_points_in_flight_while_the_sizes_are_learnt_are_kept(journal):
    spy, calls = Spy(lambda x: np.nan if next(calls) < 5 else [*x, square(x - 1)]), itertools.count()
    with ThreadPoolExecutor(4) as pool:
        front = fdfs.pareto(spy, START, constraints=DISC, workers=pool, asynchronous=True, maxfev=30, journal=journal)
    assert (front.nfev, front.failures, recorded(journal), spy.repeats()) == (30, 5, 30, 0)
    assert set(spy.points) == set(map(tuple, front.history.x))


def test_without_workers_and_with_a_map():
    assert_solved(solve(asynchronous=True, batch_size=3))
    with pytest.warns(OptimizeWarning, match="map waits"):
        assert_solved(solve(asynchronous=True, batch_size=3, workers=map))


def test_failures_time_outs_and_dead_processes_cost_one_evaluation_each(tmp_path):
    def fun(x):
        with contextlib.suppress(FileExistsError):
            (tmp_path / "killed").mkdir()
            os.kill(os.getpid(), signal.SIGKILL)
        with contextlib.suppress(FileExistsError):
            (tmp_path / "hung").mkdir()
            subprocess.run(["sleep", "60"], timeout=0.05)
        return plane(x)

    result = solve(fun, workers=3, asynchronous=True, fail_on=(BrokenExecutor, subprocess.TimeoutExpired))
    assert_solved(result)
    assert result.failures == 2


def raising(error):
    def callback(intermediate_result):
        if intermediate_result.nfev > 8:
            raise error

    return callback


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ({"maxfev": 11}, fdfs.Status.OUT_OF_EVALUATIONS),
        ({"maxtime": 0.05}, fdfs.Status.OUT_OF_TIME),
        ({"f_target": -1}, fdfs.Status.TARGET_REACHED),
        ({"callback": raising(StopIteration)}, fdfs.Status.STOPPED),
        ({"callback": raising(OSError)}, fdfs.Status.STOPPED),
        ({"error": OSError}, fdfs.Status.STOPPED),
    ],
)
def test_an_early_end_keeps_the_points_in_flight(arguments, status, journal):
    calls, paid, arguments = itertools.count(), [], dict(arguments)
    error = arguments.pop("error", None)

    def fun(x):
        call = next(calls)
        if error and call == 9:
            raise error
        time.sleep(0.01 * (1 + call % 4))
        paid.append(tuple(x))
        return plane(x), square(x)

    try:
        result = in_threads(fun, constraints=fdfs.Limits(upper=2), journal=journal, **arguments)
    except OSError as caught:
        result = caught.fdfs_result
    assert result.status == status
    assert recorded(journal) == result.nfev == len(paid) <= arguments.get("maxfev", np.inf)
    assert set(map(tuple, result.history.x)) == set(paid)


def test_ctrl_c_between_answers_waits_for_nothing_and_keeps_what_has_finished(journal):
    calls, released = itertools.count(), threading.Event()

    def fun(x):
        if next(calls) == 7:
            released.wait(60)
        return rosen(x)

    with ThreadPoolExecutor(4) as pool:
        with pytest.raises(KeyboardInterrupt) as caught:
            solve(fun, workers=pool, asynchronous=True, journal=journal, callback=raising(KeyboardInterrupt))
        assert 8 < caught.value.fdfs_result.objective_calls == recorded(journal) < next(calls)
        released.set()


KILLED = """
import os, sys, time, fdfs
def fun(x):
    with open("calls", "a") as calls:
        print(x.tolist(), file=calls)
    if len(open("calls").readlines()) >= 10 and not os.path.exists("killed"):
        os.mkdir("killed")
        os.kill(run, 9)
    time.sleep(0.002)
    return x[0] + x[1], x @ x
if __name__ == "__main__":
    run = os.getpid()
    result = fdfs.minimize(fun, [2, 0.5], constraints=fdfs.Limits(upper=2), workers=int(sys.argv[1]), asynchronous=True,
                           journal="run.csv")
    print(result.success, round(result.fun, 3))
"""


def test_after_kill_9_only_the_points_in_flight_are_evaluated_again(tmp_path):
    (tmp_path / "script.py").write_text(KILLED)

    def run(workers):
        return subprocess.run([sys.executable, "script.py", workers], cwd=tmp_path, capture_output=True, timeout=300)

    assert run("4").returncode == -signal.SIGKILL
    lost = len((tmp_path / "calls").read_text().splitlines()) - recorded(tmp_path / "run.csv")
    assert run("3").stdout == b"True -2.0\n"
    calls = (tmp_path / "calls").read_text().splitlines()
    assert len(calls) - len(set(calls)) <= lost <= 4
