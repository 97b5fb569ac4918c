"""The points of a large run reach the result unchanged, and in little memory."""

import numpy as np
import pytest
from problems import Spy, square

import fdfs
from fdfs._packing import BLOCK_ROWS, Packed


@pytest.mark.parametrize("count", [0, 1, BLOCK_ROWS, 2 * BLOCK_ROWS + 1])
def test_every_bit_comes_back(count):
    rows = np.random.default_rng(0).choice([0.0, -0.0, 1.5], (count, 7))
    unpacked = np.full_like(rows, np.nan)
    Packed(count, lambda first, size: rows[first : first + size]).unpack(unpacked)
    assert unpacked.tobytes() == rows.tobytes()


def test_points_of_a_large_run_pack_well():
    fun = Spy(square)
    x = fdfs.minimize(fun, np.ones(400), maxfev=1500).history.x
    np.testing.assert_array_equal(x, fun.points)
    blocks = Packed(len(x), lambda first, size: x[first : first + size]).blocks
    assert sum(array.nbytes for block in blocks for array in block) < x.nbytes / 4
