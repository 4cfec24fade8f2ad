"""Each reader itself blames a damaged file, so that any other failure is known to be ours."""

import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
from fitdecode.utils import compute_crc

from rhythm import ReadOptions, Session
from rhythm.errors import HeartdrumError, ReadError
from rhythm.readers.damage import parsing
from rhythm.readers.formats.recognition import read_file
from rhythm.readers.session_file import load_session, session_bytes
from rhythm.readers.source import Source
from tests.rhythm.readers import fit_files
from tests.rhythm.readers.examples import ENDS, INTERVAL_FILES, RR, WAVE_FILES, opened, zipped
from tests.rhythm.readers.lab_files import acq, belt, kubios, mat, npy, npz, wav, wave
from tests.support import ragged

KINDS = (fit_files.hrv, fit_files.beat_intervals, fit_files.raw_bbi)
FILES = {
    "all.fit": fit_files.fit_file(
        fit_files.stored(ENDS) + fit_files.activity(RR[:12], kinds=KINDS)[0]
    ),
    "ecg.wav": wav(wave(128) / 2, 128),
    "rr.npy": npy(RR),
    "rr.npz": npz({"rr": RR, "fs": 250, "names": ["a", "b"]}),
    "4.mat": mat({"rr": RR * 1.0, "note": "rest"}, 4),
    "5.mat": mat({"s": {"Fs": 250, "note": "rest", "rr": RR}}, 5),
    "7.mat": mat({"Data": np.cumsum(RR), "Fs": 1000}),
    "lab.acq": acq({"ECG": (1, wave(125)), "Resp": (5, belt(25))}, 125, [(9, "go")]),
    "report.txt": kubios([RR]).encode(),
    "night.edf": WAVE_FILES["night.edf"][0],
    "book.xlsx": INTERVAL_FILES["book.xlsx"][0],
    "saved.heartdrum": session_bytes(Session(ragged(0, 40))),
}
INSERTS = (b"\n", b"-", b"e99", b",", b'"', b"0", b"nan", b"[", b"\xff\xff\xff\x7f", b"\0\0\0\0")


def mutated(data, rng):
    """With a few bytes changed, also under a checksum or inside a zip."""
    if data.startswith(b"PK") and rng.random() < 0.7:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        hit = rng.choice(list(members))
        return zipped(members | {hit: mutated(members[hit], rng)})
    is_fit = data[8:12] == b".FIT"
    for _ in range(rng.integers(1, 4)):
        at = int(rng.random() ** 3 * len(data))  # headers are hit most
        added = INSERTS[rng.integers(len(INSERTS))] if rng.random() < 0.5 else rng.bytes(1)
        removed = len(added) if is_fit or rng.random() < 0.6 else rng.choice([0, 3, 40, len(data)])
        data = data[:at] + added + data[at + removed :]
    return data[:-2] + compute_crc(data[:-2]).to_bytes(2, "little") if is_fit else data


def outcome(name, data):
    """The message about a file, or "" if it is read. Any other exception escapes."""
    source = Source.from_bytes(name, data)
    try:
        load_session(source) if name.endswith(".heartdrum") else read_file(source, ReadOptions())
    except HeartdrumError as error:
        return str(error)
    return ""


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_is_read_or_refused_in_plain_words(name):
    assert outcome(name, FILES[name]) == ""
    rng = np.random.default_rng(0)
    for _ in range(25):
        message = outcome(name, mutated(FILES[name], rng))
        assert message.isprintable() and "Error" not in message and "\\x" not in message


@pytest.mark.parametrize("name", ["all.fit", "rr.npy", "4.mat", "5.mat", "7.mat", "lab.acq"])
def test_a_file_that_is_cut_short_is_called_so(name):
    assert "cut short" in outcome(name, FILES[name][: len(FILES[name]) * 3 // 4])


@pytest.mark.parametrize(
    "change", [{"signals": 3}, {"selection_s": [9, 1]}, {"origin": {}}, {"start_time": "noon"}]
)
def test_a_session_with_wrong_values_is_called_damaged(change):
    with zipfile.ZipFile(io.BytesIO(FILES["saved.heartdrum"])) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["heartdrum-session.json"]) | change
    data = zipped(members | {"heartdrum-session.json": json.dumps(manifest)})
    assert "session is damaged" in outcome("saved.heartdrum", data)


def test_a_stray_cell_in_the_far_corner_does_not_exhaust_memory():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = 800, 1
    book.save(buffer)
    with pytest.raises(ReadError, match="column XFD and row 1,048,576"):
        opened(buffer.getvalue())


def test_a_fault_of_the_machine_is_not_blamed_on_the_file():
    with pytest.raises(PermissionError), parsing("EDF file"):
        raise PermissionError(13, "Permission denied")
