import json
import pickle

import numpy as np
import pytest

from rhythm import read
from rhythm.errors import ReadError
from rhythm.readers.formats.recognition import read_file
from rhythm.readers.options import ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from tests.rhythm.readers.examples import RR, opened, readings, rows, samples, zipped
from tests.rhythm.readers.lab_files import acq, belt, kubios, wav, wave
from tests.support import ecg, real


@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
def test_a_wav_of_any_depth_with_an_offset_gives_the_beats(subtype):
    recording = opened(wav(0.3 + wave(256) / 2, 256, subtype))
    assert recording.intervals_ms == pytest.approx(RR, abs=1)


def test_an_ecg_on_one_side_of_a_sound_card_keeps_its_timing():
    heart, beats_s = ecg(RR[:12], 44_100)
    hiss = np.random.default_rng(0).normal(0, 0.1, len(heart))
    recording = opened(wav(np.c_[hiss, heart / 2], 44_100))
    assert recording.end_times_s == pytest.approx(beats_s[1:], abs=0.001)


def test_a_drum_is_no_heart():
    since_s = np.arange(8000 * 20) / 8000 % 0.6
    drum = 0.8 * np.sin(2 * np.pi * 60 * since_s) * np.exp(-since_s / 0.05)
    with pytest.raises(ReadError, match="recording of sound"):
        opened(wav(drum, 8000))


def test_a_wav_is_breathing_by_its_name_unless_that_names_a_heart_too():
    with pytest.raises(BreathingOnlyError):
        opened(wav(belt(128) / 2, 128), "respiration_thoracic.wav")
    assert len(opened(wav(wave(256) / 2, 256), "paced_breathing_ECG.wav")) == len(RR)


def test_a_compressed_wav_is_read():
    assert opened(wav(wave(256) / 2, 256, "ULAW")).intervals_ms == pytest.approx(RR, abs=1)


def test_a_wav_that_is_cut_short_says_so():
    assert "shorter than its header" in opened(wav(wave(256) / 2, 256)[:-3000]).origin.notes[0]


def test_acq_channels_keep_their_own_rates_and_markers_become_events():
    channels = {"RSP100C Resp": (20, belt(25)), "ECG100C": (2, wave(250))}
    recording = opened(acq(channels, 500, [(0, "Segment 1"), (6000, "stands up")]))
    assert recording.intervals_ms == pytest.approx(RR, abs=1)
    assert recording.breathing.rate_hz == 25
    assert [(event.time_s, event.label) for event in recording.events] == [(12, "stands up")]


def test_markers_of_a_trimmed_acq_file_lie_on_what_they_mark():
    recording = read(real("more_formats/biopac/*.acq")[0])
    skin = recording.signals["EDA - GSR100C"].between(0, 15)
    marked_s = next(event.time_s for event in recording.events if event.label == "EDA Peak")
    assert marked_s == pytest.approx(skin.times_s[skin.values.argmax()], abs=0.5)


@pytest.mark.parametrize("decimal", [".", ","])
@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_each_sample_of_a_kubios_report_is_a_recording(separator, decimal):
    series = [RR[:25], RR + 100]
    found = readings({"report.txt": kubios(series, separator, decimal)})
    for reading, intervals_ms in zip(found, series, strict=True):
        assert reading.session.recording.intervals_ms.tolist() == intervals_ms.tolist()
        assert not reading.session.recording.after_gap.any()


def test_a_kubios_report_without_beats_says_what_to_export():
    with pytest.raises(ReadError, match=r"results only.*with the RR data"):
        opened(kubios([]))


@pytest.mark.parametrize(
    "device", [{"sensor": ["ECG", "RESP"]}, {"channels": [1, 2]}, {"label": ["A1", "A2"]}]
)
def test_opensignals_needs_no_list_of_columns(device):
    described = json.dumps({"dev": {"sampling rate": 200, **device}})
    header = f"# OpenSignals Text File Format\n# {described}\n# EndOfHeader\n"
    recording = opened(samples(header, "{i}\t0\t{uv:.0f}\t{belt:.2f}\t", 200))
    assert recording.intervals_ms == pytest.approx(RR, abs=1)


@pytest.mark.parametrize("rate", ["2000", "2.000000e+03", "2E3", "2000,0"])
def test_physiozoo_takes_its_rate_in_any_spelling(rate):
    header = f"---\nMammal: dog\nFs: {rate}\nChannels:\n  - type: peak\n    unit: index\n---\n"
    peaks = "\n".join(map(str, 100 + 2 * np.r_[0, np.cumsum(RR)]))
    assert opened(header + peaks).intervals_ms.tolist() == RR.tolist()


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("sep=,\nEvent,Value,Timestamp\n", "InterBeatInterval,{rr},{at}\nHrvTarget,200,{at}"),
        ("timestamp;value;event\n", "{at};{rr};InterBeatInterval\n{at};200;HrvTarget"),
    ],
)
def test_other_events_of_an_edited_openhrv_log_are_no_beats(header, row):
    row = row.replace("{at}", "{at:%Y-%m-%dT%H:%M:%S.%f}")
    assert opened(rows(header, row)).intervals_ms.tolist() == RR.tolist()


@pytest.mark.parametrize("name", ["raw.bin", "holter.ecg"])
def test_raw_samples_are_not_taken_for_annotations(name):
    with pytest.raises(ReadError, match="not a format"):
        opened((1360 + 100 * wave(256)).astype("<i2").tobytes(), name)


UNREAD = {
    "Avro": b"Obj\x01\x04\x14avro.codec" + b"text " * 300,
    r"version 7\.3.*-v7": b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF\r\n\x1a\n",
    "HDF5": b"\x89HDF\r\n\x1a\n" + bytes(90),
    "emWave": b"SQLite format 3\0" + bytes(90),
    "Parquet": b"PAR1\x15\x04" + bytes(90),
    "PDF": b"%PDF-1.7\n1 0 obj\n" + b"800\n810\n" * 50,
    "picture": b"\xff\xd8\xff\xe0" + bytes(90),
    "7z": b"7z\xbc\xaf\x27\x1c" + bytes(90),
    "RAR": b"Rar!\x1a\x07" + bytes(90),
    "pickle": pickle.dumps(RR),
    "text document": zipped({"word/document.xml": "<a/>"}),
    "presentation": b"\xd0\xcf\x11\xe0" + "PowerPoint Document".encode("utf-16-le"),
    "TCX.*FIT": b'<?xml version="1.0"?><TrainingCenterDatabase/>',
    "GPX.*FIT": b'<?xml version="1.0"?><gpx version="1.1"/>',
    "LabChart": bytes(range(256)),
}


@pytest.mark.parametrize("kind", UNREAD)
def test_what_is_not_read_is_named(kind):
    name = "a.adicht" if kind == "LabChart" else "file"
    with pytest.raises(ReadError, match=kind) as raised:
        read_file(Source.from_bytes(name, UNREAD[kind]), ReadOptions())
    assert str(raised.value).isascii()
