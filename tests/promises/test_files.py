"""What was saved with a release still opens, and what was frozen stays as it was."""

import subprocess
import sys
import tomllib
from datetime import time

import numpy as np

import rhythm
from heartdrum.lessons.loading import load_lesson
from heartdrum.ui.views.demos import DEMOS
from tests.support import ROOT
from tools.freeze_release import RUNS, SUMS, checksums
from tools.surface.outputs import PLAIN_RR, SESSION


def test_a_lesson_opens_with_all_that_it_says(release):
    written = tomllib.loads((release / "lesson.toml").read_text("utf-8"))
    lesson = load_lesson(release / "lesson.toml")
    for key in ("title", "idea", "demo", "task", "explanation"):
        assert getattr(lesson, key) == written[key]
    for key in ("prediction", "check"):
        question = getattr(lesson, key)
        assert question.text == written[key]["question"]
        assert [
            {"text": a.text, "feedback": a.feedback, "right": a.right} for a in question.answers
        ] == [{"right": False} | answer for answer in written[key]["answers"]]


def test_every_demonstration_that_a_lesson_could_name_is_there(frozen):
    assert set(frozen("lessons")["demos"]) - set(DEMOS) == set()


def test_a_session_and_plain_rr_open(release):
    recording = rhythm.read(release / SESSION)
    assert (recording.start_time, recording.origin.notes) == (time(9), ("A note.",))
    assert {signal.kind for signal in recording.signals.values()} == {"breathing", "pulse"}
    plain = rhythm.read(release / PLAIN_RR)
    assert plain.intervals_ms.tolist() == np.loadtxt(release / PLAIN_RR).tolist()
    assert recording.origin.simulated and plain.origin.simulated


def test_nothing_frozen_has_been_rewritten(release):
    for folder in (release, release / RUNS):
        assert checksums(folder) == (folder / SUMS).read_text("utf-8")


def test_a_release_can_be_frozen_once_and_only_once(tmp_path):
    command = [sys.executable, "-m", "tools.freeze_release", "--into", tmp_path]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    [folder] = tmp_path.iterdir()
    test_nothing_frozen_has_been_rewritten(folder)
    (folder / "names.json").write_text("kept")
    again = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert again.returncode == 2 and "frozen already" in again.stderr
    assert (folder / "names.json").read_text() == "kept"
