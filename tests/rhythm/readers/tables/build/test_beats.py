"""From a column of intervals to a recording: blanks, marks, flags and notes."""

import numpy as np
import pytest

from tests.rhythm.readers.examples import LINES, opened, rows
from tests.rhythm.readers.tables.written import ENDS_S, ROWS, RR, only, table, verdict


@pytest.mark.parametrize("spoilt", ["8x4", "#N/A", "NaN"])
def test_9999_marks_an_artefact_and_a_spoilt_cell_leaves_a_gap(spoilt):
    lines = LINES.split()
    lines[10], lines[20] = "9999", spoilt
    recording = opened("\n".join(lines))
    assert np.flatnonzero(~recording.valid).tolist() == [10]
    assert np.flatnonzero(recording.after_gap).tolist() == [20]
    assert f"line 21 reads '{spoilt}'" in " ".join(recording.origin.notes)


def test_flagged_rows_advance_the_clock_but_are_not_beats():
    recording = opened(rows("duration,offline\n", "{rr},false").replace("false", "true", 1))
    assert recording.valid.tolist() == [False] + [True] * 39


def test_an_empty_cell_among_full_ones_is_a_lost_beat():
    recording = only(table("n,rr", ROWS, np.where(ROWS == 50, np.nan, RR)))
    assert np.flatnonzero(recording.after_gap).tolist() == [50]


def test_too_many_spoilt_cells_are_refused():
    cells = [f"{rr:g}x{rr:g}" if row % 3 == 2 else rr for row, rr in enumerate(RR)]
    assert "Check the separator" in verdict(table("rr", cells))


def test_a_packet_without_a_beat_takes_no_time():
    slow_ms = RR + 300
    cells = np.zeros(236)
    cells[np.cumsum(slow_ms).astype(int) // 1000 - 1] = slow_ms
    recording = only(table("time (s),rr", np.arange(236) + 0.01 * np.sin(np.arange(236)), cells))
    assert recording.intervals_ms.tolist() == slow_ms.tolist() and recording.valid.all()


def test_stamps_sharpen_a_whole_heart_rate():
    recording = only(table("time,HR", ENDS_S, np.round(60_000 / RR)))
    assert recording.intervals_ms[1:] == pytest.approx(RR[1:])


def test_a_calendar_starts_at_the_first_beat_and_a_stopwatch_keeps_its_time():
    assert only(table("time,rr", 1.7e9 + ENDS_S, RR)).end_times_s == pytest.approx(ENDS_S, abs=1e-3)
    assert only(table("time,rr", 500 + ENDS_S, RR)).end_times_s == pytest.approx(500 + ENDS_S)


def test_intervals_lead_on_where_a_stamp_is_missing():
    recording = only(table("time,rr", np.where(ROWS % 9 == 4, np.nan, ENDS_S), RR))
    assert recording.end_times_s == pytest.approx(ENDS_S)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table("rr (s)", RR), "does not fit the values"),
        (table("time,rr", ENDS_S, np.round(1.024 * RR)), "steps of 1/1024 s"),
        (table("", np.round(RR / 2)), "the pulse is 136"),
        (table("", np.cumsum(RR)), "the pulse is 68"),
    ],
    ids=["header", "clock", "fast", "times"],
)
def test_a_note_on_the_unit(text, words):
    assert words in only(text).origin.notes[0]
    assert not only(table("", RR)).origin.notes
