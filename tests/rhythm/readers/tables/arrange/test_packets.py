"""Several intervals in a row are read in turn, but people side by side are not."""

import numpy as np
import pytest

from rhythm import ReadOptions
from rhythm.readers.tables.arrange.arrangement import arranged
from tests.rhythm.readers.tables.arrange.builders import ENDS_S, RR, last_columns, parts, table

FIRSTS = np.delete(np.arange(120), np.s_[4::5])  # every fourth packet has two intervals
SECONDS = np.where(FIRSTS % 5 == 3, RR[np.minimum(FIRSTS + 1, 119)], np.nan)
# Name: (the columns, whether they are read in turn).
CASES = {
    "ragged and numbered": ([("rr1", RR[FIRSTS]), ("rr2", SECONDS)], True),
    "padded with 0": ([("rr1", RR[FIRSTS]), ("rr2", np.nan_to_num(SECONDS))], True),
    "beyond the header": ([("rr", RR[::2]), ("", RR[1::2])], True),
    "filling the clock": ([("time", ENDS_S[1::2]), ("rr1", RR[::2]), ("rr2", RR[1::2])], True),
    "two people on a clock": ([("time", ENDS_S), ("rr1", RR), ("rr2", RR[::-1])], False),
    "two people, one shorter": ([("rr1", RR), ("rr2", np.r_[RR[:90], [np.nan] * 30])], False),
    "another name": ([("rr", RR[FIRSTS]), ("mark", SECONDS)], False),
    "another size": ([("rr", RR[FIRSTS]), ("", SECONDS / 10)], False),
}


@pytest.mark.parametrize("case", CASES)
def test_columns_that_continue_a_packet(case):
    columns, in_turn = CASES[case]
    (part,) = parts(*columns)
    assert len(part.table.columns) == len(columns) - in_turn
    if in_turn:
        assert last_columns([part]) == [[*RR]]


def test_each_interval_of_a_cell_gets_the_packets_stamp():
    packed = table(("time", ENDS_S[1::2]), ("rr", RR[::2]))
    packed.columns[1].lists = dict(enumerate(RR.reshape(-1, 2).tolist()))
    (part,) = arranged(packed, ReadOptions())
    assert last_columns([part]) == [[*RR]]
    assert part.clock is part.table.columns[0]
    assert part.clock.values.tolist() == np.repeat(ENDS_S[1::2], 2).tolist()


def test_unnamed_stamps_a_second_apart_are_a_clock_once_unpacked():
    (part,) = parts(("", np.arange(len(FIRSTS))), ("", RR[FIRSTS]), ("", SECONDS))
    assert part.clock is part.table.columns[0]


def test_the_clock_of_a_shorter_column_is_not_filled_in():
    rows = np.arange(3000)
    (part,) = parts(("time", np.where(rows < 300, rows / 25, np.nan)), ("ecg", np.sin(rows)))
    assert len(part.clock.sample) == 300
