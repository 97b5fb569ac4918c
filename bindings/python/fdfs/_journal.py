"""Asks the library for the size of c in a journal, so that resuming calls no constraint."""

import os

import numpy as np

from ._raw import library


def read_shape(path: str) -> tuple[int, list[tuple[float, float]] | None] | None:
    """Gives the number of constraint values, and their limits if the header has them; or None for a new journal.

    A file that cannot serve must be refused before any evaluation is paid for. A bad header raises JournalError here.
    A new file that cannot be written counts as having no constraints, so that the engine is made at once, and says why.
    """
    counts = _entry(path, "constraints", 1)
    if not counts:
        return None if _is_writable(path) else (0, None)
    count = int(counts[0])
    limits = list(zip(_entry(path, "lower", count), _entry(path, "upper", count), strict=False))
    return count, limits if len(limits) == count else None


def _entry(path: str, name: str, capacity: int) -> list[float]:
    values = np.empty(capacity)
    length = library().fdfs_journal_header(os.fsencode(path), name.encode(), capacity, values.ctypes.data)
    return [float(value) for value in values[:length]]


def _is_writable(path: str) -> bool:
    try:
        open(path, "ab").close()
    except OSError:
        return False
    return True
