import io
import struct
import zlib

import numpy as np
import pytest
import scipy.io

from rhythm import ReadOptions
from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers.formats.arrays import mat5
from rhythm.readers.formats.recognition import is_zipped_document
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source
from tests.rhythm.readers.examples import ENDS, RR, readings
from tests.rhythm.readers.lab_files import belt, mat, npy, npz, wave
from tests.support import real

ECG, BELT = wave(250), belt(250)
PEAKS = np.r_[0, np.cumsum(RR)] * 2 + 100  # at 2,000 Hz
TIMED = np.rec.fromarrays([ENDS, RR], names="time,rr")
LABELS = np.array(["Resp", "ECG"])

# Name: (content, whether it has breathing).
LAYOUTS = {
    "intervals": (npy(RR), False),
    "a row in seconds": (npy(RR[None] / 1000), False),
    "big-endian": (npy(RR.astype(">u2")), False),
    "columns": (npy(np.c_[ENDS, RR]), False),
    "rows": (npy(np.array([ENDS, RR])), False),
    "structured": (npy(TIMED), False),
    "durations": (npy(RR.astype("m8[ms]")), False),
    "channels": (npz({"rate_hz": 250, "ecg": ECG, "breathing": BELT, "marks": ENDS[:9]}), True),
    "own rates": (npz({"ecg": ECG, "ecg_fs": 250, "resp": belt(50), "resp_fs": 50}), True),
    "labelled": (npz({"data": [BELT, ECG], "ch_names": LABELS, "sfreq": 250.0}), True),
    "beside a pickle": (npz({"rr": RR, "about": np.array({"age": 9})}), False),
    "one heart twice": (npz({"rr": RR, "ecg": ECG, "fs": 250}), False),
    "level 4": (mat({"rr": RR * 1.0}, 4), False),
    "level 5": (mat({"x": RR[:, None], "note": "rest"}, 5), False),
    "struct": (mat({"rec": {"ecg": {"signal": ECG, "Fs": 250}, "age": 9}}), False),
    "peaks": (mat({"Data": PEAKS, "Fs": 2000, "Mammal": "dog"}), False),
    "physiozoo": (
        mat({"Data": RR * 2, "Fs": 2000, "Channels": [{"type": "interval", "unit": "index"}]}),
        False,
    ),
    "acqknowledge": (
        mat({"data": np.c_[BELT, ECG], "labels": LABELS, "isi": 4, "isi_units": "ms"}),
        True,
    ),
}


def opened(data, **options):
    (reading,) = read_all([Source.from_bytes("file", data)], ReadOptions(**options), cleaned=False)
    if reading.error:
        raise reading.error
    return reading.session.recording


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_beats(name):
    data, breathes = LAYOUTS[name]
    recording = opened(data)
    assert recording.intervals_ms == pytest.approx(RR, abs=1)
    assert (recording.breathing is not None) == breathes


def test_a_bare_wave_asks_for_its_rate():
    with pytest.raises(AmbiguousFileError) as raised:
        opened(npy(ECG))
    assert raised.value.option == "rate_hz"
    assert opened(npy(ECG), rate_hz=250).intervals_ms == pytest.approx(RR, abs=1)


def test_two_hearts_are_rivals_and_the_answer_chooses():
    data = mat({"rest": RR, "run": RR[:30] - 300})
    with pytest.raises(AmbiguousFileError, match="rest, run") as raised:
        opened(data)
    rest, run = (opened(data, **rival.answers) for rival in raised.value.rivals)
    assert rest.intervals_ms.tolist() == RR.tolist()
    assert run.intervals_ms.tolist() == (RR[:30] - 300).tolist()


@pytest.mark.parametrize(("wanted", "rate_hz"), [(None, 50), ("Other", 20), ("none", None)])
def test_breathing_of_another_length_is_chosen_by_its_name(wanted, rate_hz):
    data = npz({"rr": RR, "resp": belt(50), "resp_fs": 50, "other": belt(20), "other_fs": 20})
    breathing = opened(data, breathing_column=wanted).breathing
    assert (breathing and breathing.rate_hz) == rate_hz


def test_a_pickle_is_never_opened(tmp_path):
    class Touch:
        def __reduce__(self):
            return open, (str(tmp_path / "touched"), "w")

    with pytest.raises(ReadError, match="pickled"):
        opened(npy(np.array([Touch()])))
    assert not (tmp_path / "touched").exists()


def test_declared_sizes_are_checked_before_anything_is_allocated(monkeypatch):
    with pytest.raises(ReadError, match="fewer values than its header promises"):
        opened(npy(RR).replace(b"(40,), }" + b" " * 11, b"(4000000000000,), }"))
    monkeypatch.setattr(mat5, "MAX_WHOLE_BYTES", 10_000)
    packed = zlib.compress(bytes(10**6))
    with pytest.raises(ReadError, match="10,001 bytes or more when unpacked"):
        opened(mat({})[:128] + struct.pack("<II", 15, len(packed)) + packed)


def test_only_its_name_tells_an_npz_from_a_zipped_folder():
    data = npz({"p1": RR, "p2": RR + 50})
    assert is_zipped_document(Source.from_bytes("class.npz", data))
    assert [len(r.session.recording) for r in readings({"class.zip": data})] == [40, 40]


@pytest.mark.parametrize("version", [5, 7])
def test_variables_equal_those_that_scipy_reads(version):
    rng = np.random.default_rng(0)
    kinds = ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8")
    plain = {f"a_{k}": rng.uniform(0, 99, rng.integers(1, 5, 2)).astype(k) for k in kinds}
    cells = np.array([RR, "Größe"], object)
    data = mat({**plain, "s": {"inner": {"x": ENDS}, "c": cells}, "labels": LABELS}, version)
    ours, theirs = mat5.MatFile.decode(data).variables, scipy.io.loadmat(io.BytesIO(data))
    for name in plain:
        assert np.array_equal(ours[name], theirs[name]), name
    assert np.array_equal(ours["s.inner.x"], theirs["s"][0, 0]["inner"][0, 0]["x"])
    assert np.array_equal(ours["s.c{1}"], [RR])
    assert (ours["s.c{2}"].tolist(), ours["labels"].tolist()) == (["Größe"], ["Resp", "ECG"])


def test_a_mat_file_that_a_wfdb_header_lists_is_read_by_that_header():
    counts = (1000 * ECG).astype(np.int16)
    header = f"A1 1 250 {len(counts)}\nA1.mat 16+24 1000/mV 16 0 0 0 0 ECG\n"
    for reading in readings({"A1.hea": header, "A1.mat": mat({"val": counts}, 4)}):
        assert reading.session.recording.origin.format == "WFDB"
        assert reading.session.recording.intervals_ms == pytest.approx(RR, abs=1)


def test_published_arrays_open_with_their_breathing():
    for path in real("bidmc/*.npz")[:3]:
        recording = opened(path.read_bytes())
        assert recording.breathing is not None and recording.duration_s > 470, path


def test_an_array_from_python_2_is_read_without_a_warning():
    (reading,) = readings({"old.npy": npy(RR).replace(b"(40,), } ", b"(40L,), }")})
    assert reading.session.recording.intervals_ms.tolist() == RR.tolist()


def test_a_level_4_matrix_keeps_its_columns_and_their_names():
    table = {"data": np.c_[belt(250), wave(250)], "labels": ["Resp", "ECG "], "fs": 250, "z": 1j}
    (reading,) = readings({"old.mat": mat(table, 4)})
    recording = reading.session.recording
    assert recording.signals["ECG"].values.tolist() == wave(250).astype(np.float32).tolist()
