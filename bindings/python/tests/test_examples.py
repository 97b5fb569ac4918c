"""Every example, and every Python snippet in the manual and the docstrings, runs."""

import doctest
import re
import runpy
import subprocess

import pytest
from problems import ROOT, recorded, run_python

import fdfs

EXAMPLES = ROOT / "examples/python"


ANSWERS = {
    "basic.py": "volume 263.89",
    "dask_cluster.py": "f = 17.014",
    "global_search.py": "the global search ends at f = 3.000",
    "stock_sizes.py": "cost 6059.71",
}


@pytest.mark.parametrize(("name", "answer"), ANSWERS.items())
def test_example(name, answer, tmp_path):
    assert answer in run_python(EXAMPLES / name, cwd=tmp_path)


def test_random_example(tmp_path):
    output = run_python(EXAMPLES / "random_demand.py", cwd=tmp_path)
    figures = re.search(r"estimated loss (\S+) \+- (\S+)\ntrue loss (\S+); the least is (\S+)", output)
    estimate, error, true, least = map(float, figures.groups())
    assert abs(estimate - true) < 3 * error < 5
    assert true < least + 1  # the noise is 7


def test_calibration_example(tmp_path):
    """The figures are those of SciPy's least_squares."""
    output = run_python(EXAMPLES / "calibration.py", cwd=tmp_path)
    assert "cost 297.37" in output
    assert re.search(r"hare births +0.481\d \+- 0.035", output)
    assert (tmp_path / "calibration.png").read_bytes().startswith(b"\x89PNG")


def test_tube_example(tmp_path):
    assert "mass 7.55" in run_python(EXAMPLES / "tube.py", cwd=tmp_path)
    assert (tmp_path / "tube.png").read_bytes().startswith(b"\x89PNG")


def test_simulator_example_solves_and_resumes(journal):
    first = run_python(EXAMPLES / "external_simulator.py", journal, cwd=journal.parent)
    assert "discomfort 1.99" in first
    assert f"of {recorded(journal)} simulations failed" in first
    written = journal.read_bytes()
    assert run_python(EXAMPLES / "external_simulator.py", journal, cwd=journal.parent) == first
    assert journal.read_bytes() == written


def test_simulator_has_the_vices_that_the_example_handles():
    simulate = runpy.run_path(EXAMPLES / "external_simulator.py")["simulate"]
    with pytest.raises(subprocess.CalledProcessError):
        [simulate([stiffness, 3000]) for stiffness in range(20_000, 20_050)]
    with pytest.raises(subprocess.TimeoutExpired):
        simulate([30_000, 300])


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/python.md",
        "docs/long-runs.md",
        "docs/frameworks.md",
        "docs/least-squares.md",
        "docs/search.md",
        "docs/workers.md",
    ],
)
def test_snippets_of_a_page_run_in_order(page, tmp_path):
    snippets = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)
    assert snippets
    (tmp_path / "page.py").write_text("\n".join(snippets))
    run_python("-W", "error::UserWarning", "page.py", cwd=tmp_path)


@pytest.mark.parametrize("name", [name for name in fdfs.__all__ if ">>>" in getattr(fdfs, name).__doc__])
def test_docstring_example(name):
    example = doctest.DocTestParser().get_doctest(getattr(fdfs, name).__doc__, {}, name, None, None)
    assert doctest.DocTestRunner().run(example).failed == 0
