import struct
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import pyxdf

from rhythm.errors import ReadError
from tests.rhythm.readers.examples import ENDS, RR, opened
from tests.rhythm.readers.lab_files import belt, wave
from tests.rhythm.readers.test_damage import mutated, outcome


def chunk(tag, content):
    return struct.pack("<BIH", 4, len(content) + 2, tag) + content


def stream(name, kind, rate_hz, times_s, rows, labels=(), clock_s=5000.0):
    """Each stream has a clock of its own, which is `clock_s` ahead of the recorder's."""
    is_text = isinstance(rows[0], str)
    listed = "".join(f"<channel><label>{label}</label></channel>" for label in labels)
    header = (
        f"<info><name>{name}</name><type>{kind}</type><nominal_srate>{rate_hz}</nominal_srate>"
        f"<channel_count>{len(labels) or 1}</channel_count><channel_format>"
        f"{'string' if is_text else 'float32'}</channel_format>"
        f"<desc>{listed and f'<channels>{listed}</channels>'}</desc></info>"
    )
    samples = [
        struct.pack("<Bd", 8, 70 + time_s + clock_s)
        + (bytes([1, len(row)]) + row.encode() if is_text else np.float32(row).tobytes())
        for time_s, row in zip(times_s, rows, strict=True)
    ]
    packets = [samples[at : at + 200] for at in range(0, len(samples), 200)]
    return [
        (2, header.encode()),
        *((4, struct.pack("<dd", at + clock_s, -clock_s)) for at in (70, 90, 110)),
        *((3, bytes([1, len(packet)]) + b"".join(packet)) for packet in packets),
    ]


def xdf(*streams):
    chunks = [
        chunk(tag, struct.pack("<I", number) + content)
        for number, parts in enumerate(streams, 1)
        for tag, content in parts
    ]
    return b"XDF:" + chunk(1, b"<info><version>1.0</version></info>") + b"".join(chunks)


TIMES_S = np.arange(len(wave(130))) / 130
JITTER_S = np.r_[0, np.random.default_rng(0).normal(0, 0.002, len(TIMES_S) - 1)]
ECG = stream("Polar H10", "ECG", 130, TIMES_S + JITTER_S, wave(130))
BELT = stream("Belt", "Respiration", 26, TIMES_S[130::5], belt(130)[130::5], clock_s=20.0)
MARKERS = stream("Task", "Markers", 0, [3.0, 20.0], ["rest", "sums"], clock_s=0.0)
BEATS = stream("Strap", "HR", 0, 1 + ENDS, np.c_[60_000 // RR, RR], ["HR", "RR"])


def test_streams_share_one_clock():
    recording = opened(xdf(MARKERS, BELT, ECG, BEATS))
    assert recording.end_times_s == pytest.approx(1 + ENDS, abs=0.003)
    assert [event.label for event in recording.events] == ["rest", "sums"]
    assert [event.time_s for event in recording.events] == pytest.approx([3, 20], abs=0.003)
    breathing = recording.breathing
    assert breathing.values == pytest.approx(np.sin(1.6 * breathing.times_s), abs=0.01)


def test_a_break_in_a_stream_is_a_gap():
    kept = (TIMES_S < 12) | (TIMES_S > 14)
    recording = opened(xdf(stream("Amp", "EEG", 130, TIMES_S[kept], wave(130)[kept], ["EKG"])))
    assert recording.after_gap.sum() == 1
    assert recording.end_s == pytest.approx(1 + ENDS[-1], abs=0.005)


@pytest.mark.parametrize(
    ("streams", "options"),
    [
        ((BEATS,), {}),
        ((stream("RR", "", 1, 1 + ENDS, RR / 1000),), {}),
        ((ECG, BEATS), {"column": "RR"}),
        ((ECG, BEATS), {"content": "intervals"}),
    ],
)
def test_a_stream_of_intervals_is_read_on_the_files_clock(streams, options):
    first = stream("Task", "Markers", 0, [0.0, 20.0], ["go", "sums"])
    recording = opened(xdf(first, BELT, *streams), **options)
    assert recording.intervals_ms == pytest.approx(RR, abs=0.001)
    assert recording.end_times_s == pytest.approx(1 + ENDS, abs=0.003)
    assert recording.events[1].time_s == pytest.approx(20, abs=0.003)
    assert recording.breathing.start_s == pytest.approx(1, abs=0.003)


def test_only_a_file_that_is_cut_short_says_so():
    whole, cut = (" ".join(opened(xdf(ECG)[:end]).origin.notes) for end in (None, -5000))
    assert "cut short" in cut and "cut short" not in whole


def test_entities_are_refused():
    with pytest.raises(ReadError, match="entities"):
        opened(b"XDF:" + chunk(1, b'<!DOCTYPE a [<!ENTITY b "c">]><info>&b;</info>'))


def test_a_damaged_file_is_read_or_refused_in_plain_words():
    data, rng = xdf(MARKERS, BEATS), np.random.default_rng(0)
    for _ in range(60):
        assert "Error" not in outcome("a.xdf", mutated(data, rng))


def test_pyxdf_which_has_one_buffer_for_all_is_never_in_two_threads_at_once(monkeypatch):
    load, inside, company = pyxdf.load_xdf, [], []

    def watched(*arguments, **options):
        inside.append(None)
        time.sleep(0.02)
        company.append(len(inside))
        inside.pop()
        return load(*arguments, **options)

    monkeypatch.setattr(pyxdf, "load_xdf", watched)
    with ThreadPoolExecutor(4) as threads:
        found = list(threads.map(opened, [xdf(BEATS)] * 4))
    assert company == [1] * 4 and {len(recording) for recording in found} == {len(RR)}
