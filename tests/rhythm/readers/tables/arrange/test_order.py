"""Rows come out in the order of time, and a clock that restarts begins a part."""

import numpy as np
import pytest

from rhythm.readers.tables.columns import Calendar
from tests.rhythm.readers.tables.arrange.builders import ENDS_S, ROWS, RR, last_columns, parts

HALVES = ROWS // 60
# Name: (the rows as the file has them, the note).
ORDERS = {
    "in order": (ROWS, ""),
    "newest first": (ROWS[::-1], "turned round"),
    "sorted by the intervals": (np.argsort(RR + ROWS * 37 % 120 / 120), "have been sorted"),
    "exports that overlap": (np.r_[0:80, 40:120], "40 rows repeat earlier ones"),
    "the later export first": (np.r_[40:120, 0:80], "40 rows repeat earlier ones"),
}


@pytest.mark.parametrize("case", ORDERS)
def test_rows_are_put_in_order_with_a_note(case):
    rows, note = ORDERS[case]
    (part,) = parts(("time", ENDS_S[rows]), ("rr", RR[rows]))
    assert last_columns([part]) == [[*RR]]
    assert note in " ".join(part.notes) and len(part.notes) == bool(note)


# Name: (the stamps, each row's header, the number of parts).
CLOCKS = {
    "a restart": (ENDS_S - ENDS_S[59] * HALVES, None, 2),
    "a long step back": (ENDS_S - 20 * HALVES, None, 2),
    "a slip": (ENDS_S - 4 * HALVES, None, 1),
    "one wrong stamp": (np.where(ROWS == 60, 0, ENDS_S), None, 1),
    "a pause": (ENDS_S + 900 * HALVES, None, 1),
    "a header on each page": (ENDS_S, HALVES, 1),
    "a header after a pause": (ENDS_S + 900 * HALVES, HALVES, 2),
}


@pytest.mark.parametrize("case", CLOCKS)
def test_where_a_part_begins(case):
    stamps, blocks, count = CLOCKS[case]
    found = parts(("time", stamps), ("rr", RR), blocks=blocks)
    assert last_columns(found) == RR.reshape(count, -1).tolist()
    assert [part.name for part in found] == (["part 1", "part 2"] if count == 2 else [""])


def test_without_a_clock_each_header_begins_a_part():
    assert last_columns(parts(("rr", RR), blocks=HALVES)) == [[*RR[:60]], [*RR[60:]]]


def test_beat_numbers_order_the_rows_as_a_clock_does():
    assert last_columns(parts(("beat", ROWS[::-1]), ("rr", RR[::-1]))) == [[*RR]]
    assert len(parts(("beat", ROWS % 60 + 1), ("rr", RR))) == 2


def test_a_counter_of_packets_neither_orders_nor_cuts():
    assert last_columns(parts(("", ROWS % 32), ("rr", RR))) == [[*RR]]


def test_times_out_of_order_that_do_not_fit_the_intervals_sort_nothing():
    shuffled = np.random.default_rng(0).permutation(ENDS_S)
    assert last_columns(parts(("time", shuffled), ("rr", RR))) == [[*RR]]


def test_no_clock_is_used_if_the_user_says_so():
    found = parts(("time", ENDS_S[::-1]), ("rr", RR), time_column="none")
    assert last_columns(found) == [[*RR]]


def test_a_restart_after_less_than_a_slip_still_begins_a_part():
    quick_s = np.cumsum(RR / 2000)
    assert len(parts(("time (s)", np.r_[quick_s[:20], quick_s[:100]]), ("rr", RR / 2))) == 2


def test_rows_that_share_stamps_are_not_sorted_by_them():
    stamps_s = np.floor(ENDS_S) - 2 * (ROWS % 6 == 3)
    assert last_columns(parts(("time", stamps_s, Calendar()), ("rr", RR))) == [[*RR]]


def test_among_thousands_of_slips_a_restart_is_found():
    rows = np.arange(30_000)
    stamps_s = rows % 15_000 / 250 - 0.01 * (rows % 10 == 5)
    found = parts(("time (s)", stamps_s), ("ecg", np.sin(rows)))
    assert [len(part.table) for part in found] == [15_000, 15_000]
