"""The driver, against the real OpenMDAO."""

import importlib
import sys

import numpy as np
import openmdao.api as om
import pytest
from problems import recorded

import fdfs
from fdfs.openmdao import FdfsDriver

SELLAR_OPTIMUM, SELLAR_DESIGN = 3.18339, [1.97764, 0, 0]


@pytest.fixture(autouse=True)
def _no_files_left(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class FirstDiscipline(om.ExplicitComponent):
    """Sellar's, with a `vice` that sees each design and may spoil the output."""

    def initialize(self):
        self.options.declare("vice", recordable=False)

    def setup(self):
        self.add_input("z", np.zeros(2))
        self.add_input("x")
        self.add_input("y2")
        self.add_output("y1")
        self.declare_partials("y1", "*", method="fd")

    def compute(self, inputs, outputs):
        z, x = inputs["z"], inputs["x"]
        outputs["y1"] = z[0] ** 2 + z[1] + x - 0.2 * inputs["y2"]
        self.options["vice"]((*z, *x), outputs)


def sellar(vice=lambda design, outputs: None, **settings):
    problem = om.Problem(driver=FdfsDriver(settings), reports=False)
    cycle = problem.model.add_subsystem("cycle", om.Group(), promotes=["*"])
    cycle.add_subsystem("one", FirstDiscipline(vice=vice), promotes=["*"])
    cycle.add_subsystem("two", om.ExecComp("y2 = (y1**2)**0.25 + z[0] + z[1]", z=np.zeros(2)), promotes=["*"])
    cycle.nonlinear_solver = om.NonlinearBlockGS(atol=1e-13, rtol=1e-13, maxiter=60, iprint=-1)
    cost = om.ExecComp("cost = x**2 + z[1] + y1 + exp(-y2)", z=np.zeros(2))
    problem.model.add_subsystem("total", cost, promotes=["*"])
    problem.model.set_input_defaults("z", np.array([5.0, 2.0]))
    # Sellar allows z[0] down to -10, where a second local minimum lies.
    problem.model.add_design_var("z", lower=0, upper=10)
    problem.model.add_design_var("x", lower=0, upper=10)
    problem.model.add_objective("cost")
    problem.model.add_constraint("y1", lower=3.16)
    problem.model.add_constraint("y2", upper=24)
    problem.setup()
    return problem


def assert_at_sellar_s_optimum(problem):
    assert problem["cost"] == pytest.approx(SELLAR_OPTIMUM, abs=1e-4)
    np.testing.assert_allclose([*problem["z"], *problem["x"]], SELLAR_DESIGN, atol=2e-3)


def formulas(*lines, settings=None, **variables):
    problem = om.Problem(driver=FdfsDriver(settings), reports=False)
    problem.model.add_subsystem("formulas", om.ExecComp(list(lines), **variables), promotes=["*"])
    return problem, problem.model


def test_sellar_is_solved_recorded_and_left_at_the_optimum():
    problem = sellar()
    problem.driver.add_recorder(om.SqliteRecorder("cases.sql"))
    outcome = problem.run_driver()
    problem.cleanup()
    assert (outcome.success, outcome.exit_status) == (True, "CONVERGED")
    assert_at_sellar_s_optimum(problem)
    cases = om.CaseReader(problem.get_outputs_dir() / "cases.sql").get_cases("driver")
    assert len(cases) == outcome.model_evals == problem.driver.fdfs_result.nfev + 1
    assert cases[-1]["cost"] == problem["cost"]


@pytest.mark.parametrize("error", [om.AnalysisError, ZeroDivisionError, None])
def test_failed_analysis_is_a_failed_point_and_does_not_spoil_the_next(error):
    def vice(design, outputs):
        if design[0] > 4.9 or design[0] < 1.9:  # at the start, and close to the optimum
            outputs["y1"] = np.nan
            if error:
                raise error("no convergence")

    problem = sellar(vice, fail_on=ZeroDivisionError)
    assert problem.run_driver().success
    assert_at_sellar_s_optimum(problem)
    result = problem.driver.fdfs_result
    assert result.failures == ((result.history.x[:, 0] > 4.9) | (result.history.x[:, 0] < 1.9)).sum() > 0


@pytest.mark.parametrize("error", [om.AnalysisError, None])
def test_recorders_get_a_failed_point_as_a_failure(error):
    def vice(design, outputs):
        if design[0] > 5:
            outputs["y1"] = np.nan
            if error:
                raise error("no convergence")

    problem = sellar(vice, maxfev=10)
    problem.driver.add_recorder(om.SqliteRecorder("cases.sql"))
    problem.run_driver()
    problem.cleanup()
    cases = om.CaseReader(problem.get_outputs_dir() / "cases.sql").get_cases("driver")
    failed = [case for case in cases if not case.success]
    assert failed == [case for case in cases if case["z"][0] > 5] != []
    assert all(("no convergence" if error else "NaN") in case.msg for case in failed)


def test_model_that_always_fails():
    def vice(design, outputs):
        raise om.AnalysisError("no licence")

    problem = sellar(vice)
    assert (problem.run_driver().success, problem.driver.result.exit_status) == (False, "NOTHING_EVALUATED")
    assert "no licence" in problem.driver.fdfs_result.message


def test_other_exception_reaches_the_caller():
    with pytest.raises(ValueError, match="not in list") as caught:
        sellar(lambda design, outputs: [(5, 2, 1)].index(design)).run_driver()
    assert caught.value.fdfs_result.nfev == 1


def test_journal_resumes(journal):
    first = sellar(journal=journal, maxfev=6)
    assert first.run_driver().exit_status == "OUT_OF_EVALUATIONS"
    again = sellar(journal=journal)
    assert again.run_driver().model_evals == recorded(journal) - 6 + 1
    assert_at_sellar_s_optimum(again)


def test_scaling_units_indices_and_every_kind_of_limit():
    metres = {"val": np.ones(3), "units": "m"}
    problem, model = formulas("volume = prod(a)", "total = sum(a)", "b = a", a=metres, b=metres)
    model.add_design_var("a", indices=[0, 2], lower=10, upper=900, units="cm", ref=500, ref0=7)
    model.add_objective("volume", scaler=-1)
    model.add_constraint("total", equals=7, ref=3, linear=True)
    model.add_constraint("b", indices=[0, 2], lower=[0, 100], upper=[200, 1e30], units="cm", ref=50, ref0=5)
    problem.setup()
    assert problem.run_driver().success
    np.testing.assert_allclose(problem["a"], [2, 1, 4], atol=1e-4)
    np.testing.assert_allclose(problem.driver.fdfs_result.x, [200, 400], atol=1e-2)


@pytest.mark.parametrize("limits", [{"upper": 1}, {"lower": -3, "upper": 1}])
def test_constraint_with_a_negative_scaler(limits):
    problem, model = formulas("f = (x - 2)**2", "c = x**3")
    model.add_design_var("x")
    model.add_objective("f")
    model.add_constraint("c", **limits, scaler=-2)
    problem.setup()
    problem["x"] = 0.0
    assert problem.run_driver().success
    assert problem["x"] == pytest.approx(1, abs=1e-5)
    assert problem.driver.fdfs_result.constr == pytest.approx(2, abs=1e-4)


def test_no_constraints():
    problem, model = formulas("f = (x - 2)**2")
    model.add_design_var("x")
    model.add_objective("f")
    problem.setup()
    assert problem.run_driver().success
    assert problem["x"] == pytest.approx(2, abs=1e-4)


class Laminate(om.ExplicitComponent):
    def initialize(self):
        self.options.declare("plies")

    def setup(self):
        self.add_discrete_input("plies", self.options["plies"])
        self.add_input("angle")
        self.add_output("cost")

    def compute(self, inputs, outputs, discrete_inputs, discrete_outputs):
        assert np.shape(discrete_inputs["plies"]) == np.shape(self.options["plies"])
        outputs["cost"] = (discrete_inputs["plies"] - 6.7) ** 2 + (inputs["angle"] - 0.3) ** 2


@pytest.mark.parametrize("start", [1, np.int64(1), np.array([1])])
def test_discrete_variable_takes_whole_numbers(start):
    problem = om.Problem(driver=FdfsDriver(), reports=False)
    problem.model.add_subsystem("laminate", Laminate(plies=start), promotes=["*"])
    problem.model.add_design_var("plies", lower=1, upper=20)
    problem.model.add_design_var("angle")
    problem.model.add_objective("cost")
    problem.setup()
    assert problem.run_driver().success
    assert (problem["plies"], problem["angle"]) == (7, pytest.approx(0.3, abs=1e-4))
    assert not (problem.driver.fdfs_result.history.x[:, 0] % 1).any()


def test_workers_are_refused():
    with pytest.raises(ValueError, match="one point at a time"):
        sellar(workers=2).run_driver()


def test_missing_openmdao_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "openmdao.core.driver", None)
    with pytest.raises(ImportError, match="pip install openmdao"):
        importlib.reload(fdfs.openmdao)


class Beam(om.ExplicitComponent):
    """Its grades are numbered out of order, and only grade 7 has a temper."""

    def setup(self):
        self.add_discrete_input("grade", 3)
        for name in ("depth", "temper"):
            self.add_input(name, 2.0)
        for name in ("mass", "stiffness"):
            self.add_output(name)

    def compute(self, inputs, outputs, discrete_inputs, discrete_outputs):
        density = {3: 5.0, 7: 2 + (inputs["temper"] - 1) ** 2, 12: 4.0}[discrete_inputs["grade"]]
        outputs["mass"], outputs["stiffness"] = density * inputs["depth"], inputs["depth"] ** 3


def beam(state_stiffness, **settings):
    kinds = {
        "choices": {"grade": [3, 7, 12]},
        "values": {"depth": [1, 2, 5, 9]},
        "conditions": {"temper": {"grade": 7}},
    }
    problem = om.Problem(driver=FdfsDriver(kinds | settings), reports=False)
    problem.model.add_subsystem("beam", Beam(), promotes=["*"])
    problem.model.add_design_var("grade")
    problem.model.add_design_var("depth")
    problem.model.add_design_var("temper", lower=0, upper=3)
    problem.model.add_objective("mass")
    state_stiffness(problem.model)
    problem.setup()
    return problem


def test_choices_lists_and_conditions_go_by_the_design_variables_names():
    problem = beam(lambda model: model.add_constraint("stiffness", lower=100))
    assert problem.run_driver().success
    assert (problem["grade"], problem["depth"][0]) == (7, 5)
    assert problem["temper"][0] == pytest.approx(1, abs=1e-3)


def test_several_objectives_give_a_front_and_leave_the_model_at_its_first_point():
    problem = beam(lambda model: model.add_objective("stiffness", scaler=-1), maxfev=60)
    outcome = problem.run_driver()
    front = problem.driver.fdfs_result
    assert (outcome.success, outcome.exit_status) == (True, "FRONT_FOUND")
    assert front.fun[:, 1].tolist() == [-1, -8, -125, -729]
    assert problem["mass"][0] == front.fun[0, 0]
