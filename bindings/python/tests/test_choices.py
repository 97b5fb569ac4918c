"""Choices and their labels, lists, logarithmic ranges and conditions."""

import math
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from problems import Spy, assert_same_run
from scipy.optimize import LinearConstraint, NonlinearConstraint

import fdfs

PRICES = {"S235": 3, "S355": 2, "6061 T6": 1, "titanium": 0}
STEELS, PIPES = ["S235", "S355", "6061 T6"], [1, 2, 3, 4, 6, 8]
START = ["S235", 1, 1e3, 160]
DESIGN = {
    "names": ["steel", "pipe", "load", "temper"],
    "bounds": [None, None, (1e2, 1e6), (150, 200)],
    "choices": {"steel": STEELS},
    "values": {"pipe": PIPES},
    "log_scale": [False, False, True, False],
    "conditions": {"temper": {"steel": "6061 T6"}},
}


def misfits(x):
    steel, pipe, load, temper = x
    return [PRICES[steel], pipe - 5.4, math.log10(load) - 5, (temper - 180) / 50 * (steel == "6061 T6")]


def cost(x):
    return math.fsum(misfit**2 for misfit in misfits(x))


def design(fun=cost, x0=START, **arguments):
    return fdfs.minimize(fun, x0, **(DESIGN | arguments))


def assert_best(result):
    assert result.success, result.message
    assert result.x.tolist() == ["6061 T6", 6, pytest.approx(1e5, rel=1e-2), pytest.approx(180, abs=0.1)]


def test_functions_callback_and_result_have_the_labels():
    spy, limit, seen = Spy(cost), Spy(lambda x: PRICES[x[0]] + x[1]), []
    result = design(spy, constraints=NonlinearConstraint(limit, -np.inf, 20), callback=seen.append)
    assert_best(result)
    assert spy.points == limit.points == list(map(tuple, result.history.x))
    assert all(pipe in PIPES and (steel == "6061 T6" or temper == 160) for steel, pipe, _, temper in spy.points)
    assert seen[-1].tolist() == result.x.tolist()
    assert "'6061 T6'" in repr(pickle.loads(pickle.dumps(result)))


def test_labels_only_stand_for_numbers():
    numbered = {"choices": None, "categorical": [1, 0, 0, 0], "conditions": {3: {0: [2]}}}
    numbered |= {"bounds": [(0, 2), *DESIGN["bounds"][1:]], "values": [None, PIPES, None, None]}
    result = design(lambda x: cost([STEELS[int(x[0])], *x[1:]]), [0, *START[1:]], **numbered)
    np.testing.assert_array_equal(result.history.fun, design().history.fun)
    assert result.x.dtype == float


def test_least_squares_solver_and_workers_have_them_too():
    sides = [0, 0, 1e2, 150], [9, 9, 1e6, 200]
    assert_best(fdfs.least_squares(misfits, START, **(DESIGN | {"bounds": sides})))
    assert_best(design(workers=2, asynchronous=True))
    with fdfs.Solver(START, **DESIGN) as solver:
        while requests := solver.ask():
            solver.tell(requests[0], cost(requests[0].x))
    assert_same_run(solver.result(), design())


def test_a_label_is_any_object():
    labels = [None, (64, 64), np.tanh, np.arange(2), 7]

    def fun(x):
        return (x[0] is not labels[1]) + (x[1] - 2) ** 2

    result = fdfs.minimize(fun, [np.int64(7), 0], choices={0: labels}, conditions={1: {0: (64, 64)}})
    assert result.x.tolist() == [(64, 64), pytest.approx(2, abs=1e-3)]
    assert len(fdfs.plot(result, Figure()).axes) == 1


def test_known_points_keep_their_labels_whatever_the_order():
    first, spy = design(maxfev=15), Spy(cost)
    again = design(spy, first.x, known=first, choices={"steel": STEELS[::-1]})
    assert_best(again)
    assert again.history.fun.tolist() == [cost(x) for x in again.history.x]
    assert not set(spy.points) & set(map(tuple, first.history.x))


def test_journal_takes_a_new_label_at_the_end_and_refuses_a_new_order(journal):
    first, spy = design(journal=journal), Spy(cost)
    assert design(spy, journal=journal, choices={"steel": [*STEELS, "titanium"]}).x[0] == "titanium"
    assert not set(spy.points) & set(map(tuple, first.history.x))
    written = journal.read_bytes()
    with pytest.raises(fdfs.JournalError, match=r"'6061 T6', 'titanium'\] for steel"):
        design(journal=journal, choices={"steel": ["titanium", *STEELS]})
    assert journal.read_bytes() == written
    journal.unlink()
    assert_best(design(journal=journal, choices={"steel": STEELS[::-1]}))


def test_stored_labels_are_read(journal):
    design(journal=journal, maxfev=2)
    journal.with_name("run.csv.labels.json").write_text("""{"steel": ["'S355'", "'S235'"]}""")
    with pytest.raises(fdfs.JournalError, match="'S355', 'S235'"):
        design(journal=journal)


def test_front_and_its_picture_have_the_labels():
    front = fdfs.pareto(lambda x: (PRICES[x[0]], cost(x) - 9 * PRICES[x[0]]), START, maxfev=60, **DESIGN)
    assert list(dict.fromkeys(front.x[:, 0])) == STEELS[::-1]
    steel = fdfs.plot(front, Figure()).axes[1]
    assert [label.get_text() for label in steel.get_yticklabels()] == STEELS[::-1]


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ({"x0": ["S999", 1, 1e3, 160]}, "x0 has 'S999' for steel, whose choices are"),
        ({"choices": {"steel": []}}, "choices of steel are 0"),
        ({"choices": {"steel": ["S235", "S235"]}}, "'S235' twice"),
        ({"choices": {"steel": range(1001)}}, "from 1 to 1000"),
        ({"choices": {"steel": set(STEELS)}}, "must be a sequence"),
        ({"choices": {"stele": STEELS}}, "variable 'stele'"),
        ({"values": {"pipe": []}}, "not empty"),
        ({"values": {"pipe": [1, 2, 2]}}, "pipe"),
        ({"values": {"pipe": ["a"]}}, "labels go in choices"),
        ({"values": PIPES}, "6 entries for 4 variables"),
        ({"bounds": [None, None, (0, 1), None]}, "no logarithm"),
        ({"conditions": {"temper": {"steel": "S999"}}}, "condition on temper has 'S999'"),
        ({"conditions": {"temper": {"steel": []}}}, "allows no value"),
        ({"conditions": {"temper": "steel"}}, "must be a dict"),
        ({"conditions": {"temper": {"load": 100}}}, "choice"),
        ({"constraints": LinearConstraint([1, 1, 0, 0], 0, 5)}, "linear constraint 0 holds variable 0 .steel."),
    ],
)
def test_bad_input_names_its_cause(arguments, text):
    with pytest.raises((ValueError, TypeError), match=text):
        design(pytest.fail, **arguments)
