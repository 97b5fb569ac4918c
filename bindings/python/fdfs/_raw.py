"""The functions of fdfs.h that the package uses, as ctypes sees them."""

import ctypes
import functools
import os
from ctypes import c_char_p as text
from ctypes import c_double as double
from ctypes import c_int32 as int32
from ctypes import c_int64 as int64
from ctypes import c_uint64 as handle
from ctypes import c_void_p as pointer
from pathlib import Path
from typing import Any, Final, Literal, TypeAlias

OBJECTIVE, CONSTRAINTS, JACOBIAN = 1, 2, 4
# What stands in the place of f, as the library's functions and journals call it; empty for one number.
Vector: TypeAlias = Literal["", "residuals", "objectives"]
RESIDUALS: Final = "residuals"
OBJECTIVES: Final = "objectives"
LARGEST_BATCH = 1024
LARGEST_SIZE = 2**31 - 1  # ctypes would wrap a larger one


class JournalError(OSError):
    """The journal cannot be read or written. The file and the best point are unharmed."""

    __module__ = "fdfs"


# Any other code is a RuntimeError.
ERRORS = {-1: ValueError, -2: ValueError, -3: ValueError, -5: JournalError}

# Each returns an int32_t, which is negative after an error.
SIGNATURES: dict[str, list[Any]] = {
    "fdfs_check_size": [int32, int32],
    "fdfs_option_info": [int32, pointer, pointer, pointer, pointer],
    "fdfs_step_info": [int32, pointer],
    "fdfs_journal_header": [text, text, int32, pointer],
    "fdfs_journal_name": [text, text, int32, pointer],
    "fdfs_create": [int32, pointer, pointer],
    "fdfs_destroy": [handle],
    "fdfs_set_bounds": [handle, pointer, pointer],
    "fdfs_set_linear": [handle, int32, pointer, pointer, pointer, pointer],
    "fdfs_set_nonlinear": [handle, int32, pointer, pointer, pointer],
    "fdfs_set_residuals": [handle, int32],
    "fdfs_set_objectives": [handle, int32],
    "fdfs_set_values": [handle, int32, int32, pointer],
    "fdfs_set_condition": [handle, int32, int32, int32, pointer],
    "fdfs_set_known": [handle, int32, pointer, pointer, pointer],
    "fdfs_set_names": [handle, text, int32, pointer],
    "fdfs_set_option_vector": [handle, text, int32, pointer],
    "fdfs_set_option_text": [handle, text, text],
    "fdfs_start": [handle, int32, int32],
    "fdfs_ask": [handle, int32, int32, pointer, pointer, pointer],
    "fdfs_tell": [handle, int64, int32, double, pointer, pointer],
    "fdfs_tell_residuals": [handle, int64, int32, int32, pointer, pointer, pointer],
    "fdfs_tell_objectives": [handle, int64, int32, int32, pointer, pointer, pointer],
    "fdfs_stop": [handle],
    "fdfs_close": [handle],
    "fdfs_status": [handle, pointer],
    "fdfs_message": [handle, pointer],
    "fdfs_best": [handle, pointer, pointer, pointer, pointer],
    "fdfs_statistic": [handle, text, pointer],
    "fdfs_multipliers": [handle, pointer, pointer],
    "fdfs_history": [handle, int32, int32, pointer, pointer, pointer, pointer],
    "fdfs_history_residuals": [handle, int32, int32, pointer],
    "fdfs_history_objectives": [handle, int32, int32, pointer],
    "fdfs_front": [handle, int32, pointer],
    "fdfs_fit": [handle, pointer, pointer, pointer, pointer, pointer],
    "fdfs_solutions": [handle, int32, pointer],
    "fdfs_descent": [handle, int32],
    "fdfs_filter": [handle, int32, pointer],
    "fdfs_iteration": [handle, int32, pointer, pointer, pointer, pointer, pointer, pointer],
    "fdfs_frame": [handle, int32, int32, pointer],
    "fdfs_log": [handle, pointer],
}


def _check(code: Any, *_: Any) -> Any:
    if code < 0:
        raise ERRORS.get(code, RuntimeError)(library().fdfs_last_error().decode(errors="replace"))
    return code


def _find() -> str:
    if path := os.environ.get("FDFS_LIBRARY"):
        return path
    for bundled in Path(__file__).parent.glob("*fdfs.*"):
        return str(bundled)
    raise ImportError(
        "this copy of fdfs has no library inside: install it with `pip install .`, "
        "or run `make lib` and set FDFS_LIBRARY to the path of build/libfdfs.so"
    )


@functools.cache
def library() -> ctypes.CDLL:
    """Loads the library at first use, so that a mere import starts no threads. Its errors become exceptions."""
    path = _find()
    try:
        loaded = ctypes.CDLL(path)
        loaded.fdfs_last_error.restype = text
        for name, arguments in SIGNATURES.items():
            function = getattr(loaded, name)
            function.argtypes, function.restype, function.errcheck = arguments, int32, _check
    except (OSError, AttributeError) as error:
        raise ImportError(f"cannot load the fdfs library {path} (FDFS_LIBRARY sets its path): {error}") from error
    return loaded


@functools.cache
def option_kinds() -> dict[str, str]:
    """Gives the kind of each option of the engine, by name."""
    kinds: dict[str, str] = {}
    name, kind = text(), text()
    while library().fdfs_option_info(len(kinds), ctypes.byref(name), ctypes.byref(kind), None, None):
        kinds[decode(name)] = decode(kind)
    return kinds


@functools.cache
def step_name(kind: int) -> str:
    """Gives the name of an FDFS_STEP_ value."""
    name = text()
    library().fdfs_step_info(kind, ctypes.byref(name))
    return decode(name)


def decode(string: text) -> str:
    """Copies a string of the library's."""
    return (string.value or b"").decode(errors="replace")
