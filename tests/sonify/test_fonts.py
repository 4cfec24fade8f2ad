"""Engraving under a user folder with letters beyond ASCII, as on Windows."""

import tempfile
from functools import cache
from pathlib import Path

import pytest
import verovio

from rhythm import HeartdrumError
from sonify import compose
from sonify.notation import engraver, fonts
from sonify.notation.sheet import sheet_svg
from tests.support import ragged

SCORE = compose(ragged(0, 30))


@pytest.fixture
def move_to_zoe(tmp_path, monkeypatch):
    set_path = verovio.toolkit.setResourcePath

    def as_windows_reads_it(toolkit, path):
        return set_path(toolkit, path.encode().decode("cp1252"))

    def move():
        (home := tmp_path / "Zoë").mkdir()
        (home / "data").symlink_to(Path(verovio.__file__).with_name("data"))
        monkeypatch.setattr(verovio.toolkit, "setResourcePath", as_windows_reads_it)
        monkeypatch.setattr(engraver, "files", lambda _: home)
        monkeypatch.setattr(engraver, "_toolkit", cache(engraver._toolkit.__wrapped__))
        monkeypatch.setattr(tempfile, "tempdir", str(home))
        monkeypatch.setenv("PUBLIC", str(tmp_path / "missing"))
        monkeypatch.delenv("PROGRAMDATA", raising=False)

    return move


def test_the_notes_are_the_same_and_no_copy_is_left(move_to_zoe, tmp_path, monkeypatch):
    expected = {view: sheet_svg(SCORE, view) for view in ("kircher", "percussion")}
    move_to_zoe()
    (shared := tmp_path / "ProgramData").mkdir()
    monkeypatch.setenv("PROGRAMDATA", str(shared))
    at_exit = []
    monkeypatch.setattr(fonts.atexit, "register", lambda f, *a, **k: at_exit.append((f, a, k)))
    assert {view: sheet_svg(SCORE, view) for view in expected} == expected
    for tidy, arguments, keywords in at_exit:
        tidy(*arguments, **keywords)
    assert not list(shared.iterdir())


def test_without_a_place_for_a_copy_the_cause_is_named(move_to_zoe):
    move_to_zoe()
    with pytest.raises(HeartdrumError, match=r"fonts in .*Zoë.* only the letters A to Z"):
        sheet_svg(SCORE, "kircher")
