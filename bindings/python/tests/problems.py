"""Problems and probes that the tests share."""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from scipy.optimize import NonlinearConstraint

import fdfs

ROOT = Path(__file__).parents[3]
START = [2.0, 0.5]
SOLUTION = [-1.0, -1.0]
# The source of an annotation that names what only a type checker sees. Before Python 3.14 it needs quotes.
UNDEFINED_TYPE = "Undefined" if sys.version_info >= (3, 14) else "'Undefined'"


def plane(x):
    return x[0] + x[1]


def square(x):
    return x @ x


def bowl(x):
    return (x[0] - 1) ** 2 + 2 * (x[1] - 2) ** 2


DISC = NonlinearConstraint(square, -np.inf, 2)


def solve(fun=plane, **arguments):
    """Minimises a plane on a disc, unless told otherwise."""
    return fdfs.minimize(fun, START, **{"constraints": DISC, **arguments})


def assert_solved(result, x=SOLUTION):
    assert result.success, result.message
    np.testing.assert_allclose(result.x, x, atol=1e-3)


def assert_same_run(one, other):
    assert (one.status, one.nfev, one.nit) == (other.status, other.nfev, other.nit)
    for name in ("x", "fun", "constr"):
        np.testing.assert_array_equal(getattr(one.history, name), getattr(other.history, name))
    np.testing.assert_array_equal(one.x, other.x)


class Spy:
    """Records the points of a function's calls. It can raise in place of call number `at`, counted from 1."""

    def __init__(self, function, at=None, error=None):
        self.function, self.at, self.error, self.points = function, at, error, []

    def __call__(self, x, *args):
        self.points.append(tuple(x))
        if len(self.points) == self.at:
            raise self.error
        return self.function(x, *args)

    def repeats(self):
        return len(self.points) - len(set(self.points))


def recorded(journal):
    """Counts the records in a journal."""
    return sum(line[:1].isdigit() for line in journal.read_text().splitlines()) if journal.exists() else 0


def wait_until(condition):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, "the awaited event never came"
        time.sleep(0.005)


def run_python(*arguments, cwd, python=sys.executable, **keywords):
    done = subprocess.run([python, *arguments], cwd=cwd, capture_output=True, text=True, timeout=300, **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
