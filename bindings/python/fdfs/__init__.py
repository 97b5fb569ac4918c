"""Derivative-free minimisation under bounds, linear constraints and nonlinear constraints.

`minimize` runs a whole solve, alone or as the ``method`` of `scipy.optimize.minimize`. `least_squares` does so for a
vector of residuals, and `pareto` for several objectives. A `Solver` hands out points and takes values instead. `plot`
draws a run.
"""

from importlib.metadata import version

from ._engine import Request
from ._least_squares import least_squares
from ._minimize import minimize
from ._names import Names
from ._pareto import pareto
from ._plot import plot
from ._problem import Limits
from ._raw import JournalError
from ._result import History, Iteration, LeastSquaresResult, ParetoResult, Result, Status
from ._solver import Solver

__all__ = [
    "History",
    "Iteration",
    "JournalError",
    "LeastSquaresResult",
    "Limits",
    "Names",
    "ParetoResult",
    "Request",
    "Result",
    "Solver",
    "Status",
    "least_squares",
    "minimize",
    "pareto",
    "plot",
]
__version__ = version("fdfs")
