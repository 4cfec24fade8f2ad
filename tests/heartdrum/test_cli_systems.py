"""The command line under the shells, streams and processes of Windows and macOS."""

import errno
import io
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

from heartdrum.cli import main, streams, walk
from heartdrum.cli.messages import complaint
from heartdrum.text import file_stem
from rhythm.errors import AmbiguousFileError, Rival
from rhythm.readers.many.batch import Reading
from tests.rhythm.readers.sets import beats, belt, on_disk

NAMES = ("b.txt", "a.txt", "c.csv", "[ab].txt", "study [1]/d.txt", "study [1]/deep/Ζωή.txt")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(on_disk(tmp_path, dict.fromkeys(NAMES, beats(50))))
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, "study [1]")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["*.txt"], ["[ab].txt", "a.txt", "b.txt"]),
        (["*.csv", "?.txt"], ["c.csv", "a.txt", "b.txt"]),
        (["[ab].txt"], ["[ab].txt"]),
        (["[bc].*"], ["b.txt", "c.csv"]),
        (["study [1]/*.txt"], [NAMES[4]]),
        (["study*/**/*.txt"], list(NAMES[4:])),
        (["~/d.txt"], [NAMES[4]]),
        (['study [1]"'], list(NAMES[4:])),
    ],
)
def test_patterns_that_the_shell_left_are_expanded(objects, given, expected):
    Path("~$c.csv").write_text("Excel has it open")
    assert [Path(found["file"]) for found in objects("inspect", *given)] == [*map(Path, expected)]


def test_a_pattern_without_a_match_is_reported_and_the_rest_is_read(objects, run):
    missing, found = objects("inspect", "*.fit", "a.txt", status=2)
    assert missing["file"] == "*.fit" and "No file matches" in missing["error"]
    assert len(found["intervals_ms"]) == 50
    assert "*.fit: No file matches" in run("inspect", "a.txt", "--breathing=*.fit", status=2).err


def test_where_one_file_is_wanted_a_pattern_must_match_one(run, objects):
    assert "matches 2 files" in run("convert", "?.txt", "-o", "out.txt", status=2).err
    run("convert", "*.csv", "-o", "out.txt")
    assert Path("out.txt").exists()
    on_disk(Path(), {"belt.csv": belt()})
    (found,) = objects("inspect", "a.txt", "--breathing", "belt*")
    assert "breathing" in found["signals"].values()


def test_a_file_that_a_pattern_matches_is_not_written_over(run):
    assert "is an input too" in run("analyze", "*.csv", "--csv", "c.csv", status=2).err


def test_what_the_systems_leave_in_a_folder_is_passed_over(objects):
    left = ("~$a.xlsx", "Desktop.ini", "$RECYCLE.BIN/S-1/old.txt", "System Volume Information/x")
    on_disk(Path("study [1]"), dict.fromkeys(left, "x"))
    assert len(objects("inspect", "study [1]")) == 2


@pytest.mark.parametrize(("chosen", "name"), [("", "Ζωή"), ("cp1252", "???")])
def test_on_windows_redirected_output_keeps_every_letter(monkeypatch, chosen, name):
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(
        streams, "sys", SimpleNamespace(platform="win32", stdout=stream, stderr=None)
    )
    assert main(["inspect", NAMES[5]]) == 0
    assert f"{name}.txt".encode() in stream.buffer.getvalue()


def test_a_pipe_that_closes_as_on_windows_is_no_error(monkeypatch, tmp_path):
    class Closed(io.TextIOWrapper):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with Closed((tmp_path / "pipe").open("wb"), "utf-8") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert main(["inspect", "a.txt"]) == 0


def test_spawned_processes_give_what_one_process_gives(objects, monkeypatch):
    spawning = partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context("spawn"))
    monkeypatch.setattr(walk, "ProcessPoolExecutor", spawning)
    Path("prose.txt").write_text("no beats")
    words = ("analyze", ".", "*.fit", "--jobs")
    assert objects(*words, 2, status=2) == objects(*words, 1, status=2)


def test_no_more_processes_are_asked_for_than_windows_allows(objects, monkeypatch):
    asked = []
    monkeypatch.setattr(
        walk, "ProcessPoolExecutor", lambda count, **_: asked.append(count) or ThreadPoolExecutor(1)
    )
    objects("analyze", *["missing.txt"] * 128, "--jobs", 64, status=2)
    assert asked == [61]


def test_offered_flags_are_quoted_so_that_cmd_understands_them():
    rival = Rival("Lead", {"column": "Lead II"}, 60, (), ())
    said = complaint(Reading("f.csv", error=AmbiguousFileError("Which?", "column", [rival])))
    assert said.endswith('--column "Lead II"')


def test_a_name_from_a_mac_keeps_its_accents():
    assert file_stem("Zoe\u0308 Mu\u0308ller.txt") == "Zo\u00eb-M\u00fcller"
