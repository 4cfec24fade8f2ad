"""WFDB signal files, held equal to what the wfdb package reads."""

import tracemalloc
from dataclasses import replace
from datetime import date, time

import numpy as np
import pytest
import soundfile
import wfdb

from rhythm import HeartdrumError, ReadOptions, physionet, read
from rhythm.readers.formats.wfdb import samples as wfdb_samples
from rhythm.readers.formats.wfdb.channels import channels_of
from rhythm.readers.formats.wfdb.header import Header, is_header
from rhythm.readers.many.companions import read_by_way_of
from rhythm.readers.source import Source
from rhythm.readers.waves import interleaved
from tests.rhythm.readers.examples import readings, zipped
from tests.support import ecg, intervals, real

BITS = {8: 8, 16: 16, 24: 24, 32: 32, 61: 16, 80: 8, 160: 16, 212: 12, 310: 10, 311: 10}
FLAC = {508: "PCM_S8", 516: "PCM_16", 524: "PCM_24"}


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(wfdb_samples, "_FLAC_SAMPLES_AT_ONCE", 50)
    monkeypatch.setattr(interleaved, "_BYTES_AT_ONCE", 50)


def ours(path):
    return channels_of(Header(Source.from_path(path)))


def assert_equal_to_wfdb(path):
    theirs = wfdb.rdrecord(str(path.with_suffix("")), smooth_frames=False)
    channels = ours(path)
    assert [c.name for c in channels] == theirs.sig_name
    assert [c.unit for c in channels] == theirs.units
    assert [c.rate_hz for c in channels] == [theirs.fs * n for n in theirs.samps_per_frame]
    for channel, expected in zip(channels, theirs.e_p_signal, strict=True):
        np.testing.assert_array_equal(channel.load(), expected.astype(np.float32), strict=True)


def noise(fmt, samples):
    """Random bytes are valid in every packing, but for the two spare bits of 311."""
    size = {212: -(-samples * 3 // 2), 310: -(-samples // 3) * 4, 311: -(-samples // 3) * 4}
    data = np.frombuffer(
        np.random.default_rng(fmt).bytes(size.get(fmt, samples * BITS[fmt] // 8)), np.uint8
    ).copy()
    if fmt == 311:
        data[3::4] &= 0x3F
    return data.tobytes()


def record(folder, header, name="r", **files):
    for stem, data in files.items():
        (folder / f"{stem}.dat").write_bytes(data)
    (path := folder / f"{name}.hea").write_text(header, "utf-8")
    return path


def heart(count=60):
    return np.round(ecg(intervals(count), 360)[0] * 200).astype("<i2")


def test_real_records_equal_those_that_wfdb_reads():
    for path in real("ecg/*.hea"):
        assert_equal_to_wfdb(path)


@pytest.mark.parametrize("frames", [99, 100, 101])
@pytest.mark.parametrize("fmt", BITS)
def test_every_packing_with_offset_frames_gain_and_baseline(tmp_path, small_blocks, fmt, frames):
    header = (
        f"r 4 125 {frames}\n"
        f"a.dat {fmt}+7 12.5(-3)/uV 12 5 9 0 0 first lead\n"
        f"a.dat {fmt}x3+7 0 12 5 -4 0 0 second\n"
        f"a.dat {fmt}+7 -80/mmHg 12 0 0 0 0 third\n"
        "b.dat 16x2 1/% 16 0 0 0 0 apart\n"
    )
    a = b"prelude" + noise(fmt, 5 * frames)
    assert_equal_to_wfdb(record(tmp_path, header, a=a, b=noise(16, 2 * frames)))


@pytest.mark.parametrize("fmt", [16, 24, 32, 80, 212, 508, 516, 524])
def test_what_wfdb_writes_comes_back_with_its_extremes_and_holes(tmp_path, small_blocks, fmt):
    top = 2 ** (BITS.get(fmt, fmt - 500) - 1)
    counts = np.random.default_rng(0).integers(-top + 1, top, (101, 3))
    counts[:3] = np.c_[[-top, -top + 1, top - 1]]
    each = {"fmt": [str(fmt)] * 3, "adc_gain": [2.0] * 3, "baseline": [1] * 3}
    wfdb.wrsamp("r", 360, ["mV"] * 3, list("abc"), d_signal=counts, write_dir=tmp_path, **each)
    assert_equal_to_wfdb(tmp_path / "r.hea")
    expected = np.r_[np.nan, (counts[1:, 2] - 1) / 2].astype(np.float32)
    np.testing.assert_array_equal(ours(tmp_path / "r.hea")[2].load(), expected)


@pytest.mark.parametrize(
    ("fmt", "lowest"),
    [(61, b"\x80\0"), (160, b"\0\0"), (310, b"\0\x04"), (311, b"\0\x02")],
)
def test_the_lowest_number_is_a_missing_sample(tmp_path, fmt, lowest):
    path = record(tmp_path, f"r 1 360 1\nr.dat {fmt}\n", r=lowest)
    assert np.isnan(ours(path)[0].load()).tolist() == [True]


@pytest.mark.parametrize("fmt", FLAC)
def test_flac_with_an_offset_and_several_samples_a_frame(tmp_path, small_blocks, fmt):
    counts = np.random.default_rng(0).integers(-(2**31), 2**31, (205, 2), np.int32)
    soundfile.write(tmp_path / "r.dat", counts, 96_000, FLAC[fmt], format="FLAC")
    lines = "".join(f"r.dat {fmt}x2+5 3(2) 8 0 0 0 0 {name}\n" for name in "ab")
    assert_equal_to_wfdb(record(tmp_path, f"r 2 250 100\n{lines}"))
    assert len(ours(record(tmp_path, f"r 2 250\n{lines}"))[1].load()) == 200
    with pytest.raises(HeartdrumError, match="lacks some of the 101 samples"):
        ours(record(tmp_path, f"r 2 250 101\n{lines}"))[0].load()
    with pytest.raises(HeartdrumError, match="does not hold what its header lists"):
        ours(record(tmp_path, f"r 1 250 100\nr.dat {fmt}\n"))[0].load()


@pytest.mark.parametrize("skew", [1, 31])
@pytest.mark.parametrize("fmt", [16, 212])
def test_a_skewed_signal_is_moved_back(tmp_path, small_blocks, fmt, skew):
    header = f"r 2 250 100\nr.dat {fmt} 1 12 0 0 0 0 a\nr.dat {fmt}:{skew} 1 12 0 0 0 0 b\n"
    assert_equal_to_wfdb(record(tmp_path, header, r=noise(fmt, 200)))


def test_skew_counts_frames(tmp_path):
    path = record(tmp_path, "r 1 250 3\nr.dat 80x2:1 1\n", r=bytes(range(128, 134)))
    np.testing.assert_array_equal(ours(path)[0].load(), [2, 3, 4, 5, np.nan, np.nan])


@pytest.mark.parametrize("fmt", BITS)
def test_a_header_without_a_length_takes_the_files(tmp_path, fmt):
    header = f"r 2\nr.dat {fmt}+3 0 12 0 0 0 0 a\nr.dat {fmt}+3 0 12 0 0 0 0 b\n"
    assert_equal_to_wfdb(record(tmp_path, header, r=b"abc" + noise(fmt, 60)))


@pytest.mark.parametrize(
    "header",
    [
        "r\t1\t360\t{n}\t10:45:00\t25/04/1989\nr.dat\t16\t200/mV\t12\t0\t0\t0\t0\tECG\n",
        "r 1 3.6e2 {n} 10:45:00 25/04/1989\nr.dat 16 2E+02/mV 12 0 0 0 0 ECG\n",
        "r 1 3600E-1/1e3(5) {n:e} 10:45:00.5 25/4/1989\nr.dat 16 .2e3(0e0) 12 7 0 0 0 ECG\n",
        "\ufeff# Zoë\r\n\r\n r  1  360.  {n} 10:45:0 25/04/1989 \r\nr.dat 16 200 ECG\r\n\x1a",
    ],
)
@pytest.mark.parametrize("suffix", ["hea", "txt"])
def test_spellings_of_one_header(tmp_path, header, suffix):
    counts = heart()
    path = record(tmp_path, header.format(n=len(counts)), r=counts.tobytes())
    recording = read(path.rename(path.with_suffix(f".{suffix}")))
    assert recording.intervals_ms == pytest.approx(intervals(60), abs=1)
    assert (recording.start_time, recording.start_date) == (time(10, 45), date(1989, 4, 25))
    signal = recording.signals["ECG"]
    assert (signal.rate_hz, signal.unit) == (360, "mV")
    np.testing.assert_array_equal(signal.values, (counts / 200).astype(np.float32))


@pytest.mark.parametrize("clock", ["7", "31:51", "0:0:0", "23:05:09 01/02/2003"])
def test_the_start_is_that_of_wfdb(tmp_path, clock):
    path = record(tmp_path, f"r 1 360 10 {clock}\nr.dat 16\n")
    header, theirs = Header(Source.from_path(path)), wfdb.rdheader(str(tmp_path / "r"))
    assert (header.start_time, header.start_date) == (theirs.base_time, theirs.base_date)


@pytest.mark.parametrize("rows", ["12\t800\n13\t810\n", "12/3\t800\n12/3\t810\n"])
def test_a_table_is_no_header(rows):
    assert not is_header(Source.from_bytes("rr.txt", rows.encode()))


def segment(folder, name, fmt, gain, frames, *signals):
    lines = [f"{name}.dat {fmt} {gain}/mV 12 0 0 0 0 {signal}\n" for signal in signals]
    header = f"{name} {len(signals)} 125 {frames}\n{''.join(lines)}"
    record(folder, header, name, **{name: noise(fmt, frames * len(signals))})


def test_segments_with_a_fixed_layout(tmp_path):
    segment(tmp_path, "s1", 16, 10, 40, "II", "RESP")
    segment(tmp_path, "s2", 212, 70, 33, "II", "RESP")
    assert_equal_to_wfdb(record(tmp_path, "r/3 2 125 113\ns1 40\ns2 33\ns1 40\n"))


def test_segments_whose_signals_come_and_go(tmp_path):
    lines = "".join(f"~ 0 1/mV 12 0 0 0 0 {name}\n" for name in ("II", "V", "RESP"))
    layout = record(tmp_path, f"r_layout 3 125 0\n{lines}", "r_layout")
    segment(tmp_path, "s1", 16, 10, 40, "RESP", "II")
    segment(tmp_path, "s2", 80, 70, 33, "II", "V")
    path = record(tmp_path, "r/4 3 125 93\nr_layout 0\ns1 40\n~ 20\ns2 33\n")
    assert_equal_to_wfdb(path)
    protected = {source.basename for source in read_by_way_of(Source.from_path(path))}
    assert protected == {file.name for file in tmp_path.iterdir()}
    with pytest.raises(HeartdrumError, match="Open the header that lists the segments"):
        read(layout)
    (tmp_path / "s2.dat").unlink()
    with pytest.raises(HeartdrumError, match=r"Add s2\.dat\.$"):
        read(path)


def test_a_pause_between_segments_is_a_gap(tmp_path):
    counts = heart()
    n = len(counts)
    record(tmp_path, f"s 1 360 {n}\ns.dat 16 200 12 0 0 0 0 ECG\n", "s", s=counts.tobytes())
    lines = "".join(f"~ 0 1 12 0 0 0 0 {name}\n" for name in ("ECG never on", "ECG", "RESP"))
    record(tmp_path, f"layout 3 360 0\n{lines}", "layout")
    recording = read(record(tmp_path, f"r/4 3 360\nlayout 0\ns {n}\n~ 7200\ns {n}\n"))
    assert recording.intervals_ms == pytest.approx(np.tile(intervals(60), 2), abs=1)
    assert recording.end_times_s[60] - recording.end_times_s[0] == pytest.approx(n / 360 + 20)


@pytest.mark.parametrize("fmt", ["212", "516"])
def test_a_record_in_a_zip(tmp_path, fmt):
    wave = ecg(intervals(60), 360)[0][:, None]
    wfdb.wrsamp("r", 360, ["mV"], ["ECG"], wave, fmt=[fmt], write_dir=tmp_path)
    (reading,) = readings({"r.zip": zipped({f.name: f.read_bytes() for f in tmp_path.iterdir()})})
    assert reading.session.recording.intervals_ms == pytest.approx(intervals(60), abs=1)
    assert read(tmp_path / "r.dat").intervals_ms == pytest.approx(intervals(60), abs=1)


def test_a_record_in_segments_is_one_recording_among_its_files():
    signal = "16 200 12 0 0 0 0 ECG"
    (reading,) = readings(
        {
            "r.hea": f"r/2 1 360\nlayout 0\ns {len(heart())}\n",
            "layout.hea": f"layout 1 360 0\n~ {signal}\n",
            "s.hea": f"s 1 360\nlead.dat {signal}\n",
            "lead.dat": heart().tobytes(),
        }
    )
    assert reading.session.recording.intervals_ms == pytest.approx(intervals(60), abs=1)


def test_a_given_rate_overrules_the_headers(tmp_path):
    path = record(tmp_path, "r 1 100\nr.dat 16x2\n", r=heart().tobytes())
    assert read(path, ReadOptions(rate_hz=180)).intervals_ms == pytest.approx(intervals(60), abs=1)


def test_one_channel_of_many_costs_only_its_own_memory(tmp_path):
    path = record(tmp_path, "r 32 250\n" + "r.dat 212\n" * 32, r=bytes(24_000_000))
    channel = ours(path)[5]
    tracemalloc.start()
    values = channel.load()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert values.nbytes == 2_000_000 and peak < 12_000_000


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("r 1 360 501\nr.dat 16", "r.dat lacks some of the 501 samples"),
        ("r 1 360\nr.dat 16+5000", "holds no samples"),
        ("r 2 360 100\nr.dat 16", "promises 2 signals and lists 1"),
        ("r 1 360,5 100\nr.dat 16", "'360,5' is not a number"),
        ("r 1 0 100\nr.dat 16", "sampling rate of 0 Hz"),
        ("r 1 360 1e99\nr.dat 16", "over a trillion samples"),
        ("r 1 360 -5\nr.dat 16", "length of -5 samples"),
        ("r 1 360 100\nr.dat 16x99999999", "the limit is"),
        ("r 1 360 100\nr.dat 16 200,5/mV", "'r.dat 16 200,5/mV' makes no sense"),
        ("r 1 360 100\nr.dat 16 1e999", "'1e999' is not a number"),
        ("r 1 360 100\nr.dat 17", "format 17"),
        ("r 1 360 100\nr.dat 516", "not the FLAC file"),
        ("r 1 360 100\n../r.dat 16", r"Add \.\./r\.dat"),
        ("r/1 1 360 100\ns 100", "sampling rate differs between its segments"),
        ("r/2 1 125 100\ns 50\nt 50", "sampling rate of signal 1 differs"),
        ("r/5 1 360\na 1\nb 1\nc 1\nd 1\ne 1", "Add a.hea and b.hea and c.hea and 2 more files"),
    ],
)
def test_a_bad_record_is_refused_with_its_cause(tmp_path, header, message):
    record(tmp_path, "s 1 125\nr.dat 16", "s")
    record(tmp_path, "t 1 125\nr.dat 16x2", "t")
    with pytest.raises(HeartdrumError, match=message):
        read(record(tmp_path, header, r=noise(16, 500)))


def test_a_file_that_shrinks_while_it_is_read_is_refused():
    short = replace(Source.from_bytes("r.dat", bytes(100)), size=200)
    header = replace(Source.from_bytes("r.hea", b"r 1\nr.dat 16"), nearby=lambda *_: short)
    with pytest.raises(HeartdrumError, match="lacks some of the 100 samples"):
        channels_of(Header(header))[0].load()


def test_physionets_address_is_the_one_that_wfdb_knows():
    assert physionet.ADDRESS == wfdb.io.download.PN_INDEX_URL
