"""Holds the points of a run in little memory, on their way from the library to a result.

Nearly all points of a large run are those of differences, and share all but one entry with their neighbours.
"""

from collections.abc import Callable

import numpy as np

from ._arrays import Array

BLOCK_ROWS = 64


class Packed:
    """A matrix in blocks of rows. Each keeps its first row, and the entries in which the others differ from that."""

    def __init__(self, count: int, read: Callable[[int, int], Array]) -> None:
        """Takes the number of rows, and a function that gives so many of them from a first one on."""
        self.blocks = []
        for first in range(0, count, BLOCK_ROWS):
            rows = read(first, min(BLOCK_ROWS, count - first))
            bits = rows.view(np.uint64)  # which tell -0 from 0
            differs = bits != bits[0]
            self.blocks.append((rows[0].copy(), np.packbits(differs), rows[differs]))

    def unpack(self, target: Array) -> None:
        for index, (first_row, differs, entries) in enumerate(self.blocks):
            rows = target[index * BLOCK_ROWS : (index + 1) * BLOCK_ROWS]
            rows[:] = first_row
            rows[np.unpackbits(differs, count=rows.size).view(np.bool_).reshape(rows.shape)] = entries
