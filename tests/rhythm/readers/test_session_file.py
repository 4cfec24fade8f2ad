import io
import zipfile
from dataclasses import replace
from datetime import date, time

import numpy as np
import pytest

from rhythm import HeartdrumError, Recording, Session, Signal, save_session
from rhythm.files import replacing
from rhythm.readers.session_file import session_bytes
from rhythm.recording import Event, Origin
from tests.rhythm.readers.examples import readings, zipped
from tests.support import ROOT

# All that each format version can hold. The files in tests/saved have exactly this; never
# rewrite them.
VERSION_1 = Session(
    Recording(
        800.0 + np.arange(12) * 1.5,
        np.arange(1, 13) * 0.81 + 5 * (np.arange(12) > 9),
        np.arange(12, dtype=np.uint8) % 9,
        {"Belt ü": Signal([0.5, np.nan, -1.0], 2.5, "breathing", 0.25, "V")},
        time(23, 59, 1, 500),
        date(2024, 2, 29),
        (Event(1.5, "=sits <b>down</b>", 2.0),),
        Origin("Mine", "Table", True, "A credit", (("Unit", "ms"),), ("A note.",)),
    ),
    (1.0, 9.0),
    True,
)
FLOW = Signal([0.25, -2.0], 4.0, "breathing", measures="flow", turned=True)
TAPS = Signal([-1.0, 1.0], 10.0, "breathing", measures="marks", by_hand="tapped")
SESSION = replace(
    VERSION_1,
    recording=replace(
        VERSION_1.recording,
        signals={**VERSION_1.recording.signals, "Flow": FLOW, "Taps": TAPS},
        origin=replace(
            VERSION_1.recording.origin,
            doubts=("A doubt.",),
            sensor="camera",
            columns=("time", "a | b"),
            column="a | b",
            start_unix_s=1.7e9 + 0.25,
            start_in_run_s=-2.5,
        ),
    ),
)


def assert_whole(data, saved=SESSION):
    session = readings({"any name": data})[0].session
    assert session.recording.digest == saved.recording.digest
    assert (session.selection, session.cleaned) == (saved.selection, saved.cleaned)


def test_a_session_comes_back_whole(tmp_path):
    save_session(SESSION, tmp_path / "mine")
    assert_whole((tmp_path / "mine").read_bytes())


@pytest.mark.parametrize(("version", "saved"), [(1, VERSION_1), (2, SESSION)])
def test_a_file_of_each_format_version_still_opens(version, saved):
    assert_whole((ROOT / f"tests/saved/version-{version}.heartdrum").read_bytes(), saved)


def of_version(version, data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = {
            name: archive.read(name).replace(b'_version": 2', b'_version": %d' % version)
            for name in archive.namelist()
        }
    return readings({"other": zipped(files)})[0]


def test_a_newer_format_version_asks_for_an_upgrade():
    assert "version 9" in str(of_version(9, session_bytes(SESSION)).error)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "old").write_text("kept")
    with pytest.raises(HeartdrumError, match="No space"), replacing(path) as target:
        target.write(b"half")
        raise OSError(28, "No space left on device")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["kept"]
