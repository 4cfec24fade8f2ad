"""Whole tables through all stages: their own intervals, or a question."""

from collections import Counter

import numpy as np
import pytest

from rhythm.errors import AmbiguousFileError
from tests.rhythm.readers.layouts import outcome, written
from tests.rhythm.readers.tables.written import ENDS_S, RR, only, readings, table
from tests.support import ecg, intervals


@pytest.mark.parametrize("first", [0, 150])
def test_any_layout_gives_its_intervals_or_a_question(first):
    outcomes = Counter(outcome(written(seed)) for seed in range(first, first + 150))
    assert set(outcomes) <= {"right", "question"}
    assert outcomes["question"] < 15


@pytest.mark.parametrize("seed", [482, 711, 949, 1960, 2823, 6436, 6565, 6867])
def test_rare_layouts(seed):
    assert outcome(written(seed)) in ("right", "question")


def test_three_decimals_beside_whole_hundreds_are_no_thousands():
    values = RR + np.where(np.arange(200) % 7, 0, 0.001)
    assert np.allclose(only(table("", values)).intervals_ms, values)


def test_one_lost_beat_under_punctual_stamps_is_a_gap():
    late_s = ENDS_S + np.random.default_rng(0).uniform(0, 0.1, 200)
    kept = np.arange(200) != 90
    recording = only(table("time,rr", late_s[kept], RR[kept]))
    assert np.flatnonzero(recording.after_gap).tolist() == [90]


def test_a_column_that_may_name_people_is_asked_about():
    text = table("who,rr", ["Ann"] * 200 + ["Bob"] * 200, np.r_[RR, RR - 200])
    question = readings(text)[0].error
    assert isinstance(question, AmbiguousFileError) and question.option == "id_column"
    apart, whole = question.rivals
    assert apart.values != whole.values
    assert [len(r.session.recording) for r in readings(text, **apart.answers)] == [200, 200]
    assert len(only(text, **whole.answers)) == 400


def test_a_question_keeps_its_rivals_when_another_follows():
    text = table("who,a,b", ["Ann"] * 100 + ["Bob"] * 100, RR, intervals(200, 1) - 200)
    first = readings(text)[0].error
    assert [rival.answers for rival in first.rivals] == [
        {"id_column": "who"},
        {"id_column": "none"},
    ]
    assert readings(text, id_column="who")[0].error.option == "column"


RATE_HZ = 250
STAMPS = {
    "exact": lambda t, rng: t,
    "hundredths": lambda t, rng: np.round(t, 2),
    "whole seconds": lambda t, rng: np.floor(t),
    "milliseconds": lambda t, rng: np.round(1000 * t),
    "microseconds": lambda t, rng: np.round(1e6 * t + rng.uniform(0, 300, len(t))),
    "unix": lambda t, rng: 1.7e9 + t,
    "packets": lambda t, rng: np.ceil(t * 4) / 4,
}


@pytest.mark.parametrize("stamps", STAMPS)
@pytest.mark.parametrize("dropout", [False, True])
def test_a_wave_keeps_its_time_under_any_stamps(stamps, dropout):
    wave, beats_s = ecg(RR[:90], RATE_HZ)
    times_s = np.arange(len(wave)) / RATE_HZ
    kept = (times_s < 30) | (times_s >= 30 + 5 * dropout)
    clock = STAMPS[stamps](times_s, np.random.default_rng(0))
    recording = only(table("time,ecg", clock[kept], wave[kept]))
    found_s = recording.end_times_s[recording.valid]
    nearest = np.abs(found_s[:, np.newaxis] + beats_s[-1] - found_s[-1] - beats_s).argmin(axis=1)
    assert len(found_s) >= 89 - 8 * dropout
    assert recording.intervals_ms[recording.valid] == pytest.approx(RR[nearest - 1], abs=4)
    assert recording.duration_s == pytest.approx(RR[:90].sum() / 1000, abs=2)


@pytest.mark.parametrize(
    "remark", ["# paced breathing", "# 300 s in 5 min blocks", "After a run at high speed, seated"]
)
def test_a_remark_is_no_header(remark):
    assert only(remark.replace(",", "") + "\n" + table("", RR)).intervals_ms.tolist() == RR.tolist()


def test_a_person_without_beats_is_left_out_with_a_note():
    recording = only(table("subject,rr", ["a"] * 200 + ["b"] * 3, np.r_[RR, RR[:3]]))
    assert len(recording) == 200 and "is left out. It is too short" in recording.origin.notes[-1]


def test_a_rate_in_the_files_name_is_used_and_said_only_where_nothing_else_gives_one():
    text = table("ecg", ecg(RR[:20], 250)[0])
    assert "250 Hz, is taken from the file's name" in only(text, "a_250hz.csv").origin.notes[0]
    assert not only(text, "a_100hz.csv", rate_hz=250).origin.notes
    assert not only(table("rr", RR), "a_250hz.csv").origin.notes
