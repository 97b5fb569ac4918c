"""The history, the table, the progress bar and the pictures."""

import io
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from problems import START, UNDEFINED_TYPE, Spy, assert_same_run, plane, solve, square

import fdfs


def test_history_holds_each_evaluation_and_the_filter():
    fun = Spy(plane)
    result = solve(fun)
    history = result.history
    np.testing.assert_array_equal(history.x, fun.points)
    np.testing.assert_array_equal(history.fun, [plane(x) for x in history.x])
    np.testing.assert_array_equal(history.constr, [[square(x)] for x in history.x])
    np.testing.assert_array_equal(history.maxcv, np.maximum(history.constr[:, 0] - 2, 0))
    assert (history.lower.tolist(), history.upper.tolist()) == ([-np.inf], [2])
    assert history.filter
    assert (np.diff(history.fun[list(history.filter)]) <= 0).all()


def test_iteration_records_point_into_the_history():
    result = solve()
    history, records = result.history, result.history.iterations
    assert (records[0].kind, records[-1].nfev, records[-1].fun) == ("start", result.nfev, result.fun)
    for record in records:
        assert (record.fun, record.maxcv) == (history.fun[record.best], history.maxcv[record.best])
        assert all(0 <= row < record.nfev for row in record.frame)
    assert any(record.frame for record in records)
    assert records[-1].frame_size < 1e-4 < records[0].frame_size


def test_callback_whose_annotation_exists_only_for_type_checkers():
    script = {"seen": []}
    exec(f"def callback(intermediate_result: {UNDEFINED_TYPE}): seen.append(intermediate_result.fun)", script)
    assert solve(callback=script["callback"]).fun == script["seen"][-1]


def test_silent_by_default(capfd):
    solve()
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("disp", [True, 3])
def test_disp_prints_one_table_through_python(disp, capsys):
    result = solve(disp=disp)
    output = capsys.readouterr().out
    lines = output.splitlines()
    assert lines.count(lines[0]) == 1
    assert sum(line.split()[0].isdigit() for line in lines if line) == len(result.history.iterations)
    assert result.message in output


def test_progress_bar_counts_evaluations(capsys):
    result = solve(progress=True, maxfev=900)
    assert f"{result.nfev}/900" in capsys.readouterr().err
    assert_same_run(result, solve(maxfev=900))


def test_missing_extras_are_named(monkeypatch):
    for module in ("tqdm.auto", "matplotlib"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match="pip install tqdm"):
        solve(progress=True)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        fdfs.plot(solve())


def test_plot_draws_the_path_the_frames_and_the_filter():
    result = solve()
    figure = fdfs.plot(result)
    lines = {line.get_label(): line.get_xydata() for axes in figure.axes for line in axes.lines}
    np.testing.assert_array_equal(lines["best point"][[0, -1]], [START, result.x])
    np.testing.assert_array_equal(lines["filter"][:, 1], result.history.fun[list(result.history.filter)] - result.fun)
    assert len(lines["bent frames"]) == 3 * sum(len(record.frame[1:]) for record in result.history.iterations) > 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("run", "panels"),
    [
        (lambda: fdfs.minimize(square, [1, 2, 3]), 1),
        (lambda: solve(lambda x: np.nan, maxfev=9), 3),
        (lambda: solve(lambda x: 0.0, maxfev=1), 3),
        (lambda: fdfs.Solver([1]).result(), 1),
    ],
)
def test_plot_of_odd_runs(run, panels):
    figure = fdfs.plot(run(), Figure())
    figure.savefig(io.BytesIO(), format="png")
    assert len(figure.axes) == panels
