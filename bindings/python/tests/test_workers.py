"""Parallel evaluation."""

import contextlib
import functools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import BrokenExecutor, CancelledError, ProcessPoolExecutor, ThreadPoolExecutor
from pickle import PicklingError
from queue import SimpleQueue

import numpy as np
import pytest
from distributed import Client, LocalCluster
from problems import (
    START,
    UNDEFINED_TYPE,
    assert_same_run,
    assert_solved,
    plane,
    recorded,
    run_python,
    solve,
    square,
    wait_until,
)
from scipy.optimize import NonlinearConstraint

import fdfs
from fdfs._raw import LARGEST_BATCH


class AwkwardError(Exception):
    """Cannot be unpickled."""

    def __init__(self, code, text):
        super().__init__(f"{code}: {text}")


def raise_away_from_start(error, x):
    if x.tolist() != START:
        raise error(7, "diverged")
    return plane(x)


@pytest.fixture(params=["number", "threads", "processes", "Pool.map", "Pool.imap_unordered", "map"])
def workers(request):
    with contextlib.ExitStack() as stack:
        if request.param.startswith("Pool"):
            yield getattr(stack.enter_context(multiprocessing.Pool(2)), request.param.removeprefix("Pool."))
        elif executor := {"threads": ThreadPoolExecutor, "processes": ProcessPoolExecutor}.get(request.param):
            yield stack.enter_context(executor(2))
        else:
            yield {"number": 2, "map": map}[request.param]


def test_run_depends_on_the_batch_size_alone(workers):
    result = solve(workers=workers, batch_size=4)
    assert_solved(result)
    assert_same_run(result, solve(batch_size=4))


@pytest.mark.parametrize("error", [OSError, AwkwardError])
def test_exception_comes_back_with_its_traceback(workers, error):
    with pytest.raises((error, RuntimeError), match="diverged") as caught:
        solve(functools.partial(raise_away_from_start, error), workers=workers, batch_size=3)
    assert "raise_away_from_start" in str(caught.getrepr()) + "".join(caught.value.__notes__)
    assert caught.value.fdfs_result.objective_calls == 1


def test_batch_size_defaults_to_the_number_of_workers():
    expected = solve(batch_size=3)
    assert_same_run(solve(lambda x: plane(x), workers=3), expected)
    assert multiprocessing.active_children() == []
    with ThreadPoolExecutor(3) as pool:
        assert_same_run(solve(workers=pool), expected)


def test_every_paid_call_is_made_in_a_worker_and_cheap_ones_are_not():
    here = os.getpid()
    disc = NonlinearConstraint(lambda x: square(x) if os.getpid() == here else None, -np.inf, 2)
    assert_solved(
        solve(lambda x: None if os.getpid() == here else plane(x), constraints=disc, workers=2, cheap_constraints=True)
    )


def first_batch():
    """Gives the points of the first batch that has several, and the number of points before it."""
    with fdfs.Solver(START, batch_size=3) as solver:
        while len(requests := solver.ask()) == 1:
            solver.tell(requests[0], square(requests[0].x))
        return [request.x.tolist() for request in requests], solver.result().nfev


@pytest.mark.parametrize("kind", [int, ThreadPoolExecutor])
def test_outcomes_are_journalled_while_a_slow_one_runs(kind, journal):
    batch, before = first_batch()

    def fun(x):
        if x.tolist() == batch[0]:
            wait_until(lambda: recorded(journal) == before + len(batch) - 1)
        return square(x)

    assert_solved(fdfs.minimize(fun, START, workers=kind(3), journal=journal), [0, 0])


def test_evaluations_in_flight_outlive_an_exception():
    (batch, before), raised = first_batch(), threading.Event()

    def fun(x):
        if x.tolist() == batch[0]:
            raised.set()
            raise OSError("disk quota")
        if x.tolist() in batch:
            raised.wait(60)
        return square(x)

    for workers in (ThreadPoolExecutor(3), map):
        with pytest.raises(OSError, match="disk quota") as caught:
            fdfs.minimize(fun, START, workers=workers, batch_size=3)
        assert caught.value.fdfs_result.nfev == before + len(batch) - 1


def test_process_that_dies_costs_one_evaluation():
    batch, before = first_batch()

    def fun(x):
        if x.tolist() == batch[-1]:
            os.kill(os.getpid(), signal.SIGKILL)
        return square(x)

    with pytest.raises(BrokenExecutor) as caught:
        fdfs.minimize(fun, START, workers=3)
    assert caught.value.fdfs_result.nfev == before + len(batch) - 1
    result = fdfs.minimize(fun, START, workers=3, fail_on=BrokenExecutor)
    assert_solved(result, [0, 0])
    assert result.failures == 1


def test_function_that_cannot_travel_is_no_failed_point(journal):
    with ProcessPoolExecutor(1) as pool, pytest.raises((PicklingError, AttributeError), match="lambda"):
        fdfs.minimize(lambda x: x @ x, START, workers=pool, fail_on=Exception, journal=journal)
    assert recorded(journal) == 0


@pytest.mark.parametrize(("value", "kept"), [(1.0, 1), (np.nan, 0)])
def test_ctrl_c_keeps_finished_values_but_not_failures_that_it_may_have_caused(value, kept, monkeypatch):
    class Interrupted(SimpleQueue):
        def get(self):
            super().get()
            raise KeyboardInterrupt

    monkeypatch.setattr("fdfs._workers.SimpleQueue", Interrupted)
    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt) as caught:
        solve(lambda x: value, workers=pool)
    assert caught.value.fdfs_result.nfev == kept


# Run by -c, this has no file from which a worker could import it, like a notebook.
NOTEBOOK = """
import multiprocessing, sys, fdfs
multiprocessing.set_start_method(sys.argv[1])
class Diverged(Exception): pass
class Fatal(Exception): pass
centre = 3
def fun(x):
    if x[0] < 1:
        raise Diverged
    if abs(x[0] - centre) < 1e-3:
        raise Fatal
    return (x[0] - centre) ** 2
try:
    fdfs.minimize(fun, [0.9], constraints={"type": "ineq", "fun": lambda x: 5 - x}, workers=2, fail_on=Diverged)
except Fatal as error:
    print("caught", error.fdfs_result.failures > 0)
"""


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_lambdas_and_notebook_functions_and_their_exceptions(method, tmp_path):
    assert run_python("-c", NOTEBOOK, method, cwd=tmp_path) == "caught True\n"


NOT_FORKED = [method for method in multiprocessing.get_all_start_methods() if method != "fork"]

# Each function reaches `centre` by a way that cloudpickle alone cannot send, or would send by name.
SCRIPT = f"""
import ctypes, functools, multiprocessing, sys, threading, warnings, fdfs
centre, lock, c_library = 0, threading.Lock(), ctypes.CDLL(None)
c_library.abs.argtypes = [ctypes.c_int]

def locked(x):
    with lock:
        return (x[0] - centre) ** 2

class Model:
    def __init__(self):
        self.lock, self.centre = threading.RLock(), 0
    def __call__(self, x):
        with self.lock:
            return (x[0] - self.centre) ** 2
model = Model()

@functools.lru_cache(maxsize=9)
def simulate(position):
    return (position - centre) ** 2

def cached(x):
    return simulate(x[0])

def annotated(x: {UNDEFINED_TYPE}, *, power=2):
    return (x[0] - centre) ** power

def foreign(x):
    return (x[0] - c_library.abs(-centre)) ** 2

def fun(x):
    return [locked(x), model(x), cached(x), annotated(x), foreign(x)]

if __name__ == "__main__":
    multiprocessing.set_start_method(sys.argv[1])
    centre = model.centre = 5
    with warnings.catch_warnings(record=True) as caught:
        history = fdfs.least_squares(fun, [1], workers=2, maxfev=3).history
    print(history.residuals[0].tolist(), *(warning.message for warning in caught), sep="\\n")
"""


@pytest.mark.parametrize("method", NOT_FORKED)
def test_workers_see_the_globals_that_were_set_under_the_main_guard(method, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    values, warning = run_python("script.py", method, cwd=tmp_path).splitlines()
    assert values == str([16.0] * 5)
    assert warning.startswith("The script's global 'c_library' cannot be sent")


UNGUARDED = """
import multiprocessing, fdfs
multiprocessing.set_start_method({!r}, force=True)
fdfs.minimize(lambda x: x @ x, [1], workers=2)
"""


@pytest.mark.parametrize("method", NOT_FORKED)
def test_script_without_a_main_guard_gets_one_traceback_with_the_hint(method, tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED.format(method))
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr.count("Traceback")) == (1, 1), done.stderr
    assert 'under `if __name__ == "__main__":`' in done.stderr.partition("Traceback")[2]


@pytest.fixture
def spawning():
    method = multiprocessing.get_start_method(allow_none=True)
    multiprocessing.set_start_method("spawn", force=True)
    yield
    multiprocessing.set_start_method(method, force=True)


class Unloadable:
    """A function whose arrival in another process calls `action`."""

    def __init__(self, action, argument):
        self.arrival = action, (argument,)

    def __reduce__(self):
        return self.arrival

    def __call__(self, x):
        return square(x)


@pytest.mark.parametrize(
    ("fun", "error", "text"),
    [
        (functools.partial(lambda _, x: square(x), (i for i in START)), TypeError, "cannot be sent.*generator"),
        (Unloadable(open, "absent.mesh"), TypeError, "cannot load.*No such file"),
        (Unloadable(os._exit, 1), BrokenExecutor, "ended before its first evaluation.*__main__"),
    ],
)
def test_worker_that_never_started_is_no_failed_point(fun, error, text, spawning, journal):
    with pytest.raises(error, match=text):
        fdfs.minimize(fun, START, workers=2, fail_on=Exception, journal=journal)
    assert recorded(journal) == 0


def test_executor_that_breaks_is_no_failed_point(journal):
    with ProcessPoolExecutor(1) as pool, pytest.raises(BrokenExecutor):
        fdfs.minimize(Unloadable(os._exit, 1), START, workers=pool, fail_on=BrokenExecutor, journal=journal)
    assert recorded(journal) == 0


def test_executor_that_is_shut_down_ends_the_run_and_keeps_what_was_running(journal):
    (batch, before), submitted = first_batch(), threading.Semaphore(0)

    class Counting(ThreadPoolExecutor):
        def submit(self, *arguments):
            future = super().submit(*arguments)
            submitted.release()
            return future

    def fun(x):
        if x.tolist() == batch[0]:
            for _ in range(before + len(batch)):
                submitted.acquire(timeout=60)
            pool.shutdown(wait=False, cancel_futures=True)
        return square(x)

    def run():
        with pytest.raises(CancelledError, match="shut down") as caught:
            fdfs.minimize(fun, START, workers=pool, batch_size=3, fail_on=Exception, journal=journal)
        results.append(caught.value.fdfs_result)

    pool, results = Counting(1), []
    threading.Thread(target=run, daemon=True).start()  # so that a hang fails this test alone
    wait_until(lambda: results)
    assert (results[0].nfev, results[0].failures, recorded(journal)) == (before + 1, 0, before + 1)


def test_executor_larger_than_any_batch():
    with pytest.raises(ValueError, match="batch_size"):
        solve(batch_size=LARGEST_BATCH + 1)
    with ThreadPoolExecutor(5000) as pool:
        assert_same_run(solve(workers=pool, maxfev=9), solve(batch_size=LARGEST_BATCH, maxfev=9))


def test_map_that_drops_points_is_an_error():
    with pytest.raises(ValueError, match="must work like map"):
        solve(workers=lambda function, items: [])


def test_dask_cluster_with_a_worker_killed_in_mid_batch(tmp_path, journal):
    victim, alive = first_batch()[0][-1], tmp_path / "alive"
    alive.touch()

    def fun(x):
        if x.tolist() == victim and alive.exists():
            alive.unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        return x @ x

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        assert_same_run(solve(workers=client, maxfev=9), solve(batch_size=2, maxfev=9))
        result = fdfs.minimize(fun, START, workers=client.get_executor(), batch_size=3, journal=journal)
    assert not alive.exists()
    assert_same_run(result, fdfs.minimize(square, START, batch_size=3))
    assert recorded(journal) == result.nfev
