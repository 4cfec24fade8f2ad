"""The order of the lessons, their steps, and what they say of their pictures."""

import shutil
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from heartdrum.lessons.course import Place, moved, steps_of
from heartdrum.lessons.loading import FOLDER_VARIABLE, load_lesson
from heartdrum.ui.views.demos import DEMOS
from tests.lesson_terms import LESSONS, reading_order, used_too_early
from tests.support import ROOT

RELEASED = ROOT / "tests/promises/releases/0.1.0/lesson.toml"


def lessons_page(number=1):
    def page():
        from heartdrum.ui.kit import state
        from pages.lessons import render

        state.view()
        render()

    app = AppTest.from_function(page, default_timeout=120)
    app.query_params["lesson"] = str(number)
    return app.run()


def words(app):
    assert not app.exception
    html = [element.proto.body for element in app.get("html")]
    return " ".join([*html, *(element.value for element in (*app.markdown, *app.header))])


def onward(app):
    return app.button(key="lesson_next").click().run()


def test_no_term_is_used_before_it_is_explained():
    assert used_too_early(reading_order(LESSONS)) == {}


@pytest.mark.parametrize(
    ("term", "slip"),
    [("n:m", "7:2"), ("γ", "γ"), ("p", "p = 0.01"), ("Necklace", "Necklaces"), ("ms", "5 ms")],
)
def test_a_term_that_comes_too_early_is_noticed(term, slip):
    lessons = [replace(LESSONS[0], lead=f"Look at {slip}."), *LESSONS[1:]]
    assert list(used_too_early(reading_order(lessons))) == [term]
    assert list(used_too_early(reading_order(LESSONS, {"metronome": slip}))) == [term]


def test_each_lesson_says_what_to_press_and_parts_observation_from_invention():
    for lesson in LESSONS:
        assert lesson.lead.startswith("Press Play")
        observed, invented = lesson.evidence.split("\n\n")
        assert observed.startswith("**Observed.**")
        assert invented.startswith(("**Only the model.**", "**Made by us.**"))


def test_the_way_leads_through_every_step_and_stops_at_both_ends():
    course = {1: ("Try", "Check"), 2: ("Try",), 98: ("Try",)}
    way = [Place(1, "Try"), Place(1, "Check"), Place(2, "Try"), Place(98, "Try")]
    assert [moved(course, way[0], by) for by in range(-1, 5)] == [way[0], *way, way[-1]]
    assert moved(course, way[2], -1) == way[1]


@pytest.mark.parametrize("demo", DEMOS)
def test_a_released_lesson_shows_all_that_it_says_with_any_demonstration(
    demo, tmp_path, monkeypatch
):
    text = RELEASED.read_text("utf-8").replace('demo = "metronome"', f'demo = "{demo}"')
    (tmp_path / "mine.toml").write_text(text, "utf-8")
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    lesson, app = load_lesson(tmp_path / "mine.toml"), lessons_page()
    assert steps_of(lesson) == ("Try", "Question", "Why", "Check")
    assert lesson.task.strip() in words(app) and "There is no demonstration" not in words(app)
    assert lesson.prediction.text in words(onward(app))
    app.button(key="answer_prediction_1_0").click().run()
    onward(app)
    for said in (lesson.prediction.answers[0].feedback, lesson.idea, lesson.explanation.strip()):
        assert said in words(app)
    assert lesson.check.text in words(onward(app))


def test_a_broken_lesson_is_named_and_can_be_stepped_past(tmp_path, monkeypatch):
    (tmp_path / "1.toml").write_text("title = ")
    shutil.copy(RELEASED, tmp_path / "2.toml")
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    app = lessons_page()
    assert "The lesson 1.toml cannot be read" in words(app)
    assert load_lesson(RELEASED).task.strip() in words(onward(app))


def test_a_question_that_was_passed_over_still_gets_its_answer():
    assert "The answer: *As I breathe in*" in words(onward(onward(lessons_page())))


@pytest.mark.parametrize(
    ("sway", "coupling", "verdicts"),
    [(40, 0, ("repeat? Yes", "lock? Not")), (0, 100, ("repeat? Not", "lock? Yes"))],
)
def test_sway_alone_gives_a_pattern_and_pull_alone_gives_locking(sway, coupling, verdicts):
    app = lessons_page(6)
    app.slider[0].set_value(sway)
    app.slider[1].set_value(coupling).run()
    assert all(verdict in words(app) for verdict in verdicts)


def test_a_held_breath_leaves_only_the_slow_wave():
    # 65 beats a minute, against 13 breaths and a wave of 0.07 Hz: 5 and 15.5 beats.
    app = lessons_page(7)
    assert "Found: ripples every 5 beats and a slow wave every 15 beats." in words(app)
    assert "Found: a slow wave every 15 beats." in words(app.toggle[0].set_value(True).run())
