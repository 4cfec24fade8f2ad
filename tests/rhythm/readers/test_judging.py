"""A table gives its own intervals or a question, and what is no heart gives none."""

from collections import Counter

import numpy as np
import pytest

from benchmarks.reading import HEARTS, NOT_BEATS, as_bare_column, hearts, not_beats, with_cuts
from rhythm import ReadOptions
from rhythm.errors import AmbiguousFileError
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source
from tests.rhythm.readers.layouts import outcome, written
from tests.support import ecg, intervals, real

RR = intervals(200)
ENDS_S = np.cumsum(RR) / 1000


def table(header, *columns):
    rows = (
        ",".join(v if isinstance(v, str) else f"{v:.13g}" for v in row)
        for row in zip(*columns, strict=True)
    )
    return "\n".join([header] * bool(header) + list(rows))


def readings(text, **options):
    source = Source.from_bytes("table.csv", text.encode())
    return read_all([source], ReadOptions(**options), cleaned=False)


def only(text, **options):
    (reading,) = readings(text, **options)
    assert reading.error is None
    return reading.session.recording


@pytest.mark.parametrize("first", [0, 150])
def test_any_layout_gives_its_intervals_or_a_question(first):
    outcomes = Counter(outcome(written(seed)) for seed in range(first, first + 150))
    assert set(outcomes) <= {"right", "question"}
    assert outcomes["question"] < 15


@pytest.mark.parametrize("seed", [482, 711, 949, 1960, 2823, 6436, 6565, 6867])
def test_rare_layouts(seed):
    assert outcome(written(seed)) in ("right", "question")


def test_at_most_one_in_a_hundred_series_that_are_no_beats_is_accepted():
    rng = np.random.default_rng(0)
    series = (not_beats(kind, rng) for kind in NOT_BEATS for _ in range(125))
    assert sum(as_bare_column(values, ".6g").error is None for values in series) <= 5


@pytest.mark.parametrize("group", [*HEARTS, "presets"])
def test_real_hearts_open_as_a_bare_column(group):
    for pattern in HEARTS.get(group, ()):
        real(pattern)
    every = 8 if group in ("sleep", "whole days") else 1
    for name, intervals_ms in hearts(group):
        for cut in with_cuts(intervals_ms, every):
            reading = as_bare_column(cut)
            assert reading.error is None, name
            assert np.allclose(reading.session.recording.intervals_ms, cut), name


@pytest.mark.parametrize("header", ["", "EDA", "ecg"])
@pytest.mark.parametrize("kind", ["walk", "sine", "stairs"])
def test_what_the_user_says_is_there_is_read(kind, header):
    values = np.round(
        {
            "walk": 900 + np.cumsum(np.random.default_rng(0).normal(0, 3, 300)),
            "sine": 900 + 200 * np.sin(np.arange(300) / 20),
            "stairs": np.repeat([700, 950, 810], 100),
        }[kind]
    )
    text = table(header, values)
    assert readings(text)[0].error is not None
    assert only(text, content="intervals").intervals_ms.tolist() == values.tolist()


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


def test_samples_with_a_beat_in_them_are_not_offered_as_intervals():
    wave, _ = ecg(RR[:30], 100)
    question = readings(table("", np.round(700 + 200 * wave)))[0].error
    assert question.option == "rate_hz" and question.rivals
    assert all(rival.is_wave for rival in question.rivals)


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


def test_a_large_table_reads_as_a_small_one(monkeypatch):
    rows = np.r_[0:120, 100:200]
    text = table(
        "subject,time,rr", ["a"] * 220 + ["b"] * 220, *(np.tile(c[rows], 2) for c in (ENDS_S, RR))
    )
    monkeypatch.setattr("rhythm.readers.tables.load.lines._CHUNK_CHARACTERS", 50)
    found = [reading.session.recording for reading in readings(text)]
    assert [recording.intervals_ms.tolist() for recording in found] == [RR.tolist()] * 2


ROWS, NOISE = np.arange(3000), np.random.default_rng(0).normal(size=(3, 3000))
SENSORS = {
    "air pressure": table("", np.round(1013 + np.cumsum(NOISE[0]) / 20, 1)),
    "a still accelerometer": table("", np.round(0.98 + NOISE[0] / 100, 3)),
    "three axes": table("x,y,z", *np.round(NOISE * 25 + [[20], [-40], [1000]])),
    "a breathing belt": table(
        "", np.round(700 + 100 * np.sin(ROWS / 16 + np.cumsum(NOISE[0]) / 50) + 3 * NOISE[1])
    ),
    "intervals resampled at 4 Hz": table(
        "", np.interp(ROWS[:700] / 4, ENDS_S, RR + 9 * NOISE[0, :200])
    ),
    "1/1024 s beside a pulse": table("hr,rr", np.round(60_000 / RR), np.round(1.024 * RR)),
}


@pytest.mark.parametrize("name", SENSORS)
def test_a_plausible_median_is_no_evidence(name):
    assert isinstance(readings(SENSORS[name])[0].error, AmbiguousFileError)


@pytest.mark.parametrize(
    "remark", ["# paced breathing", "# 300 s in 5 min blocks", "After a run at high speed, seated"]
)
def test_a_remark_is_no_header(remark):
    assert only(remark.replace(",", "") + "\n" + table("", RR)).intervals_ms.tolist() == RR.tolist()


def test_bluetooth_ticks_named_in_the_header():
    assert only(table("rr_1024", RR)).intervals_ms == pytest.approx(RR / 1.024, abs=0.001)
