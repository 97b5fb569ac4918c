"""Turns what users give into arrays of doubles, or into an error that names the cause."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ROUNDING_AT_ZERO = 1000  # times the machine epsilon: an imaginary part that is negligible even beside a real part of 0


def floats(value: Any, what: str) -> Array:
    """Copies real numbers of any shape, dense or sparse, into a new array in C order. A masked one becomes NaN."""
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else _unmasked(value))
        kind = array.dtype.kind
        if kind == "c" and _is_nearly_real(array):
            return np.where(np.isfinite(array.imag), array.real, np.nan).astype(np.float64, order="C")
        # NumPy would take None for NaN, parse text, and drop an imaginary part.
        if kind in "fiub" or (kind == "O" and not any(entry is None for entry in array.flat)):
            return array.astype(np.float64, order="C")
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{what} must be a real number or an array of them, not {value!r:.200}")


def _unmasked(value: Any) -> Any:
    """NumPy would read the number that happens to lie under a mask."""
    if isinstance(value, np.ma.MaskedArray):
        return np.where(value.mask, np.nan, value.data)
    return [_unmasked(entry) for entry in value] if isinstance(value, list | tuple) else value


def _is_nearly_real(array: NDArray[Any]) -> bool:
    """An expectation or an eigenvalue often keeps an imaginary part that is only rounding."""
    finite, epsilon = array[np.isfinite(array)], np.finfo(array.dtype).eps
    negligible = np.sqrt(epsilon) * np.abs(finite.real).max(initial=0) + ROUNDING_AT_ZERO * epsilon
    return bool((np.abs(finite.imag) <= negligible).all())


def number(value: Any, what: str) -> float:
    """Takes a real number, or an array that holds one."""
    if isinstance(value, float):
        return value
    array = floats(value, what)
    if array.size != 1:
        raise ValueError(f"{what} must be one number, not an array of shape {array.shape}")
    return array.item()


def spread(values: NDArray[Any], size: int, what: str) -> NDArray[Any]:
    """Gives a vector of this size, from as many values or from one for all."""
    if values.size not in (1, size):
        raise ValueError(f"{what}: expected 1 or {size} values, not {values.size}")
    return values.ravel() if values.size == size else np.full(size, values.item())
