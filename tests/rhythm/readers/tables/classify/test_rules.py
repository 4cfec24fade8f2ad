"""For each rule, a table that it objects to, and a like one on which it is silent."""

import numpy as np
import pytest

from tests.rhythm.readers.tables.written import ENDS_S, ROWS, RR, only, table, verdict
from tests.support import ecg, intervals, real

RNG = np.random.default_rng(0)
LATE_S = ENDS_S + RNG.uniform(0, 0.3, 200)
TICKS_S = ROWS + RNG.uniform(0, 0.05, 200)
BPM = 60_000 / RR
ECG = np.round(700 + 200 * ecg(RR[:30], 100)[0])
COUNTS = np.round(0.36 * RR)  # at 360 Hz
NEAR_SIXTY = np.round(1000 + 35 * np.sin(ROWS * 1.46) + RNG.normal(0, 3, 200))
FEW = np.where(ROWS % 50, np.nan, RR)
RESAMPLED = np.round(880 + 50 * np.sin(np.arange(700) / 20) + 9 * np.sin(np.arange(700) / 7), 3)
NAMES = ["EDA", "rmssd", "sampledIBI", "error estimate"]

# The table, how the verdict starts, and words in it.
OBJECTIONS = {
    **{name: (table(name, RR), "refused", name) for name in NAMES},
    "breaths in ms": (table("inspiration", 2 * np.cumsum(RR[:90])), "refused", "marks breaths"),
    "HRV figures": (table("HRV", RR / 20), "refused", "summaries"),
    "HRV among others": (table("HRV,mood", RR[:90], ROWS[:90] ** 2 % 7), "refused", ""),
    "two summaries": (
        table("rmssd,sdnn,x", BPM, BPM, RR),
        "refused",
        "one row for each measurement",
    ),
    "heart rate alone": (table("HR", 2.5 * BPM), "refused", "no beat times"),
    "a voltage": (table("A0 (mV)", RR), "asks rate_hz", "no beat that repeats"),
    "named an ECG": (table("ecg", RR), "asks rate_hz", "no beat that repeats"),
    "too slow": (table("", 5.5 * RR / 1000), "asks rate_hz", ""),
    "times too far apart": (table("", 5 * ENDS_S), "refused", "s apart"),
    "no pulse": (table("time,HR", ENDS_S, BPM / 3), "refused", "typically"),
    "below zero": (table("rr", np.where(ROWS % 5, RR, -RR)), "refused", "below zero"),
    "mostly zero": (table("", np.where(ROWS % 3, 0, RR)[:90]), "refused", "mostly zero"),
    "codes": (table("", 1 + ROWS[:90] ** 2 % 3), "refused", "small whole numbers"),
    "fixed times": (table("time,rr", ROWS / 4, RR), "refused", "a row every 0.25 s"),
    "a counting clock": (table("time,rr", ROWS, RR), "asks time_column", "only counts"),
    "counts each second": (table("time (s),x", ROWS, NEAR_SIXTY // 2), "asks unit", "no unit"),
    "even times": (table("", 0.8 * ROWS), "refused", "a row every 0.8 s"),
    "whole seconds": (table("time (s)", np.cumsum(1 + ROWS % 3 // 2)), "refused", "whole seconds"),
    "beside a wave": (table("x,resp", RR, np.sin(ROWS)), "asks rate_hz", ""),
    "a slow clock": (table("time (s),rr", 0.8 * LATE_S, RR), "asks unit", "adds up to 75 s"),
    "a fast clock": (table("time (s),rr", 2 * LATE_S, RR), "asks unit", "adds up to 30 s"),
    "a fast exact clock": (table("time (s),rr_ms", 1.1 * ENDS_S, RR), "asks unit", "adds up to 54"),
    "unnamed and behind": (
        table("time (s),x", np.round(1.3 * LATE_S), RR),
        "asks unit",
        "adds up to 4",
    ),
    "spot checks": (table("time (s),rr", 60 * LATE_S, RR), "refused", "spot checks"),
    "a row a day": (table("time (s),rr", 86_400 * LATE_S, RR), "refused", "summaries"),
    "a sampled pulse": (table("time,HR", TICKS_S, BPM), "refused", "heart rate about every 1 s"),
    "an ECG": (table("", ECG), "asks rate_hz", "sampled wave"),
    "an ECG in steps of four": (table("", 4 * (ECG // 4)), "asks rate_hz", "sampled wave"),
    "samples": (table("RR (samples)", COUNTS), "asks rate_hz", "counts samples"),
    "a pulse or a mouse": (table("", np.round(BPM)), "asks unit", "no unit"),
    "ann2rr": (table("", np.r_[77, COUNTS]), "asks unit", "may count samples"),
    "counts": (table("", COUNTS), "doubt", "may count samples"),
    "peaks": (table("R peak", np.cumsum(RR // 2)), "asks unit", "may count samples"),
    "peaks in ms": (table("R peak", np.cumsum(RR)), "doubt", "may count samples"),
    "quick times": (table("", np.cumsum(COUNTS)), "asks unit", "may count samples"),
    "brisk times": (table("", np.cumsum(RR // 2)), "doubt", "read as beat times"),
    "1/1024 s": (table("hr,rr", np.round(BPM), np.round(1.024 * RR)), "asks unit", "1/1024"),
    "a logger": (table("", TICKS_S), "doubt", "as a logger does"),
    "a thermometer": (table("time,temp", TICKS_S, 20 + np.sin(ROWS)), "refused", ""),
    "resampled": (table("rr_ms", RESAMPLED), "doubt", "glides"),
    "held": (table("rr_ms", np.repeat(RR, 10)), "doubt", "repeats each value"),
    "a slow wave": (table("time (s),ecg", ROWS / 5, np.sin(ROWS)), "refused", "too seldom"),
    "a short wave": (table("ppg", np.sin(ROWS[:50])), "refused", "too short"),
    "a long unnamed wave": (table("", np.sin(np.arange(2000) / 9)), "asks rate_hz", "no beat that"),
    "a long named wave": (table("ppg", np.sin(np.arange(2000) / 9)), "asks rate_hz", "looks like"),
}
# The table, and the intervals that it gives with no doubt.
SILENT = {
    "HRV": (table("HRV", RR), RR),
    "RR among summaries": (table("rmssd,sdnn,rr", BPM, BPM, RR), RR),
    "a nearly empty column": (table("a,b", FEW + 100, RR), RR),
    "a constant column": (table("a,b", 0 * RR + 1000, RR), RR),
    "lost beats marked": (
        table("", np.where(ROWS % 9 == 5, -1, RR)),
        np.where(ROWS % 9 == 5, 0, RR),
    ),
    "named whole seconds": (table("rr (s)", 1 + ROWS % 3 // 2), 1000 + ROWS % 3 // 2 * 1000),
    "a pulse of 60 in seconds": (table("time (s),rr", ROWS, NEAR_SIXTY), NEAR_SIXTY),
    "named beside a wave": (table("rr,resp", RR, np.sin(ROWS)), RR),
    "late stamps": (table("time (s),x", LATE_S, RR), RR),
    "named with lost beats": (table("time (s),rr", 1.3 * LATE_S, RR), RR),
    "a rate for each beat": (table("time,HR", ENDS_S, BPM), RR),
    "a named shape": (table("rr_ms", ECG), ECG),
    "a rabbit": (table("", np.round(220 + (RR - 880) / 15)), np.round(220 + (RR - 880) / 15)),
    "counts in seconds": (table("", RR // 3 / 1000), RR // 3),
    "times in ms": (table("", np.cumsum(RR)), RR[1:]),
    "times and sizes": (table("time,size", ENDS_S, -RR), RR[1:]),
    "ms beside a pulse": (table("hr,rr", np.round(BPM), RR), RR),
    "typed under a header": (
        table("rr_ms", np.repeat([600, 800], 100)),
        np.repeat([600, 800], 100),
    ),
    "a drift that the clock confirms": (
        table("", np.cumsum(RR + 9 * ROWS) / 1000, RR + 9 * ROWS),
        RR + 9 * ROWS,
    ),
    "a drift on an ECG's grid": (
        table("", np.round((RR + 5 * ROWS) * 0.128) / 0.128),
        np.round((RR + 5 * ROWS) * 0.128) / 0.128,
    ),
}


@pytest.mark.parametrize("case", OBJECTIONS)
def test_a_rule_objects(case):
    text, outcome, words = OBJECTIONS[case]
    found = verdict(text)
    assert found.startswith(outcome) and words in found


@pytest.mark.parametrize("case", SILENT)
def test_no_rule_objects(case):
    text, right_ms = SILENT[case]
    recording = only(text)
    assert recording.intervals_ms == pytest.approx(right_ms) and not recording.origin.doubts


def test_stamps_of_arrival_are_not_taken_for_beats_when_their_column_is_in_doubt():
    noise_ms = np.round(np.random.default_rng(1).normal(880, 30, 200))
    late_s = np.cumsum(noise_ms) / 1000 + LATE_S - ENDS_S
    recording = only(table("", late_s, noise_ms))
    assert recording.intervals_ms.tolist() == noise_ms.tolist()
    assert "Beat times in seconds" in [rival.title for rival in recording.origin.rivals]


@pytest.mark.parametrize("rate_hz", [128, 256, 500, 1000])
@pytest.mark.parametrize("timed", [False, True])
def test_named_intervals_beat_sample_numbers(rate_hz, timed):
    columns = [LATE_S] * timed + [np.round(ENDS_S * rate_hz), RR / 1000]
    recording = only(table("time," * timed + "R_Peak_Idx,RR_Interval", *columns))
    assert recording.intervals_ms == pytest.approx(RR) and not recording.after_gap.any()


def test_sample_numbers_are_no_way_round_a_question_about_named_intervals():
    text = table("time (s),R peak,rr", 2 * LATE_S, np.cumsum(RR), intervals(200, 1))
    assert verdict(text).startswith("asks unit")


@pytest.mark.parametrize(("name", "mean_ms"), [("beside_rr", 780.1), ("as_clock", 780.2)])
def test_the_faults_with_a_peak_index(name, mean_ms):
    recording = only(real(f"faults/peak_index_{name}.csv")[0].read_text())
    assert recording.origin.column == "RR_Interval" and not recording.origin.doubts
    assert recording.intervals_ms.mean() == pytest.approx(mean_ms, abs=0.05)


def test_a_trackers_spot_heart_rates_are_refused():
    found = verdict(real("faults/withings_tracker_hr.csv")[0].read_text())
    assert found.startswith("refused") and "heart rate now and then" in found
