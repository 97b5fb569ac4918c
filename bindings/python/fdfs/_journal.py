"""Asks the library for the sizes in a journal, so that resuming calls no function to learn them."""

import os
from collections.abc import Sequence
from ctypes import byref, c_char_p
from typing import NamedTuple

import numpy as np

from ._raw import Vector, decode, library


class Shape(NamedTuple):
    """What a journal's header says of the problem."""

    width: int  # of the vector that was asked about, or 0 if the journal has none such
    constraints: int
    limits: list[tuple[float, float]] | None  # of each constraint value, if the header has them


def read_shape(path: str, names: Sequence[str], vector: Vector) -> Shape | None:
    """Gives None for a new journal. The limits stand in the order of the constraints' names, if both have the same.

    A file that cannot serve must be refused before any evaluation is paid for. A bad header raises JournalError here.
    A new file that cannot be written counts as having no constraints, so that the engine is made at once, and says why.
    """
    counts = _entry(path, "constraints", 1)
    if not counts:
        return None if _is_writable(path) else Shape(0, 0, None)
    count = int(counts[0])
    limits = list(zip(_entry(path, "lower", count), _entry(path, "upper", count), strict=False))
    if names and len(limits) == count:
        by_name = {_constraint_name(path, index): pair for index, pair in enumerate(limits)}
        if by_name.keys() == set(names):
            limits = [by_name[name] for name in names]
    width = int(_entry(path, vector, 1)[0]) if vector else 0
    return Shape(width, count, limits if len(limits) == count else None)


def _entry(path: str, name: str, capacity: int) -> list[float]:
    values = np.empty(capacity)
    length = library().fdfs_journal_header(os.fsencode(path), name.encode(), capacity, values.ctypes.data)
    return [float(value) for value in values[:length]]


def _constraint_name(path: str, index: int) -> str:
    name = c_char_p()
    library().fdfs_journal_name(os.fsencode(path), b"constraints", index, byref(name))
    return decode(name)


def _is_writable(path: str) -> bool:
    try:
        open(path, "ab").close()
    except OSError:
        return False
    return True
