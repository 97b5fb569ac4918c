"""Exceptions and Ctrl-C reach the caller, and nothing is lost."""

import dataclasses
import os
import pickle
import signal
import subprocess
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from problems import Spy, assert_same_run, assert_solved, plane, recorded, solve, square, wait_until
from scipy.optimize import NonlinearConstraint

import fdfs
from fdfs import _processes
from fdfs._engine import Engine
from fdfs._packing import Packed


@dataclasses.dataclass(frozen=True)
class FrozenError(Exception):
    pass


@pytest.mark.parametrize("kind", [OSError, StopIteration, KeyboardInterrupt, SystemExit, FrozenError])
@pytest.mark.parametrize("at", [1, 6])
def test_exception_arrives_with_its_traceback_and_the_best_point(kind, at):
    fun = Spy(square, at, kind())
    with pytest.raises(kind) as caught:
        fdfs.minimize(fun, [3, 4])
    assert caught.value is fun.error
    assert traceback.extract_tb(caught.tb)[-1].filename.endswith("problems.py")
    result = caught.value.fdfs_result
    assert (result.nfev, result.status, result.success) == (at - 1, fdfs.Status.STOPPED, False)
    np.testing.assert_equal(result.fun, min(map(square, np.array(fun.points[:-1])), default=np.nan))
    assert "fdfs_result" in caught.value.__notes__[-1]


def test_exception_in_the_callback_pickles_with_its_result():
    with pytest.raises(LookupError) as caught:
        solve(callback=Spy(plane, 2, LookupError()))
    assert pickle.loads(pickle.dumps(caught.value)).fdfs_result.fun == caught.value.fdfs_result.fun


@pytest.mark.parametrize("at", [1, 5])
def test_resuming_repeats_only_the_call_that_was_interrupted(at, journal):
    fun, disc = Spy(plane, at, KeyboardInterrupt()), NonlinearConstraint(Spy(square), -np.inf, 2)
    with pytest.raises(KeyboardInterrupt):
        solve(fun, constraints=disc, journal=journal)
    assert_same_run(solve(fun, constraints=disc, journal=journal), solve())
    assert (fun.repeats(), disc.fun.repeats()) == (1, 0)


@pytest.mark.parametrize("told", [False, True])
def test_ctrl_c_between_an_evaluation_and_its_tell(told, monkeypatch):
    tell, fun = Engine.tell, Spy(square)

    def interrupted(*arguments):
        if len(fun.points) < 3:
            return tell(*arguments)
        monkeypatch.undo()
        if told:
            tell(*arguments)
        raise KeyboardInterrupt

    monkeypatch.setattr(Engine, "tell", interrupted)
    with pytest.raises(KeyboardInterrupt) as caught:
        fdfs.minimize(fun, [3, 4])
    assert caught.value.fdfs_result.nfev == len(fun.points) == 3


def test_ctrl_c_after_the_library_has_let_go_of_the_points(monkeypatch):
    def interrupted(*_):
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr(Packed, "unpack", interrupted)
    with pytest.raises(KeyboardInterrupt) as caught:
        solve()
    assert_same_run(caught.value.fdfs_result, solve())


def test_fail_on_marks_chosen_exceptions_as_failed_points():
    result = solve(Spy(plane, 3, FileNotFoundError()), fail_on=(KeyError, OSError))
    assert_solved(result)
    assert_same_run(result, solve(lambda x: np.nan if (x == result.history.x[2]).all() else plane(x)))
    assert result.failures == 1
    with pytest.raises(FileNotFoundError):
        solve(Spy(plane, 3, FileNotFoundError()), fail_on=KeyError)


@pytest.mark.parametrize("failure", [np.nan, (np.nan, np.nan), (1.0, [np.nan, 1.0])])
def test_simulation_that_fails_at_first(failure):
    answers = iter([failure])
    result = solve(lambda x: next(answers, (plane(x), [square(x), x[0]])), constraints=fdfs.Limits(upper=2))
    assert_solved(result)
    assert result.failures == 1


# The evaluation that finds the file `hold` takes it, says so, and sleeps for good.
HELD_RUN = """
import os, signal, sys, time, fdfs

def fun(x):
    if sum(line[0].isdigit() for line in open("run.csv")) > 5:  # by then, every worker has started
        try:
            os.rename("hold", "taken")
        except FileNotFoundError:
            return x @ x
        try:
            print(os.getpid(), flush=True)
            while True:
                time.sleep(0.1)  # Python can miss a signal that comes just as a sleep begins, until that ends
        finally:
            os.remove("taken")
    return x @ x

if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    fdfs._processes.GRACE_SECONDS = 60  # which a clean-up cannot miss by a slow machine
    try:
        fdfs.minimize(fun, [3, 4], journal="run.csv", workers=int(sys.argv[1]))
    except KeyboardInterrupt as error:
        print(error.fdfs_result.nfev)
"""


@pytest.fixture
def held_run(tmp_path):
    """Starts a run in a session of its own, and gives it once an evaluation hangs."""
    processes = []

    def start(workers):
        (tmp_path / "hold").touch()
        (tmp_path / "held.py").write_text(HELD_RUN)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = [sys.executable, "held.py", str(workers)]
        processes.append(subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **pipes))
        assert processes[0].stdout.readline(), processes[0].stderr.read()
        return processes[0]

    yield start
    for process in processes:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.communicate()


@pytest.mark.parametrize(("workers", "send"), [(1, os.kill), (2, os.kill), (2, os.killpg)])
def test_real_ctrl_c_ends_a_hanging_evaluation(workers, send, held_run, journal):
    process = held_run(workers)
    send(process.pid, signal.SIGINT)
    output, errors = process.communicate(timeout=60)
    assert (process.returncode, errors) == (0, "")
    assert int(output) == recorded(journal) > 0
    assert not (journal.parent / "taken").exists(), "the evaluation did not get to clean up"


def test_ctrl_c_just_as_a_point_goes_to_its_worker(monkeypatch, tmp_path):
    class Interrupted(ProcessPoolExecutor):
        def submit(self, function, *arguments):
            future = super().submit(function, *arguments)
            if function is _processes._evaluate:
                wait_until((tmp_path / "begun").exists)
                signal.raise_signal(signal.SIGINT)
            return future

    def fun(x):
        (tmp_path / "begun").touch()
        for _ in range(600):
            time.sleep(0.1)
        (tmp_path / "awaited").touch()

    monkeypatch.setattr(_processes, "ProcessPoolExecutor", Interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            fdfs.minimize(fun, [3, 4], workers=2)
    finally:
        signal.signal(signal.SIGINT, before)
    assert not (tmp_path / "awaited").exists()


def test_killed_run_leaves_no_worker_and_resumes(held_run, journal):
    process = held_run(2)
    process.kill()
    process.communicate(timeout=60)  # ends when the workers have let go of the pipes too
    finished, fun, results = recorded(journal), Spy(square), []

    def resumed():  # an exiting process may close its pipes a moment before the journal
        try:
            results.append(fdfs.minimize(fun, [3, 4], journal=journal, batch_size=2))
        except fdfs.JournalError:
            return False
        return True

    wait_until(resumed)
    assert_same_run(results[0], fdfs.minimize(square, [3, 4], batch_size=2))
    assert len(fun.points) == results[0].nfev - finished
