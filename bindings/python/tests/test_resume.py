"""The journal and the warm start, as Python reaches them."""

import numpy as np
import pandas as pd
import pytest
from problems import DISC, START, Spy, assert_same_run, assert_solved, plane, solve, square
from scipy.optimize import NonlinearConstraint

import fdfs


def spied():
    return {"fun": Spy(plane), "constraints": NonlinearConstraint(Spy(lambda x: [square(x), x[0]]), -np.inf, 2)}


def calls(problem):
    return problem["fun"].points + problem["constraints"].fun.points


@pytest.mark.parametrize("edit", [bytes, lambda text: b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n") + b"\r\n"])
def test_finished_run_replays_without_a_call(edit, journal):
    first, again = solve(**spied(), journal=journal), spied()
    journal.write_bytes(edit(journal.read_bytes()))
    assert_same_run(solve(**again, journal=str(journal)), first)
    assert calls(again) == []


def test_journal_cut_anywhere_in_its_header(journal):
    expected = solve(**spied(), journal=journal, maxfev=2)
    whole = journal.read_bytes()
    for length in range(whole.index(b"checksum") + 12):
        journal.write_bytes(whole[:length])
        assert_same_run(solve(**spied(), journal=journal, maxfev=2), expected)
        assert journal.read_bytes() == whole


def test_pandas_reads_the_history_exactly(journal):
    history = solve(journal=journal).history
    table = pd.read_csv(journal, comment="#", dtype=str)  # the default parser of some releases rounds
    np.testing.assert_array_equal(
        table[["x1", "x2", "f", "c1"]].map(float), np.c_[history.x, history.fun, history.constr]
    )


@pytest.mark.parametrize("fault", ["no journal", "newer", "other shape", "damaged", "no directory", "a directory"])
def test_journal_that_cannot_serve_is_refused_before_any_call(fault, journal):
    solve(**spied(), journal=journal, maxfev=5)
    text = journal.read_text()
    changes = {
        "no journal": "x,y\n1,2\n",
        "newer": text.replace("format 1", "format 2"),
        "other shape": text.replace("variables 2", "variables 3"),
        "damaged": text.replace(",0.5,", ",0.6,", 1),
    }
    journal.write_text(changes.get(fault, text))
    path, problem = {"no directory": journal / "run.csv", "a directory": journal.parent}.get(fault, journal), spied()
    with pytest.raises(fdfs.JournalError):
        solve(**problem, journal=path)
    assert calls(problem) == []
    assert journal.read_text() == changes.get(fault, text)


def test_notes_in_the_header_are_not_taken_for_its_shape(journal):
    first, again = solve(**spied(), journal=journal), spied()
    journal.write_text(journal.read_text().replace("pass,", "# lower mesh density\n# variables in mm\npass,"))
    assert_same_run(solve(**again, journal=journal), first)
    assert calls(again) == []


def test_second_writer_is_refused(journal):
    with fdfs.Solver(START, constraints=fdfs.Limits(upper=2), journal=journal):
        fun = Spy(plane)
        with pytest.raises(fdfs.JournalError, match="another solver"):
            solve(fun, journal=journal)
    assert fun.points == []
    assert_solved(solve(journal=journal))


@pytest.mark.parametrize(
    "form", [lambda r: r, lambda r: r.history, lambda r: (r.history.x, r.history.fun, r.history.constr)]
)
def test_known_points_are_free_and_never_evaluated(form):
    first, problem = solve(**spied(), maxfev=8), spied()
    result = solve(**problem, known=form(first))
    assert_solved(result)
    assert not set(calls(problem)) & set(map(tuple, first.history.x))
    assert len(result.history.x) == 8 + result.nfev == 8 + len(problem["fun"].points)


def test_point_whose_f_was_interrupted_is_not_known():
    fun = Spy(plane, 1, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(fun)
    assert_same_run(solve(fun, known=caught.value.fdfs_result), solve())


def test_known_values_by_constraint():
    x = np.array([[-1.0, -1.0], [0.0, 0.0]])
    constraints = [DISC, {"type": "ineq", "fun": lambda x: x + 5}]
    result = solve(constraints=constraints, known=(x, [-2, 0], [2, 0], x + 5), maxfev=1)
    assert (result.x.tolist(), result.constr.tolist()) == ([-1, -1], [2, 4, 4])
    with pytest.raises(ValueError, match="cannot tell which"):
        solve(constraints=constraints, known=(x, [-2, 0], np.c_[[2, 0], x + 5]))


def test_no_known_points_is_a_cold_start():
    assert_same_run(solve(known=([], [], [])), solve())
