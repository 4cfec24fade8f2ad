"""No command destroys a file, and none blames a file for a fault of ours."""

import os
import resource
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

from heartdrum.cli import analyze, commands
from heartdrum.report import sections
from rhythm.readers.many import batch
from tests.rhythm.readers.sets import beats, belt, bids_tree, on_disk
from tests.sonify.listening import note_times_s
from tests.support import real

WRITERS = [("analyze", "--csv"), ("report", "-o"), ("render", "-o"), ("convert", "-o")]
BIDS_FILE = "bids/sub-1/ses-a/func/sub-1_ses-a_task-rest_run-1_recording-heart_physio.tsv.gz"


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.fixture
def study(tmp_path, monkeypatch, no_figures):
    monkeypatch.chdir(on_disk(tmp_path, {"study/a.txt": beats(50), "study/b.txt": beats(60)}))


@pytest.mark.parametrize(("command", "flag"), WRITERS)
def test_no_command_writes_over_an_input(run, study, tmp_path, command, flag):
    shutil.copy(*real("misreads/overwrite_me.csv"), "study/f.csv")
    on_disk(tmp_path / "bids", bids_tree())
    header = "r 1 360 100\nsamples.bin 16\n"
    on_disk(tmp_path, {"belt.csv": belt(), "r.hea": header, "samples.bin": "0", "r.atr": "0"})
    Path("soft").symlink_to("study/f.csv")
    Path("door").symlink_to("study")
    os.link("study/f.csv", "hard")
    before = contents()
    for *given, output in (
        ("study/f.csv", "study/f.csv"),
        ("study/f.csv", tmp_path / "bids/../study/f.csv"),
        ("study/f.csv", "soft"),
        ("soft", "study/f.csv"),
        ("study/f.csv", "hard"),
        ("study", "door/f.csv"),
        (".", "hard"),
        ("study/f.csv", "--breathing", "belt.csv", "./belt.csv"),
        ("r.hea", "samples.bin"),
        ("r.hea", "r.atr"),
        ("r.atr", "r.hea"),
        (BIDS_FILE, "bids/task-rest_physio.json"),
        ("bids/sub-1", "bids/task-rest_physio.json"),
        ("study/f.csv", "--breathing", BIDS_FILE, "bids/task-rest_physio.json"),
    ):
        assert "would be lost" in run(command, *given, flag, output, status=2).err, given
    assert contents() == before


@pytest.mark.parametrize(
    "words",
    [
        ("analyze", "--csv", "study/out.csv"),
        ("render", "--part", 2, "-o", "study/a.mid"),
        ("report", "--part", 2, "--surrogates", 0, "-o", "study/a.html"),
    ],
    ids=lambda words: words[0],
)
def test_results_in_the_folder_can_be_made_again(run, study, words):
    run(words[0], "study", *words[1:])
    first = contents()
    said = run(words[0], "study", *words[1:]).err
    assert said == ("heartdrum: Chose part 2 of 2: b.txt.\n" if "--part" in words else "")
    assert contents().keys() == first.keys()
    assert run("inspect", "study").out.count("Format:") == 2


@contextmanager
def files_up_to(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize(
    ("command", "output"),
    [
        *(("render", f"old.{suffix}") for suffix in ("wav", "flac", "mp3", "mid")),
        ("convert", "old.heartdrum"),
    ],
)
def test_a_write_that_fails_midway_says_so_and_leaves_the_old_file(run, study, command, output):
    Path(output).write_text("kept")
    before = contents()
    with files_up_to(500):
        said = run(command, "study/a.txt", "-o", output, status=2).err
    assert (
        said == f"heartdrum: {output} cannot be written (File too large). Choose another place.\n"
    )
    assert contents() == before


def test_a_months_gap_is_kept_in_midi_and_refused_as_audio(run, study):
    (path,) = real("misreads/month_gap.csv")
    run("render", path, "-o", "a.mid")
    assert note_times_s(Path("a.mid").read_bytes(), 36)[-1] == pytest.approx(30 * 86_400, abs=200)
    for words in (("render", "-o", "a.wav"), ("play",)):
        assert "30 days of silence. Add --skip-gaps" in run(*words, path, status=2).err


def failing_on_a(function):
    def call(first, *others, **options):
        name = getattr(first, "basename", None) or first.origin.name
        if name == "a.txt":
            raise KeyError(b"\xff")
        return function(first, *others, **options)

    return call


@pytest.mark.parametrize(
    ("module", "name", "words"),
    [
        (batch, "read_file", ("inspect", "study")),
        (commands, "_description", ("inspect", "study")),
        (analyze, "numbers", ("analyze", "study")),
        (sections, "section", ("report", "study", "--surrogates", 0, "-o", "b.html")),
        (batch, "read_file", ("convert", "study/a.txt", "-o", "s")),
        (commands, "compose", ("render", "study/a.txt", "-o", "a.mid")),
    ],
)
def test_our_own_fault_is_called_ours_and_stops_no_other_file(
    run, study, monkeypatch, caplog, module, name, words
):
    monkeypatch.setattr(module, name, failing_on_a(getattr(module, name)))
    monkeypatch.delenv("HEARTDRUM_DEBUG", raising=False)
    said = run(*words, status=1)
    assert said.err.count("the fault is Heartdrum's") == 1
    assert not any(word in said.err + caplog.text for word in ("KeyError", "xff", "again"))
    if words[1] == "study":
        assert "b.txt" in (said.out or Path("b.html").read_text("utf-8"))


def test_the_traceback_is_there_on_request(run, study, monkeypatch, caplog):
    monkeypatch.setattr(batch, "read_file", failing_on_a(batch.read_file))
    monkeypatch.setenv("HEARTDRUM_DEBUG", "1")
    run("inspect", "study/a.txt", status=1)
    assert "Traceback" in caplog.text and "KeyError" in caplog.text
