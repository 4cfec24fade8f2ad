import os
import stat
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rhythm import HeartdrumError
from rhythm.files import replacing


def save(path, data):
    with replacing(path) as target:
        target.write(data)


@pytest.mark.parametrize("names", [("a", "b"), ("a", "a")])
def test_two_saves_at_once_do_not_mix(tmp_path, names):
    both_open = threading.Barrier(2, timeout=10)

    def save_slowly(name, letter):
        with replacing(tmp_path / name) as target:
            for _ in range(2):
                target.write(letter * 100_000)
                both_open.wait()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(save_slowly, names, (b"x", b"y")))
    found = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert found.keys() == set(names) and len(set(found.values())) == len(found)
    assert set(found.values()) <= {b"x" * 200_000, b"y" * 200_000}


def test_a_new_file_has_the_usual_permissions_and_an_old_one_keeps_its_own(tmp_path):
    (usual := tmp_path / "usual").touch()
    (old := tmp_path / "old").touch()
    old.chmod(0o640)
    for path in (tmp_path / "new", old):
        save(path, b"data")
    assert (tmp_path / "new").stat().st_mode == usual.stat().st_mode
    assert stat.S_IMODE(old.stat().st_mode) == 0o640


def test_a_link_stays_a_link(tmp_path):
    (link := tmp_path / "link").symlink_to("file")
    save(link, b"data")
    assert link.is_symlink() and (tmp_path / "file").read_bytes() == b"data"


def test_a_write_protected_file_is_kept(tmp_path, monkeypatch):
    (path := tmp_path / "old").write_text("kept")
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # root may write anything
    with pytest.raises(HeartdrumError, match="write-protected"):
        save(path, b"data")
    assert path.read_text() == "kept"


def test_output_that_the_shell_appends_to_a_file_is_appended(tmp_path):
    (log := tmp_path / "log").write_text("old ")
    with log.open("ab") as stream:
        save(Path(f"/dev/fd/{stream.fileno()}"), b"new")
    assert log.read_text() == "old new"


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr("rhythm.files._ON_WINDOWS", True)


def test_a_draft_is_private(tmp_path):
    with replacing(tmp_path / "new"):
        assert [stat.S_IMODE(path.stat().st_mode) for path in tmp_path.iterdir()] == [0o700]


def test_on_windows_a_draft_inherits_the_rights_of_its_place(tmp_path, windows):
    (usual := tmp_path / "usual").mkdir()
    with replacing(usual / "new"):
        assert [path.stat().st_mode for path in usual.iterdir()] == [usual.stat().st_mode]


def test_on_windows_a_file_that_is_open_elsewhere_is_named_as_such(tmp_path, windows, monkeypatch):
    def deny(*_):
        raise PermissionError(13, "Access is denied")

    (path := tmp_path / "results.csv").write_text("kept")
    monkeypatch.setattr(Path, "replace", deny)
    with pytest.raises(HeartdrumError, match="another program has it open"):
        save(path, b"data")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["kept"]


def test_on_windows_a_forbidden_character_is_named(tmp_path, windows):
    with pytest.raises(HeartdrumError, match="Windows allows no : in a name"):
        save(tmp_path / "heart 10:30.wav", b"data")
