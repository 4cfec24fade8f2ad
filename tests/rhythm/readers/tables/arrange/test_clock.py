"""Which column is the clock, and which only rises or falls."""

from datetime import date, time

import numpy as np
import pytest

from rhythm import ReadOptions
from rhythm.readers.draft import Draft
from rhythm.readers.tables.arrange.clock import is_even, known_unit_s, set_start
from rhythm.readers.tables.columns import Calendar
from tests.rhythm.readers.tables.arrange.builders import (
    ENDS_S,
    ROWS,
    RR,
    last_columns,
    parts,
    table,
)

PHONE = ("phone time", 40_000 + ENDS_S, Calendar())
PEAKS = np.round(256 * ENDS_S)
# Name: (the columns beside the intervals, the clock's header).
CLOCKS = {
    "a named one": ([("x", 2 * ENDS_S), ("time", ENDS_S)], "time"),
    "an unnamed one": ([("n", ROWS), ("x", ENDS_S)], "x"),
    "the device's, not the phone's": ([PHONE, ("sensor time", ENDS_S)], "sensor time"),
    "hours, not dates": ([("date", ROWS // 60 * 86_400, Calendar()), PHONE], "phone time"),
    "a real one, not peaks": ([("R_Peak_Idx", PEAKS), PHONE], "phone time"),
    "a real one, not samples": ([("time (samples)", PEAKS), PHONE], "phone time"),
    "peaks with a unit": ([PHONE, ("peak (ms)", np.cumsum(RR))], "peak (ms)"),
    "peaks for want of another": ([("R_Peak_Idx", PEAKS)], "R_Peak_Idx"),
    "no row numbers": ([("x", ROWS)], None),
    "no distance": ([("distance", 3 * ENDS_S)], None),
    "no heart rate": ([("HR", 120 - ROWS / 2)], None),
    "no counter of packets": ([("x", ROWS // 2 % 32)], None),
}


@pytest.mark.parametrize("case", CLOCKS)
def test_the_clock(case):
    beside, header = CLOCKS[case]
    (part,) = parts(*beside, ("rr", RR))
    assert (part.clock and part.clock.header) == header


RAMPS = {
    "falling": np.round(np.linspace(1000, 500, 600)),
    "rising": np.round(np.linspace(500, 1000, 600)),
    "by one": np.arange(600.0, 900),
    "with decimals": np.round(np.linspace(500, 1000, 600), 1),
    "in seconds": np.round(np.linspace(1.2, 0.4, 300), 3),
    "in pairs": np.repeat(np.arange(1000.0, 600, -5), 2),
    "curved": np.round(np.geomspace(400, 1500, 200)),
    "past any heart": np.arange(4000.0, 0, -10),
    "curved, with decimals": np.round(np.geomspace(1000, 500, 600), 3),
    "with an artefact": np.r_[np.arange(1000.0, 600, -2), 9999],
}


@pytest.mark.parametrize("header", ["", "value", "rr"])
@pytest.mark.parametrize("beside", ["nothing", "n", "time"])
@pytest.mark.parametrize("ramp", RAMPS)
def test_a_ramp_arrives_whole_as_data(ramp, beside, header):
    values = RAMPS[ramp]
    first = {"n": np.arange(len(values)), "time": np.cumsum(values)}
    (part,) = parts(*[(beside, first.get(beside))] * (beside in first), (header, values))
    assert [column.values.tolist() for column in part.table.data] == [[*values]]
    assert (part.clock is None) == (beside != "time")


def test_a_header_is_obeyed_though_the_ramp_leaves_a_hearts_range():
    assert parts(("rr_ms", np.arange(10, 4000, 10)))[0].clock is None


def test_each_of_two_exports_may_be_a_ramp():
    values = np.r_[RAMPS["falling"], RAMPS["rising"]]
    found = parts(("rr", values), blocks=np.arange(1200) // 600)
    assert [len(part.table.data) for part in found] == [1, 1]


def test_what_the_user_calls_intervals_is_no_clock():
    values = np.linspace(90_000, 40_000, 200)
    assert parts(("", values))[0].clock is not None
    assert last_columns(parts(("", values), content="intervals")) == [[*values]]
    beside = parts(("a", RR), ("b", values[:120]), content="intervals", column="b")
    assert last_columns(beside) == [[*values[:120]]]


@pytest.mark.parametrize("header", ["", "x", "x (s)", "time"])
@pytest.mark.parametrize("times", [ENDS_S, ENDS_S + 500, np.cumsum(RR), PEAKS[:20], ENDS_S[::-1]])
def test_a_lone_column_of_beat_times_is_its_own_clock(times, header):
    assert parts((header, times))[0].clock is not None


@pytest.mark.parametrize(
    ("clock", "unit_s"),
    [
        (("time (ms)", ENDS_S), 1e-3),
        (("time", 1.7e9 + ENDS_S), 1),
        (("time", 1.7e18 + 1e9 * ENDS_S), 1e-9),
        (("time", 1.7e9 + 1e6 * ENDS_S), None),
        (("time", ENDS_S), None),
        (PHONE, 1),
        (("time", ENDS_S, Calendar(has_hours=False)), None),
    ],
)
def test_the_clocks_unit(clock, unit_s):
    assert known_unit_s(table(clock).columns[0], ReadOptions()) == unit_s


@pytest.mark.parametrize(
    ("calendar", "first_s", "is_calendar", "local"),
    [
        (Calendar(date(2024, 3, 9)), 60, True, time(0, 1)),
        (Calendar(), 3600, True, time(1)),
        (Calendar(), 60, False, None),
        (Calendar(is_utc=True, has_zone=True), 3600, True, None),
        (Calendar(has_hours=False), 3500, True, None),
        (None, 1.7e9, True, None),
        (None, 3600, False, None),
    ],
)
def test_the_start(calendar, first_s, is_calendar, local):
    draft = Draft("Table")
    assert set_start(table(("time", ENDS_S, calendar)).columns[0], first_s, draft) == is_calendar
    assert draft.start_time == local


def test_rows_at_fixed_times_may_have_a_gap():
    assert is_even(np.delete(ROWS, [50, 51]) / 4) and not is_even(ENDS_S)
