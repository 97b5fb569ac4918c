"""Warnings that point at the user's own line."""

import inspect
import warnings

from scipy.optimize import OptimizeWarning

PASSED_OVER = ("fdfs", "scipy")  # the packages that may stand between the user's call and a warning


def warn(message: str, category: type[Warning] = OptimizeWarning) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in PASSED_OVER:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
