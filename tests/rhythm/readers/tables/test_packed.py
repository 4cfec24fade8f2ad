"""A packed column gives what the array that went in would give."""

import numpy as np
import pytest

from rhythm.arrays import blocks
from rhythm.readers.tables import packed
from rhythm.readers.tables.packed import Packed

ROWS = np.arange(103)
COLUMNS = {
    "milliseconds": np.round(ROWS / 360, 3),
    "five decimals": np.round(1.7e9 + ROWS / 360, 5),
    "nanoseconds": 6e17 + np.round(ROWS * 1e9 / 130),
    "noise": np.random.default_rng(0).normal(size=103),
    "late": np.where(ROWS < 40, np.nan, ROWS),
    "every seventh row": np.where(ROWS % 7, np.nan, ROWS),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_every_kind_of_index_gives_the_arrays_values(name, monkeypatch):
    monkeypatch.setattr(packed, "_BLOCK", 10)
    values, column, random = COLUMNS[name], Packed(), np.random.default_rng(0)
    for piece in np.split(values, [3, 3, 40, 41]):
        column.extend(piece)
    slices = [slice(*random.integers(-110, 110, 2)) for _ in range(200)]
    others = [0, -1, 57, slice(None, None, -3), random.integers(-103, 103, (4, 9)), ROWS % 3 == 0]
    for rows in [*slices, *others, ROWS[:0]]:
        np.testing.assert_array_equal(column[rows], values[rows], strict=True)
    np.testing.assert_array_equal(column > 0.1, values > 0.1)
    np.testing.assert_array_equal(column.astype(np.float32), values.astype(np.float32))


def test_a_clock_takes_under_a_quarter_of_a_byte_a_row():
    column = Packed()
    for _, block in blocks(np.round(50_000 + np.arange(2**18) / 360, 4)):
        column.extend(block)
    assert sum(len(known + steps) for known, steps, _ in column._blocks) < len(column) / 4
