"""Nothing starts after maxtime, and nothing in flight is lost."""

import contextlib
import functools
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from problems import square
from scipy.optimize import NonlinearConstraint

import fdfs

LIMIT = 0.5


def slow(log, quick_start, x):
    """Outlasts the limit, so that no evaluation can follow it on the same worker."""
    with log.open("a") as file:
        file.write(".")
    if not (quick_start and (x == 1).all()):
        time.sleep(1.1 * LIMIT)
    return square(x)


@pytest.mark.parametrize("kind", ["serial", "map", "executor", "processes"])
def test_batch_ends_at_the_limit(kind, tmp_path):
    log = tmp_path / "calls"
    with contextlib.ExitStack() as stack:
        workers = {"serial": None, "map": map, "processes": 2}.get(kind)
        if kind == "executor":
            workers = stack.enter_context(ThreadPoolExecutor(2))
        fun = functools.partial(slow, log, True)
        result = fdfs.minimize(fun, np.ones(8), batch_size=16, workers=workers, maxtime=LIMIT)
    assert result.status == fdfs.Status.OUT_OF_TIME
    assert result.nfev == len(result.history.x) == len(log.read_text()) <= 1 + (1 if kind in ("serial", "map") else 2)


def test_learning_the_sizes_grants_no_more_time(tmp_path):
    log, disc = tmp_path / "calls", NonlinearConstraint(square, 0, 99)
    result = fdfs.minimize(functools.partial(slow, log, False), np.ones(2), constraints=disc, maxtime=LIMIT)
    assert (result.status, result.nfev, log.read_text()) == (fdfs.Status.OUT_OF_TIME, 1, ".")
