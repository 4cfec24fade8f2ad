"""Rows that come twice are left out only where a clock shows them to be repeats."""

import numpy as np
import pytest

from tests.rhythm.readers.tables.arrange.builders import ENDS_S, ROWS, RR, last_columns, parts

TWICE = np.repeat(ROWS, 2)
SOME_TWICE = np.sort(np.r_[ROWS, ROWS[5::11]])
FAST = np.round(RR / 2)
FAST_S = np.floor(np.cumsum(FAST) / 1000)  # two or three beats share each stamp


@pytest.mark.parametrize("rows", [TWICE, SOME_TWICE], ids=["all", "some"])
@pytest.mark.parametrize(
    ("stamps", "values"), [(ENDS_S, RR), (FAST_S, FAST)], ids=["own", "shared"]
)
def test_repeats_are_left_out_with_a_note(rows, stamps, values):
    (part,) = parts(("time", stamps[rows]), ("rr", values[rows]))
    assert last_columns([part]) == [[*values]]
    assert part.notes == (f"{len(rows) - 120} rows repeat the one above, and are left out.",)


def test_row_numbers_do_not_hide_repeats():
    found = parts(("n", np.arange(240)), ("time", ENDS_S[TWICE]), ("rr", RR[TWICE]))
    assert last_columns(found) == [[*RR]]


def test_equal_beats_under_one_stamp_stay_if_the_clock_needs_them():
    values = np.round(FAST, -1)
    stamps = np.floor(np.cumsum(values) / 1000)
    assert np.sum((np.diff(values) == 0) & (np.diff(stamps) == 0)) >= 3
    (part,) = parts(("time", stamps), ("rr", values))
    assert last_columns([part]) == [[*values]] and not part.notes


def test_equal_samples_under_a_packets_stamp_stay():
    rows = np.arange(3000)
    wave = np.round(3 * np.sin(rows / 30))
    assert last_columns(parts(("time", rows // 25 / 10), ("ecg", wave))) == [[*wave]]


def test_a_wave_written_twice_is_kept_once():
    rows = np.repeat(np.arange(3000), 2)
    found = parts(("time", rows / 250), ("ecg", np.sin(rows / 30)))
    assert last_columns(found) == [[*np.sin(np.arange(3000) / 30)]]


def test_without_a_clock_equal_neighbours_stay():
    (twice,), (once,) = parts(("rr", RR[TWICE])), parts(("rr", RR[SOME_TWICE]))
    assert last_columns([twice, once]) == [[*RR[TWICE]], [*RR[SOME_TWICE]]]
    assert "all are kept" in twice.notes[0] and not once.notes


def test_equal_neighbours_without_stamps_stay():
    values = np.round(RR, -2)
    stamps = np.where(ROWS % 5, np.nan, np.cumsum(values) / 1000)
    assert last_columns(parts(("time", stamps), ("rr", values))) == [[*values]]


def test_a_value_that_is_held_for_many_samples_stays():
    rows = np.arange(3000)
    held = np.sin(rows // 5)
    assert last_columns(parts(("time", rows // 25 / 10), ("resp", held))) == [[*held]]
