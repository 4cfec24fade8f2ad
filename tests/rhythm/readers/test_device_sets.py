"""Empatica, BIDS and Hexoskin, whose recordings are several files."""

import json

import numpy as np
import pytest

from rhythm import HeartdrumError, read
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import sources_at
from rhythm.recording import Event
from tests.rhythm.readers.examples import opened, readings, zipped
from tests.rhythm.readers.sets import (
    E4_START,
    RR,
    bids_tree,
    e4_session,
    hexoskin_export,
    on_disk,
    physio,
)
from tests.support import ecg, real

E4, BIDS = e4_session(), bids_tree()


def test_an_e4_zip_is_one_recording_with_its_sensors_on_one_clock():
    recording = opened(zipped(E4), "session.zip")
    assert recording.intervals_ms.tolist() == np.delete(RR, 4).tolist()
    assert np.flatnonzero(recording.after_gap).tolist() == [4]
    assert {name: (s.kind, s.rate_hz, s.start_s) for name, s in recording.signals.items()} == {
        "BVP": ("pulse", 64, 0),
        "Skin conductance": ("other", 4, 0),
        "Skin temperature": ("other", 4, 0),
        "Heart rate": ("other", 1, 10),
        "Acceleration": ("other", 32, 0),
    }
    assert recording.signals["Acceleration"].values[:3].tolist() == [1, 1, 1.5]
    assert recording.events == (Event(12.25, "Tag 1"),)
    assert "from IBI.csv" in recording.origin.notes[0]


@pytest.mark.parametrize(
    ("changes", "options"),
    [
        ({"IBI.csv": ""}, {}),
        ({"IBI.csv": f"{E4_START}.000000, IBI\n", "tags.csv": "", "HR.csv": ""}, {}),
        ({}, {"content": "pulse"}),
    ],
)
def test_without_intervals_or_on_request_the_pulse_wave_gives_the_beats(changes, options):
    recording = opened(zipped(E4 | changes), "session.zip", **options)
    assert recording.intervals_ms == pytest.approx(RR, abs=8)
    assert "found in BVP.csv" in recording.origin.notes[0]
    assert "Skin temperature" in recording.signals


@pytest.mark.parametrize(
    ("sensor", "holds"),
    [("EDA", "conductance"), ("TEMP", "temperature"), ("HR", "heart rate"), ("ACC", "accel")],
)
def test_a_slow_sensor_is_refused_under_any_name(sensor, holds):
    with pytest.raises(HeartdrumError, match=f"{holds}.*IBI.csv or BVP.csv"):
        opened(E4[f"{sensor}.csv"], "rr.txt")


@pytest.mark.parametrize(
    "edits",
    [{}, {".": ",", "\n": "\r\n"}, {f"{E4_START}.000000": "2023-11-14 22:13:20"}],
    ids=["as exported", "decimal commas", "written start"],
)
def test_a_pulse_file_alone_has_its_rate_on_the_second_line(edits):
    text = E4["BVP.csv"]
    for old, new in edits.items():
        text = text.replace(old, new)
    recording = opened(text, "wrist.txt")
    assert recording.intervals_ms == pytest.approx(RR, abs=8)
    assert dict(recording.origin.details)["Start (UTC)"].startswith("2023-11-14 22:13:20")


def test_two_wristbands_that_start_together_stay_apart():
    files = e4_session("p1_{}.csv") | e4_session("p2_{}.csv") | {"p2_tags.csv": ""}
    found = {r.file: len(r.session.recording.events) for r in readings(files)}
    assert found == {"p1_IBI.csv": 1, "p2_IBI.csv": 0}


def test_each_hexoskin_export_is_one_recording_with_its_own_chests_breathing():
    files = hexoskin_export("a/") | hexoskin_export("b/") | hexoskin_export("c/")
    for name in ("b/RR_interval.csv", "c/respiration_thoracic.wav", "c/respiration_abdominal.wav"):
        del files[name]
    found = {r.file: r.session.recording for r in readings({"z": zipped(files)})}
    assert list(found) == ["z/a/RR_interval.csv", "z/b/ECG_I.wav", "z/c/RR_interval.csv"]
    *with_belts, without = found.values()
    assert without.breathing is None
    for recording in with_belts:
        assert np.ptp(recording.breathing.values) == pytest.approx(200, abs=2)


@pytest.mark.parametrize("way", ["folder", "zip", "dropped"])
def test_a_bids_tree_gives_a_recording_a_run_by_its_inherited_sidecars(tmp_path, way):
    if way == "folder":
        found = read_all(sources_at(on_disk(tmp_path, BIDS)))
    elif way == "zip":
        found = readings({"study.zip": zipped(BIDS)})
    else:
        found = readings({n.rpartition("/")[2]: d for n, d in BIDS.items() if "code/" not in n})
    assert [reading.error for reading in found] == [None, None]
    for reading, rate in zip(found, ("200 Hz", "250 Hz"), strict=True):
        recording = reading.session.recording
        assert reading.file.endswith("recording-heart_physio.tsv")
        assert dict(recording.origin.details)["Sampling rate"] == rate
        assert recording.intervals_ms == pytest.approx(RR, abs=1)
        assert (recording.breathing.start_s, recording.breathing.rate_hz) == (3, 10)


def test_a_file_finds_its_sidecars_from_inside_its_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(on_disk(tmp_path, BIDS) / "sub-2/ses-a/func")
    recording = read("sub-2_ses-a_task-rest_run-1_recording-heart_physio.tsv.gz")
    assert recording.intervals_ms == pytest.approx(RR, abs=1)


def test_start_time_puts_the_breathing_7_s_after_the_pulse_wave():
    recording = read(*real("misreads/bids_start_times"))
    assert recording.breathing.start_s - recording.signals["cardiac"].start_s == pytest.approx(
        7, abs=0.02
    )


@pytest.mark.parametrize(
    ("sidecar", "said"),
    [
        (None, "sidecar is missing.*sub-1_task-a_physio.json"),
        ("{", "sidecar, task-a_physio.json, is damaged"),
        ("[]", "is damaged"),
        (json.dumps({"Columns": ["ecg"]}), "gives no SamplingFrequency"),
        (json.dumps({"SamplingFrequency": "fast"}), "SamplingFrequency.*must be a number"),
        (json.dumps({"SamplingFrequency": 200, "Columns": ["a", "b"]}), "names 2 columns"),
    ],
)
def test_what_is_wrong_with_a_sidecar_is_named(sidecar, said):
    files = {"sub-1_task-a_physio.tsv.gz": physio(ecg(RR, 200)[0]), "sub-2_physio.json": "{}"}
    with pytest.raises(HeartdrumError, match=said):
        opened(zipped(files | ({"task-a_physio.json": sidecar} if sidecar else {})))
