import io
import zipfile
from datetime import time

import numpy as np
import pytest

from rhythm import Session
from rhythm.errors import AmbiguousFileError
from rhythm.export import rr_csv, rr_text
from rhythm.readers.session_file import session_bytes
from tests.rhythm.readers.examples import (
    INTERVAL_FILES,
    LABCHART,
    LINES,
    PRIVATE,
    RR,
    WAVE_FILES,
    health_export,
    health_record,
    opened,
    readings,
    rows,
    samples,
    zipped,
)
from tests.support import ragged, two_hearts


def assert_nothing_private(recording):
    with zipfile.ZipFile(io.BytesIO(session_bytes(Session(recording)))) as archive:
        saved = archive.read("heartdrum-session.json").decode()
    assert PRIVATE not in saved and "1961" not in saved


@pytest.mark.parametrize("name", INTERVAL_FILES)
def test_every_interval_format_gives_the_same_beats(name):
    data, kind = INTERVAL_FILES[name]
    recording = opened(data, name)
    assert recording.origin.format == kind
    assert recording.intervals_ms == pytest.approx(RR, abs=0.001)
    assert recording.joined[1:].all()
    assert_nothing_private(recording)


@pytest.mark.parametrize("name", WAVE_FILES)
def test_every_waveform_format_gives_the_same_beats(name):
    data, kind, breathes = WAVE_FILES[name]
    recording = opened(data, name)
    assert recording.origin.format == kind
    assert len(recording) >= len(RR) - 1
    assert recording.intervals_ms == pytest.approx(RR[: len(recording)], abs=1)
    assert (recording.breathing is not None) == breathes
    assert_nothing_private(recording)


@pytest.mark.parametrize("name", ["run.FIT", "book.xlsx", "watch.hrm", "suunto.json", "IBI.csv"])
def test_content_decides_and_not_the_name(name):
    assert opened(INTERVAL_FILES[name][0], "wrong.csv").origin.format == INTERVAL_FILES[name][1]


def test_a_spoilt_first_row_is_not_taken_for_the_header():
    recording = opened(rows("duration,offline\nabout 880,false\n", "{rr},false"))
    assert "line 2 reads 'about 880'" in " ".join(recording.origin.notes)


def test_the_clock_is_kept():
    assert opened(INTERVAL_FILES["watch.hrm"][0]).start_time == time(9, 5)


def test_a_health_export_is_a_list_of_recordings_never_joined():
    export = health_export(health_record(1) + health_record(2, skipped={10, 11}))
    first, second = (
        r.session.recording for r in readings({"export.zip": zipped({"a/导出.xml": export})})
    )
    assert first.intervals_ms == pytest.approx(RR, abs=10)
    assert np.flatnonzero(second.after_gap).tolist() == [10]
    assert str(second.start_date) == "2024-03-02"
    assert_nothing_private(first)


def test_labchart_blocks_are_separate_and_comments_become_events():
    commented = LABCHART.replace("\r\n1.005\t", "\t#* sits down\r\n1.005\t")
    first, second = (r.session.recording for r in readings({"lab.txt": commented + LABCHART}))
    assert [(e.time_s, e.label) for e in first.events] == [(1.0, "sits down")]
    assert len(first) == len(second) == len(RR)


def test_breathing_joins_from_a_second_file_and_a_bad_file_stops_nothing():
    belt = samples("time,respiration\n", "{t:.2f},{belt:.3f}", 25)
    good, bad = readings(
        {
            "all.zip": zipped(
                {"a-rr.txt": LINES, "a-belt.csv": belt, "b.txt": "", "__MACOSX/._a": "\0"}
            )
        }
    )
    assert good.session.recording.breathing.rate_hz == 25
    assert "empty" in str(bad.error)


@pytest.mark.parametrize(
    ("data", "asks", "answer"),
    [
        (samples("", "{uv:.0f}", 130), "rate_hz", {"rate_hz": 130}),
        (
            "\n".join(map(str, [77, *np.round(RR * 0.36).astype(int)])),
            "unit",
            {"unit": "samples", "rate_hz": 360},
        ),
        (two_hearts("a,b"), "column", {"column": "a"}),
    ],
    ids=["bare ECG", "sample counts", "two candidates"],
)
def test_an_ambiguous_file_asks_and_takes_the_answer(data, asks, answer):
    with pytest.raises(AmbiguousFileError) as raised:
        opened(data)
    assert raised.value.option == asks
    assert opened(data, **answer).intervals_ms[: len(RR)] == pytest.approx(RR, abs=1.4)


def test_plain_exports_open_again_with_their_masks_and_gaps():
    recording = ragged(1)
    (timed,), (plain,) = (readings({"x": write(recording)}) for write in (rr_csv, rr_text))
    assert (timed.session.recording.after_gap == recording.after_gap).all()
    for reading in (timed, plain):
        again = reading.session.recording
        assert (
            again.intervals_ms[again.mask != 1].tolist()
            == recording.intervals_ms[recording.valid].tolist()
        )
