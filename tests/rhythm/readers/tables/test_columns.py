"""What a column does by itself."""

import numpy as np
import pytest

from rhythm.readers.tables.columns import Column, Table, rebuilt
from rhythm.readers.tables.packed import Packed
from tests.support import intervals

ROWS, RR = np.arange(600), intervals(600)
# Name: (header, values, direction, whether it wraps).
COLUMNS = {
    "intervals": ("", RR, 0, False),
    "times": ("", np.cumsum(RR), 1, False),
    "newest first": ("", np.cumsum(RR)[::-1], -1, False),
    "times that restart": ("", np.cumsum(RR.reshape(6, -1), axis=1).ravel(), 1, False),
    "a few intervals": ("", np.where(ROWS % 150, np.nan, 900 - ROWS / 9), 0, False),
    "a few times": ("", np.where(ROWS % 150, np.nan, ROWS / 9), 1, False),
    "a few levels": ("", ROWS // 200, 0, False),
    "whole minutes": ("time", ROWS // 70, 1, False),
    "four bits": ("", (ROWS + 5) % 16, 1, True),
    "four bits with lost rows": ("", np.delete(ROWS, [50, 300]) % 16, 1, True),
    "a byte for each packet": ("", ROWS // 2 % 256, 1, True),
    "one digit": ("", ROWS % 10, 1, True),
    "each person's beats": ("", ROWS % 100, 1, False),
    "a switch": ("", ROWS % 2, 0, False),
    "coarse noise": ("", np.random.default_rng(0).integers(0, 16, 600), 0, False),
}


@pytest.mark.parametrize("case", COLUMNS)
def test_what_counts(case):
    header, values, direction, wraps = COLUMNS[case]
    column = Column(header, 1, values.astype(float))
    assert (column.direction, column.wraps) == (direction, wraps)


def test_the_pace_suits_shared_stamps_and_leaves_gaps_aside():
    column = Column("time", 1, ROWS // 10 + 500.0 * (ROWS >= 300))
    assert column.step == 1 and column.pace == pytest.approx(0.1, rel=0.04)


def test_rows_that_move_keep_their_lines_and_their_text():
    table = Table([Column("", 1, np.array([1, np.nan, 3]), unreadable={1: "x"})], first_line=5)
    moved = table.take(np.array([2, 1, 0])).take(np.array([1, 2]))
    assert moved.columns[0].unreadable == {0: "x"} and [moved.line(0), moved.line(1)] == [6, 5]


def test_a_packed_column_stays_packed():
    packed = Packed()
    packed.extend(values := np.arange(150_000) / 4)
    changed = rebuilt(packed, lambda rows, block: (block + rows)[rows % 2 == 0])
    assert isinstance(changed, Packed) and np.array_equal(changed[:], 5 * values[::2])
