"""A driver for OpenMDAO, which the extra ``openmdao`` installs."""

import traceback
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._arrays import Array, floats, spread
from ._minimize import minimize
from ._pareto import pareto
from ._problem import Limits, Sides
from ._result import Result

try:
    from openmdao.core.analysis_error import AnalysisError
    from openmdao.core.driver import Driver, RecordingDebugging
except ImportError as error:
    raise ImportError("fdfs.openmdao needs OpenMDAO: pip install openmdao") from error

__all__ = ["FdfsDriver"]

NO_LIMIT = 1e30  # OpenMDAO's models write this for an absent limit
SUPPORTED = (
    "optimization",
    "inequality_constraints",
    "equality_constraints",
    "two_sided_constraints",
    "multiple_objectives",
)


class FdfsDriver(Driver):
    """Optimises an OpenMDAO model without derivatives, and leaves it at the best point.

    One run of the model gives the objective and all the constraints, scaled as the model declares. An `AnalysisError`
    marks a point as failed. The design variables are not scaled, since fdfs learns their sizes; discrete ones take
    whole numbers. With several objectives it finds their front, as `fdfs.pareto` does, and leaves the model at the
    point that is best in the first.

    Parameters
    ----------
    opt_settings : dict
        Keywords for `fdfs.minimize`, such as maxfev, journal and global_search. A vector among them has an entry for
        each element of each design variable, in the order of ``get_design_var_values()``. In ``choices``, ``values``
        and ``conditions``, the name of a design variable stands for all of its elements.
    **options
        Those of every OpenMDAO driver.

    Attributes
    ----------
    opt_settings : dict
        As given; it may be changed between runs.
    fdfs_result : Result or None
        That of the last run.
    """

    def __init__(self, opt_settings: Mapping[str, Any] | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.supports.update(dict.fromkeys(SUPPORTED, True) | {"distributed_design_vars": False})
        self.opt_settings = dict(opt_settings or {})
        self.fdfs_result: Result | None = None
        self._failure = ""  # why the model's last run failed, if it did

    def run(self) -> bool:
        """Gives True if the optimisation failed, as OpenMDAO expects."""
        self.result.reset()
        self.iter_count, self.fdfs_result = 0, None
        self._check_for_missing_objective()
        self._check_for_invalid_desvar_values()
        if not self._designvars:
            raise ValueError("the model has no design variables")
        if self.opt_settings.get("workers") not in (None, 1):
            raise ValueError("FdfsDriver cannot use workers, since a model holds one point at a time")

        start = self.get_design_var_values(driver_scaling=False)
        self._sizes = {name: np.size(start[name]) for name in self._designvars}
        self._scalars = {name for name in self._designvars_discrete if np.ndim(start[name]) == 0}
        x0 = _joined(start[name] for name in self._sizes)
        bounds = Sides.join(_sides(name, meta, self._sizes[name]) for name, meta in self._designvars.items())
        limits = Sides.join(_sides(name, meta, meta["size"]) for name, meta in self._cons.items())
        self._weights = _joined(map(_weights, self._cons.values()))
        several = sum(meta["size"] for meta in self._objs.values()) > 1
        self.fdfs_result = result = (pareto if several else minimize)(
            self._simulate,
            x0,
            bounds=np.column_stack(bounds[:2]),
            constraints=Limits(self._weights * limits.lower, self._weights * limits.upper),
            **self._settings(x0.size),
        )
        if several and len(result.x):
            self._run_at(result.x[0])
        elif not several and np.isfinite(result.fun):
            self._run_at(result.x)
        return not result.success

    def get_exit_status(self) -> str:
        """Gives the name of the status."""
        return self.fdfs_result.status.name if self.fdfs_result else "FAIL"

    def _get_name(self) -> str:
        return "fdfs"

    def _get_recorder_metadata(self, case_name: str) -> dict[str, Any]:
        return {**super()._get_recorder_metadata(case_name), "success": int(not self._failure), "msg": self._failure}

    def _settings(self, n: int) -> dict[str, Any]:
        settings = dict(self.opt_settings)
        fail_on = settings.get("fail_on", ())
        settings["fail_on"] = (AnalysisError, *(fail_on if isinstance(fail_on, tuple | list) else [fail_on]))
        if self._designvars_discrete:
            discrete = np.repeat([name in self._designvars_discrete for name in self._sizes], [*self._sizes.values()])
            given = spread(floats(settings.get("integrality", False), "integrality"), n, "integrality")
            settings["integrality"] = discrete | (given != 0)
        for keyword in ("choices", "values", "conditions"):
            if keyword in settings:
                settings[keyword] = self._by_element(settings[keyword])
        return settings

    def _by_element(self, given: Any) -> Any:
        """Puts indexes in the place of the design variables' names, also within a condition."""
        if not isinstance(given, Mapping):
            return given
        owners = [name for name, size in self._sizes.items() for _ in range(size)]
        return {
            element: self._by_element(entry)
            for key, entry in given.items()
            for element in [index for index, name in enumerate(owners) if name == key] or [key]
        }

    def _simulate(self, x: Array) -> tuple[Array, Array]:
        """A failed run leaves the coupled variables astray, where they would spoil the next one. So it is undone."""
        outputs = self._problem().model._outputs
        before, healthy = outputs.asarray(copy=True), False
        try:
            self._run_at(x)
            healthy = bool(np.isfinite(outputs.asarray()[np.isfinite(before)]).all())
            objective, constraints = self.get_objective_values(), self.get_constraint_values(driver_scaling=False)
            return _joined(objective.values()), self._weights * _joined(constraints[name] for name in self._cons)
        finally:
            if not healthy:
                outputs.set_val(before)

    def _run_at(self, x: Array) -> None:
        model, x = self._problem().model, floats(x, "each choice of a design variable")  # labels make x one of objects
        for name, value in zip(self._sizes, np.split(x, np.cumsum([*self._sizes.values()])[:-1]), strict=True):
            # Given an array, OpenMDAO restores the scalar only where it finds a Python int.
            self._set_design_var(name, value.item() if name in self._scalars else value)
        try:
            with RecordingDebugging(self._get_name(), self.iter_count, self):
                self.iter_count += 1
                self._run_model()
        finally:
            model._clear_iprint()

    def _run_model(self) -> None:
        """Notes a failure for the recorders, which take their case whether the run ends well or not."""
        try:
            self._run_solve_nonlinear()
        except BaseException:
            self._failure = traceback.format_exc()
            raise
        responses = _joined([*self.get_objective_values().values(), *self.get_constraint_values().values()])
        self._failure = "The objective or a constraint is NaN." if np.isnan(responses).any() else ""


def _joined(values: Iterable[Any]) -> Array:
    return np.concatenate([np.empty(0), *map(np.ravel, values)])


def _sides(name: str, declared: Mapping[str, Any], size: int) -> Sides:
    equals = declared.get("equals")
    given = (declared["lower"], declared["upper"]) if equals is None else (equals, equals)
    lower, upper, keep = Sides.read(name, *given, False, size)
    return Sides(np.where(lower > -NO_LIMIT, lower, -np.inf), np.where(upper < NO_LIMIT, upper, np.inf), keep)


def _weights(declared: Mapping[str, Any]) -> Array:
    """Only the size of a constraint's scaler matters. Its sign would swap the limits."""
    scaler = declared["total_scaler"]
    return np.ones(declared["size"]) * (1.0 if scaler is None else np.abs(scaler).ravel())
