"""Guided, playable explanations: one picture a lesson, and beside it one step at a time."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import streamlit as st

from heartdrum.lessons.course import FIRST_STEP, Place, Step, moved, steps_of
from heartdrum.lessons.loading import (
    Lesson,
    encoding_caution,
    lesson_files,
    load_lesson,
    page_file,
    page_text,
)
from heartdrum.ui.kit import controls, state
from heartdrum.ui.kit.blocks import cautions, download, notice, page_top
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.demos import DEMOS
from heartdrum.ui.views.lesson import lesson_style, panel
from heartdrum.ui.widgets.projector import projector
from heartdrum.ui.widgets.teaching import open_class
from rhythm.errors import HeartdrumError

Course = dict[int, tuple[Step, ...]]

# Numbered from the far end, so that a teacher's added lessons do not move them.
_PAGES = {98: ("Glossary", "glossary.md"), 99: ("Teacher's guide", "teacher-guide.md")}
_USUAL_LEAD = "Press Play, and try what the lesson asks."


def render() -> None:
    files = dict(enumerate(lesson_files(), 1))
    lessons = {number: _loaded(file) for number, file in files.items()}
    titles = {
        number: f"{number}. {lesson.title if isinstance(lesson, Lesson) else files[number].name}"
        for number, lesson in lessons.items()
    } | {number: title for number, (title, _) in _PAGES.items()}
    course: Course = {
        number: steps_of(lesson) if isinstance(lesson, Lesson) else (FIRST_STEP,)
        for number, lesson in lessons.items()
    } | dict.fromkeys(_PAGES, (FIRST_STEP,))
    turn = partial(_turn, course)
    _start_afresh_for_a_new_class()
    lesson_style()
    # The same on every screen: the full screen would end if its button were drawn anew.
    with st.container(horizontal=True, vertical_alignment="center", key="lesson_top"):
        lead = page_top("Lessons")
        number = controls.menu("lesson", "Lesson", titles)
        projector(turn, chapter=number)
    st.session_state.lesson_place = place = _place(course)
    # So that a reload, or a restart of the server, comes back to the question on the phones.
    state.set_setting("step", place.step if open_class() else FIRST_STEP)
    if number in _PAGES:
        title, name = _PAGES[number]
        lead(f"{title}.")
        cautions(filter(None, [encoding_caution(page_file(name))]))
        st.markdown(text := page_text(name))
        download("Download", lambda: text, name, stem="")
        return
    lesson = lessons[number]
    if isinstance(lesson, Lesson):
        lead(lesson.lead or _USUAL_LEAD)
        cautions(filter(None, [encoding_caution(files[number])]))
        _scene(lesson, place, len(lessons))
    else:
        lead("This lesson cannot be opened.")
        notice(lesson, "error")
    _steps(course, place, turn)


def _loaded(file: Path) -> Lesson | str:
    """The lesson, or what is wrong with it."""
    try:
        return load_lesson(file)
    except HeartdrumError as error:
        return str(error)


def _start_afresh_for_a_new_class() -> None:
    """Or it would open on the answer at which the last class stopped."""
    if classroom := open_class():
        if st.session_state.get("lesson_class", classroom.code) != classroom.code:
            _go(Place(state.setting("lesson"), FIRST_STEP))
        st.session_state.lesson_class = classroom.code


def _place(course: Course) -> Place:
    """A lesson that is chosen from the menu, or by a link without a step, opens on its first."""
    number = state.setting("lesson")
    place: Place = st.session_state.get("lesson_place", Place(number, state.setting("step")))
    if place.lesson == number and place.step in course[number]:
        return place
    return Place(number, FIRST_STEP)


def _go(place: Place) -> None:
    st.session_state.lesson_place = place
    state.set_setting("lesson", place.lesson)


def _turn(course: Course, screens: int) -> None:
    _go(moved(course, _place(course), screens))


def _scene(lesson: Lesson, place: Place, lessons: int) -> None:
    """The picture keeps its place in every step, and so plays on."""
    with st.container(key="lesson_scene"):
        picture, beside = st.container(key="lesson_picture"), st.container(key="lesson_panel")
    with beside:
        panel(lesson, place, lessons)
    with picture:
        if lesson.demo in DEMOS:
            DEMOS[lesson.demo]()
        else:
            notice(
                f"There is no demonstration called {lesson.demo!r}. "
                f"Choose from: {', '.join(DEMOS)}.",
                "caution",
            )


def _steps(course: Course, place: Place, turn: Callable[[int], None]) -> None:
    following = moved(course, place, 1).lesson
    onward = "Next" if following == place.lesson else "Next lesson"
    with st.container(horizontal=True, vertical_alignment="center", key="lesson_steps"):
        for step in course[place.lesson]:
            st.button(
                step,
                key=f"lesson_step_{step}",
                type="secondary" if step == place.step else "tertiary",
                on_click=_go,
                args=(Place(place.lesson, step),),
            )
        at_start = moved(course, place, -1) == place
        st.button("Back", key="lesson_back", on_click=turn, args=(-1,), disabled=at_start)
        label = _PAGES[following][0] if following in _PAGES else onward
        st.button(label, key="lesson_next", type="primary", on_click=turn, args=(1,))


if __name__ == "__main__":
    hand_over()
