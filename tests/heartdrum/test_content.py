"""The samples and lessons that come with the app."""

from dataclasses import replace

import numpy as np
import pytest

from heartdrum.lessons.loading import lesson_files, load_lesson, page_text, prepare_folder
from heartdrum.samples import FOLDER, SAMPLES, load_sample
from heartdrum.ui.views.demos import DEMOS
from rhythm import HeartdrumError, pattern_test, synchronisation_test


def test_samples_are_small_and_each_is_credited_or_labelled_simulated():
    assert sum(path.stat().st_size for path in FOLDER.rglob("*")) < 3_000_000
    for name in SAMPLES:
        origin = load_sample(name).recording.origin
        assert bool(origin.credit) != origin.simulated == ("simulated" in origin.label)
        assert f"`{name}.heartdrum`" in (FOLDER / "README.md").read_text("utf-8")


@pytest.mark.parametrize(("name", "ratio"), [("4to1", "4:1"), ("7to2", "7:2"), ("uncoupled", None)])
def test_simulated_samples_show_what_their_names_say(name, ratio):
    recording = load_sample(name).recording
    test = synchronisation_test(recording)
    assert (str(test.ratio) if test.coupled else None) == ratio
    assert ratio in (None, str(pattern_test(recording).beyond_chance[0]))


def test_the_breathing_sample_is_what_its_notes_say():
    recording = load_sample("breathing").recording
    assert len(recording) == 680 and not synchronisation_test(recording).coupled
    notes = " ".join(recording.origin.notes)
    assert all(said in notes for said in ("pulse wave", "40 Hz is inferred", "not locked"))
    assert "Apache License" in (FOLDER / "licences/peakdet.txt").read_text("utf-8")


def test_in_the_breathing_sample_the_pulse_is_faster_where_the_trace_is_up():
    recording = load_sample("breathing").recording
    middles_s = recording.end_times_s - recording.intervals_ms / 2000
    chest = np.interp(middles_s, recording.breathing.times_s, recording.breathing.values)
    assert np.corrcoef(chest, -recording.intervals_ms)[0, 1] > 0.4


def test_ten_lessons_each_have_their_own_demonstration_and_one_right_answer():
    lessons = [load_lesson(path) for path in lesson_files()]
    assert [lesson.demo for lesson in lessons] == list(DEMOS) and len(lessons) == 10
    for question in (q for lesson in lessons for q in (lesson.prediction, lesson.check)):
        assert sum(answer.right for answer in question.answers) == 1


def test_the_teachers_guide_gives_each_lessons_right_answers():
    for number, lesson in enumerate(map(load_lesson, lesson_files()), 1):
        right = [a.text for q in (lesson.prediction, lesson.check) for a in q.answers if a.right]
        assert f"| {number} | {' | '.join(right)} |" in page_text("teacher-guide.md")


def test_a_teachers_edits_are_kept_and_mistakes_are_named(tmp_path):
    first = sorted(prepare_folder(tmp_path / "mine").glob("*.toml"))[0]
    first.write_text(first.read_text("utf-8").replace("\ntitle = ", "\nheading = "), "utf-8")
    prepare_folder(tmp_path / "mine")
    with pytest.raises(HeartdrumError, match="lacks 'title'"):
        load_lesson(first)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        *(("\ufeff", encoding) for encoding in ("utf-8", "utf-16-le", "utf-16-be")),
        *(("", encoding) for encoding in ("utf-8", "utf-16-le", "cp1252")),
    ],
)
def test_texts_are_read_as_editors_save_them(tmp_path, monkeypatch, mark, encoding, newline):
    built_in = lesson_files()[0]
    lesson, title = load_lesson(built_in), "Größe – café"
    monkeypatch.setenv("HEARTDRUM_LESSONS", str(tmp_path))
    texts = {"01.toml": built_in.read_text("utf-8").replace(lesson.title, title, 1)}
    texts |= dict.fromkeys(("glossary.md", "teacher-guide.md"), f"# {title}\n\nA few words.\n")
    for name, text in texts.items():
        (tmp_path / name).write_text(mark + text, encoding, newline=newline)
    assert load_lesson(tmp_path / "01.toml") == replace(lesson, title=title)
    for name in ("glossary.md", "teacher-guide.md"):
        assert page_text(name) == texts[name]
