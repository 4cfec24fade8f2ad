import json

import numpy as np
import pytest
import wfdb
from sleepecg import detect_heartbeats

from rhythm import HeartdrumError, ReadOptions, read
from rhythm.errors import AmbiguousFileError
from rhythm.readers.formats.wfdb.annotations import decode
from tests.support import real

# What these two do not say about themselves.
ANSWERS = {
    "physionet": ReadOptions(unit="samples", rate_hz=360),
    "polar_h10_ecg_plain": ReadOptions(rate_hz=130),
}


def expected(kind):
    (listing,) = real("formats/expected.json")
    for name, entry in json.loads(listing.read_text()).items():
        if entry["reading"]["kind"] == kind:
            yield listing.parent / name, entry["reading"]


def opened(path):
    if path.parent.name in ANSWERS:
        with pytest.raises(AmbiguousFileError):
            read(path)
    return read(path, ANSWERS.get(path.parent.name, ReadOptions()))


def test_device_exports_give_the_listed_intervals():
    for path, reading in expected("rr"):
        recording = opened(path)
        assert len(recording) == reading["n_rr"], path
        assert recording.intervals_ms[:3] == pytest.approx(reading["first3_ms"], abs=0.002), path
        assert recording.intervals_ms.mean() == pytest.approx(reading["mean_ms"], abs=0.002), path
        if "n_gaps" in reading:
            assert recording.after_gap.sum() == reading["n_gaps"]
        if "clock_span_s" in reading:
            assert recording.duration_s == pytest.approx(reading["clock_span_s"], abs=6), path


def test_device_waveforms_give_the_listed_samples_and_a_pulse():
    for path, reading in expected("signal"):
        recording = opened(path)
        signal = next(iter(recording.signals.values()))
        assert (signal.rate_hz, len(signal.values)) == (reading["rate_hz"], reading["n_samples"])
        assert signal.values[:3] == pytest.approx(reading.get("first3") or reading["first3_raw"])
        assert 40 < recording.heart_rate_bpm < 130 and recording.coverage > 0.8, path


def test_look_alikes_are_refused_with_what_to_export():
    for path, _ in expected("no_rr"):
        with pytest.raises(HeartdrumError, match="Export the beat-to-beat"):
            read(path)


@pytest.mark.parametrize("pattern", ["meditation/*", "nights/sleeper*", "breathing/*-beats.csv"])
def test_published_series_keep_every_row(pattern):
    for path in real(pattern):
        rows = sum(line.strip()[:1].isdigit() for line in path.read_text().splitlines())
        assert rows - 1 <= len(read(path)) <= rows, path


@pytest.mark.parametrize(
    ("pattern", "breathes"),
    [("breathing/bio_*", True), ("breathing/bidmc*Signals.csv", True), ("ecg/*.edf", False)],
)
def test_published_waveforms_give_beats(pattern, breathes):
    recording = read(real(pattern)[0])
    ecg = next(signal for signal in recording.signals.values() if signal.kind == "ecg")
    assert len(recording) == pytest.approx(
        len(detect_heartbeats(ecg.values, ecg.rate_hz)), rel=0.02
    )
    assert (recording.breathing is not None) == breathes


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("*-0005-respiration.csv", "no heartbeat"),
        ("*-0005-breath-marks.csv", "Export"),
        ("*Breaths.csv", "breaths"),
    ],
)
def test_breathing_alone_is_not_taken_for_a_heart(pattern, message):
    with pytest.raises(HeartdrumError, match=message):
        read(real(f"breathing/{pattern}")[0])


def test_annotations_equal_those_that_wfdb_reads():
    for path in real("nights/*.ecg") + real("nights/*.atr") + real("ecg/*.atr"):
        theirs = wfdb.rdann(
            str(path.with_suffix("")), path.suffix[1:], return_label_elements=["label_store"]
        )
        samples, codes = decode(path.read_bytes())
        # wfdb leaves out the notes at sample 0 that describe the file.
        kept = (samples > 0) | (codes != 22)
        assert np.array_equal(samples[kept], theirs.sample), path
        assert np.array_equal(codes[kept], theirs.label_store), path


def test_a_day_of_annotations_has_its_clock():
    assert str(read(real("nights/16272.atr")[0]).start_time) == "10:45:00"
