"""EDF and BDF files as recorders write them, which is not always as the standard says."""

import gzip
import io
from datetime import date, time

import edfio
import numpy as np
import pytest

from rhythm import read
from rhythm.errors import ReadError
from rhythm.readers.waves import interleaved
from tests.rhythm.readers.examples import RR, opened
from tests.support import ecg

KINDS = {"EDF": (edfio.Edf, edfio.EdfSignal), "BDF": (edfio.Bdf, edfio.BdfSignal)}
HEADER_BYTES = 4 * 256
pytestmark = pytest.mark.parametrize("kind", KINDS)


def written(kind):
    whole, signal = KINDS[kind]
    wave = 1000 * np.resize(ecg(RR, 250)[0], 9000)
    signals = [
        signal(np.sin(np.arange(900) / 16), 25, label="Resp Bauch", physical_dimension="Ohm"),
        signal(wave, 250, label="ECG derivation", physical_dimension="uV"),
    ]
    buffer = io.BytesIO()
    whole(
        signals,
        patient=edfio.Patient(name="Muller"),
        recording=edfio.Recording(startdate=date(2024, 3, 9), equipment_code="Gerat"),
        starttime=time(23, 5, 7),
        annotations=[edfio.EdfAnnotation(3, 2, "Reveill"), edfio.EdfAnnotation(20, None, "Licht")],
    ).write(buffer)
    return buffer.getvalue()


def respelt(data, old, new):
    """`new` overwrites `old`, and the padding after it if it is longer."""
    at = data.index(old)
    return data[:at] + new + data[at + len(new) :]


def assert_same(found, expected):
    assert found.end_times_s.tolist() == expected.end_times_s.tolist()
    assert (found.start_date, found.start_time) == (date(2024, 3, 9), time(23, 5, 7))
    for one, other in zip(found.signals.values(), expected.signals.values(), strict=True):
        assert np.array_equal(one.values, other.values)


def units(recording):
    return {name: signal.unit for name, signal in recording.signals.items()}


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_letters_beyond_ascii_are_read(kind, encoding):
    data = plain = written(kind)
    for old, new in {
        b"Muller": "Müller",
        b"Gerat": "Gerät",
        b"ECG derivation": "ECG dérivation",
        b"Resp Bauch": "Resp Bauch à",
        b"uV  ": "µV",
        b"Reveill\x14": "Réveil\x14\0",
    }.items():
        data = respelt(data, old, new.encode(encoding))
    found = opened(data)
    assert units(found) == {"ECG dérivation": "µV", "Resp Bauch à": "Ohm"}
    assert [(e.time_s, e.label) for e in found.events] == [(3, "Réveil"), (20, "Licht")]
    assert_same(found, opened(plain))


@pytest.mark.parametrize("spaces", [b" ", b"  "])
def test_nul_bytes_stand_for_spaces(kind, spaces):
    plain = written(kind)
    header = plain[:HEADER_BYTES].replace(spaces, b"\0" * len(spaces))
    found, expected = opened(header + plain[HEADER_BYTES:]), opened(plain)
    assert units(found) == {"ECG derivation": "uV", "Resp Bauch": "Ohm"}
    assert (found.origin.format, found.events) == (kind, expected.events)
    assert_same(found, expected)


def test_stray_bytes_after_a_nul_are_no_part_of_a_field(kind):
    data = respelt(written(kind), b"ECG derivation", b"ECG\0\x07\xf3q\x01")
    data = respelt(data, b"250     ", b"250\x0017")
    assert units(opened(data)) == {"ECG": "uV", "Resp Bauch": "Ohm"}


@pytest.mark.parametrize("place", ["disk", "gzip", "unclosed"])
def test_samples_read_in_pieces_are_those_of_the_whole_file(kind, place, monkeypatch, tmp_path):
    monkeypatch.setattr(interleaved, "_BYTES_AT_ONCE", 4500)
    data = written(kind)
    whole = (edfio.read_bdf if kind == "BDF" else edfio.read_edf)(data)
    if place == "unclosed":
        data = data[:236] + b"-1      " + data[244:] + b"half a record"
    (path := tmp_path / "night").write_bytes(gzip.compress(data) if place == "gzip" else data)
    found = read(path).signals
    for signal in whole.signals:
        assert np.array_equal(found[signal.label].values, signal.data.astype(np.float32))


def test_a_file_cut_short_is_refused(kind):
    data = written(kind)
    with pytest.raises(ReadError, match=f"promises {len(data):,} bytes"):
        opened(data[:-1])


@pytest.mark.parametrize("length", [8, 100, 255, 256, 700, HEADER_BYTES])
def test_a_cut_header_is_called_a_damaged_edf_file(kind, length):
    with pytest.raises(ReadError, match="EDF file is damaged or cut short"):
        opened(written(kind)[:length])


def retimed(kind, onset, reserved=b"+D", extra=b""):
    """Each record starts at `onset(number)`, and the last holds `extra`."""
    whole, signal = KINDS[kind]
    buffer, room = io.BytesIO(), "x" * 60
    heart = signal(np.resize(ecg(RR, 250)[0], 9000), 250, label="ECG")
    whole([heart], annotations=[edfio.EdfAnnotation(0, None, room)]).write(buffer)
    data = buffer.getvalue()
    records = np.frombuffer(data, np.uint8, offset=3 * 256).reshape(36, -1).copy()
    notes = records[:, 250 * (3 if kind == "BDF" else 2) :]
    for number, row in enumerate(notes):
        text = f"+{onset(number)}\x14\x14\0".encode() + extra * (number == 35)
        row[:] = list(text.ljust(len(row), b"\0"))
    return data[:195] + reserved + data[197 : 3 * 256] + records.tobytes()


def test_a_hole_is_a_gap_and_annotations_keep_their_times(kind):
    plain = opened(retimed(kind, lambda n: n))
    note = b"+60.25\x151.5\x14up\x14\0"
    found = opened(
        retimed(kind, lambda n: 0.25 + n + 30.4 * (n >= 10) + 0.2 * (n >= 20), extra=note)
    )
    assert found.after_gap.sum() == 2
    assert found.end_s == pytest.approx(plain.end_s + 30.6, abs=0.002)
    assert [(e.time_s, e.label, e.duration_s) for e in found.events] == [(60, "up", 1.5)]
    assert found.start_time == time(microsecond=250_000)


@pytest.mark.parametrize(("reserved", "error_s"), [(b"+C", 4e-15), (b"+D", 0.01), (b"+C", 0.4)])
def test_rounded_onsets_are_no_holes(kind, reserved, error_s):
    found = opened(retimed(kind, lambda n: n + error_s * (n % 2), reserved))
    assert found.end_times_s.tolist() == opened(retimed(kind, lambda n: n)).end_times_s.tolist()


def test_records_out_of_order_are_refused(kind):
    with pytest.raises(ReadError, match="order of time"):
        opened(retimed(kind, lambda n: n % 20))


def test_what_edfio_would_warn_of_is_read(kind):
    data = respelt(written(kind), b"09.03.24", b"01.01.85")
    at = 256 + 3 * (16 + 80 + 8)
    data = data[:at] + b"1".ljust(8) * 6 + data[at + 48 :]  # physical ranges without width
    found = opened(data)
    assert found.start_date == date(2024, 3, 9) and len(found) == len(opened(written(kind)))


@pytest.mark.parametrize(
    ("recording", "day", "expected"),
    [
        (b"Startdate 02-AUG-1951 X", b"02.08.51", date(1951, 8, 2)),
        (b"Startdate X X", b"01.01.85", None),
        (b"ward 3", b"31.12.84", date(2084, 12, 31)),
        (b"ward 3", b" 1/ 2/85", date(1985, 2, 1)),
        (b"Startdate 02-MAI-2002", b"02.05.02", date(2002, 5, 2)),
        (b"ward 3", b"00.00.00", None),
    ],
)
def test_the_full_date_comes_before_the_short_one(kind, recording, day, expected):
    data = written(kind)
    found = opened(data[:88] + recording.ljust(80) + day + data[176:])
    assert (found.start_date, found.start_time) == (expected, time(23, 5, 7))
