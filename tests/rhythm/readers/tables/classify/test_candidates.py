"""The unit: what the user says, else the clock's measure, else the header's, else the size's."""

import numpy as np
import pytest

from tests.rhythm.readers.tables.written import ENDS_S, ROWS, RR, only, table

LATE_S = ENDS_S + np.random.default_rng(0).uniform(0, 0.1, 200)
TITLE = "# sampling rate: 500\n"
# The table, the user's answers, and the unit in ms.
UNITS = {
    "size, ms": (table("", RR), {}, 1),
    "size, s": (table("", RR / 1000), {}, 1000),
    "size, µs": (table("", RR * 1000), {}, 0.001),
    "header": (table("rr_1024", 1.024 * RR), {}, 1 / 1.024),
    "a header that cannot be right": (table("rr (s)", RR), {}, 1),
    "the user over the header": (table("rr_1024", RR), {"unit": "ms"}, 1),
    "the clock over the header": (table("time,rr_ms", LATE_S, np.round(1.024 * RR)), {}, 1 / 1.024),
    "an exact clock": (table("time,rr", np.cumsum(RR // 2) / 500, RR // 2), {}, 2),
    "a late clock": (table("time,rr", LATE_S, np.round(RR / 4)), {}, 4),
    "a clock in samples": (table("n,rr", np.round(0.36 * np.cumsum(RR)), RR), {}, 1),
    "the user's rate": (table("", np.round(RR / 2)), {"rate_hz": 500}, 2),
    "the title's rate": (TITLE + table("", np.round(RR / 2)), {}, 2),
    "the rate of the ECG behind ms": (TITLE + table("", RR), {}, 1),
    "a fast heart on that ECG's grid": (TITLE + table("", 2 * np.round(RR / 4)), {}, 1),
    "samples by name": (TITLE + table("RR (samples)", np.round(RR / 1.5)), {}, 2),
}


@pytest.mark.parametrize("case", UNITS)
def test_the_unit(case):
    text, answers, unit_ms = UNITS[case]
    written = np.array([float(line.split(",")[-1]) for line in text.split("\n")[-len(ROWS) :]])
    recording = only(text, **answers)
    assert recording.intervals_ms == pytest.approx(written * unit_ms)
    assert not recording.after_gap.any()


def test_heartmaths_beats_have_nothing_to_do_with_their_clock():
    assert only(table("time,rawIBI", ROWS / 2, RR)).intervals_ms.tolist() == RR.tolist()


def test_a_chosen_column_that_rises_holds_beat_times():
    text = table("time,onset", ROWS / 2, ENDS_S)
    assert only(text, column="onset").intervals_ms == pytest.approx(RR[1:])
