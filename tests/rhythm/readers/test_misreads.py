"""Inputs that each tempt a reader to one mistake, and their right readings."""

import json

import numpy as np
import pytest

from rhythm import ReadOptions
from rhythm.errors import AmbiguousFileError
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source
from tests.support import real

BIDS = "bids/sub-01/func/sub-01_task-rest_run-01_physio.tsv.gz"
# What the file cannot tell: it must ask, and offer this among its rivals.
RATES_HZ = {
    "r_peaks_500.csv": 500,
    "ecg_time_counts_samples.csv": 500,
    "bare_ecg_slow_offset.csv": 50,
    "arduino_ecg_one_row.txt": 100,
    "ecg.npy": 256,
}
REFUSALS = {
    "e4_EDA.csv": "skin conductance",
    "e4_HR.csv": "heart rate",
    "square_wave.edf": "No heartbeat",
    "embrace.avro": "Avro",
}
NOTES = {
    "rows_doubled.csv": "120 rows repeat",
    "rows_overlap.csv": "40 rows repeat",
    "newest_first.csv": "turned round",
    "rr_1024.csv": "1/1024 s",
}
INTERVAL_TABLES = [
    "dst_spring_offsets.csv",
    "excel_mm_ss.csv",
    "fit_beat_intervals.fit",
    "fit_dropout.fit",
    "fit_hr_messages.fit",
    "five_surrogates.txt",
    "hexoskin_RR_interval.csv",
    "kubios_report.txt",
    "month_gap.csv",
    "newest_first.csv",
    "overwrite_me.csv",
    "peaks.mat",
    "physiozoo_exponent_rate.txt",
    "r_peaks_500.csv",
    "rows_doubled.csv",
    "rows_overlap.csv",
    "rr_1024.csv",
    "rrs_and_rrsMs.csv",
    "several_rr_quoted.csv",
    "several_rr_ragged.csv",
    "several_rr_space.csv",
    "title_says_samples.txt",
    "two_exports.csv",
    "two_subjects.csv",
    "utc_z.csv",
]
WAVES = [
    "arduino_ecg_one_row.txt",
    "bare_ecg_slow_offset.csv",
    BIDS,
    "e4_BVP.csv",
    "ecg.npy",
    "ecg_hum.csv",
    "ecg_micros.csv",
    "ecg_offset.wav",
    "ecg_rat_360bpm.csv",
    "ecg_short_dropouts.csv",
    "ecg_time_counts_samples.csv",
    "ecg_uneven_seconds.csv",
    "opensignals_no_labels.txt",
    "ppg_240bpm.csv",
    "ppg_dicrotic.csv",
    "ppg_rate_in_header.txt",
    "pulse_52_per_s.csv",
    "pulse_rounded_seconds.csv",
    "pulsesensor_as_ecg.csv",
    "shimmer_units_row.csv",
]


def expected():
    return json.loads(real("misreads/expected.json")[0].read_text())


def recordings(name, folder="misreads"):
    source = Source.from_path(real(f"{folder}/{name}")[0])
    readings = read_all([source], ReadOptions())
    if name in RATES_HZ:
        question = readings[0].error
        assert isinstance(question, AmbiguousFileError)
        (answer,) = (r for r in question.rivals if r.answers.get("rate_hz") == RATES_HZ[name])
        assert answer.pulse_bpm == pytest.approx(60_000 / expected()[name]["mean_ms"], rel=0.03)
        readings = read_all([source], ReadOptions(**answer.answers))
    assert [reading.error for reading in readings] == [None] * len(readings)
    return [reading.session.recording for reading in readings]


def test_every_case_is_tested():
    # The folder of several BIDS files is tested with the other readings of many files.
    assert {*INTERVAL_TABLES, *WAVES, *REFUSALS, "bids_start_times"} == set(expected())


@pytest.mark.parametrize("name", INTERVAL_TABLES)
def test_intervals_are_read_exactly(name):
    right, found = expected()[name], recordings(name)
    assert len(found) == right.get("recordings", 1)
    for recording, own in zip(found, (right, right.get("second")), strict=False):
        assert len(recording) == own["intervals"]
        assert recording.intervals_ms.mean() == pytest.approx(own["mean_ms"], abs=0.1)
    first = found[0]
    assert first.after_gap.sum() == right.get("gaps", name == "month_gap.csv")
    assert NOTES.get(name, "") in " ".join(first.origin.notes)
    if "duration_s" in right:
        assert first.duration_s == pytest.approx(right["duration_s"], rel=0.003)
    if "first3_ms" in right:
        assert first.intervals_ms[:3].tolist() == right["first3_ms"]
    if "start_time" in right:
        assert first.start_time is None


@pytest.mark.parametrize("name", WAVES)
def test_waves_give_their_beats(name):
    right, (recording,) = expected()[name], recordings(name)
    intervals_ms, details = recording.intervals_ms[recording.valid], dict(recording.origin.details)
    # Each of five dropouts may cost two intervals; elsewhere only the beats at the ends may go.
    lost = 10 if name == "ecg_short_dropouts.csv" else 1
    assert right["intervals"] - lost <= len(intervals_ms) <= right["intervals"]
    assert intervals_ms.mean() == pytest.approx(right["mean_ms"], rel=0.005)
    assert np.ptp(intervals_ms) < 0.3 * right["mean_ms"]
    assert details["Content"] == ("ecg" if "ecg" in name and "as_ecg" not in name else "pulse")
    if "rate_hz" in right:
        assert details["Sampling rate"] == f"{right['rate_hz']} Hz"
    if "masked" in right:
        assert recording.valid.all()


@pytest.mark.parametrize("name", REFUSALS)
def test_what_holds_no_beats_is_named_and_refused(name):
    (reading,) = read_all([Source.from_path(real(f"misreads/{name}")[0])], ReadOptions())
    assert REFUSALS[name] in str(reading.error)
    assert str(reading.error).isprintable() and not isinstance(reading.error, AmbiguousFileError)


@pytest.mark.parametrize(
    ("name", "count", "mean_ms"),
    # The ECG in the .acq has 68 complexes, from 0.95 s to 61.2 s.
    [("biopac/*.acq", 67, 899), ("fit/*.fit", 7565, 647), (BIDS, 635, 961)],
)
def test_real_files_of_rarer_formats(name, count, mean_ms):
    (recording,) = recordings(name, "more_formats")
    assert len(recording) == pytest.approx(count, rel=0.015)
    assert recording.intervals_ms.mean() == pytest.approx(mean_ms, rel=0.015)
