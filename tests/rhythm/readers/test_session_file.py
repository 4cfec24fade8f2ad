import io
import zipfile
from datetime import date, time

import numpy as np
import pytest

from rhythm import HeartdrumError, Recording, Session, Signal, save_session
from rhythm.files import replacing
from rhythm.readers.session_file import session_bytes
from rhythm.recording import Event, Origin
from tests.rhythm.readers.examples import readings, zipped
from tests.support import ROOT

# Everything a session can hold. tests/saved/version-1.heartdrum has exactly this; never rewrite it.
SESSION = Session(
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


def assert_whole(data):
    session = readings({"any name": data})[0].session
    assert session.recording.digest == SESSION.recording.digest
    assert (session.selection, session.cleaned) == (SESSION.selection, SESSION.cleaned)


def test_a_session_comes_back_whole(tmp_path):
    save_session(SESSION, tmp_path / "mine")
    assert_whole((tmp_path / "mine").read_bytes())


def test_a_file_of_format_version_1_still_opens():
    assert_whole((ROOT / "tests/saved/version-1.heartdrum").read_bytes())


def test_a_newer_format_version_asks_for_an_upgrade():
    with zipfile.ZipFile(io.BytesIO(session_bytes(SESSION))) as archive:
        files = {
            name: archive.read(name).replace(b'_version": 1', b'_version": 9')
            for name in archive.namelist()
        }
    assert "version 9" in str(readings({"new": zipped(files)})[0].error)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "old").write_text("kept")
    with pytest.raises(HeartdrumError, match="No space"), replacing(path) as target:
        target.write(b"half")
        raise OSError(28, "No space left on device")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["kept"]
