"""Reads the parameters of the user's functions."""

import inspect
import sys
from collections.abc import Callable
from typing import Any

if sys.version_info >= (3, 14):
    import annotationlib

    # By default the annotations would be evaluated, and one may name what only a type checker sees.
    UNEVALUATED: dict[str, Any] = {"annotation_format": annotationlib.Format.FORWARDREF}
else:
    UNEVALUATED: dict[str, Any] = {}


def signature(function: Callable[..., Any]) -> inspect.Signature | None:
    """Some built-in functions have none."""
    try:
        return inspect.signature(function, **UNEVALUATED)
    except (TypeError, ValueError):
        return None
