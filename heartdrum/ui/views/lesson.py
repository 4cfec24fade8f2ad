"""The words beside a lesson's picture, a step at a time."""

import hashlib
from pathlib import Path

import streamlit as st

from heartdrum.classroom.polls import MOST_ANSWERS, Solution
from heartdrum.lessons.course import Place
from heartdrum.lessons.loading import Answer, Lesson, Question
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.widgets import votes
from heartdrum.ui.widgets.teaching import open_class

_HEADINGS = {
    "Try": "Look and listen",
    "Question": "What do you expect?",
    "Why": "Why",
    "Evidence": "Who measured this?",
    "Check": "Check yourself",
}


def lesson_style() -> None:
    st.html(Path(__file__).with_suffix(".css"))


def panel(lesson: Lesson, place: Place, lessons: int) -> None:
    prediction = f"prediction_{place.lesson}"
    st.header(_HEADINGS[place.step], anchor=False)
    match place.step:
        case "Try":
            st.markdown(lesson.task)
        case "Question" if _goes_to_phones(lesson.prediction):
            st.markdown(lesson.prediction.text)
            _vote(lesson.prediction, "prediction")
        case "Question":
            if given := _ask(lesson.prediction, prediction):
                notice(f"You said “{given.text}”. Try it if you can, then press Next.")
        case "Why":
            if _goes_to_phones(lesson.prediction):
                _reveal(lesson.prediction, None)
                _vote(lesson.prediction, "told")
            else:
                _reveal(lesson.prediction, _given(lesson.prediction, prediction))
            st.markdown(f"**{lesson.idea}** {lesson.explanation}")
        case "Evidence":
            st.markdown(lesson.evidence)
        case "Check" if _goes_to_phones(lesson.check):
            st.markdown(lesson.check.text)
            _vote(lesson.check, "check")
        case "Check":
            _check(lesson.check, place.lesson, lessons)


def _goes_to_phones(question: Question) -> bool:
    return open_class() is not None and len(question.answers) <= MOST_ANSWERS


def _vote(question: Question, kind: votes.Kind) -> None:
    """A question whose words are edited is a new one. A prediction waits for its answer."""
    answers = [answer.text for answer in question.answers]
    words = repr((kind == "check", question.text, answers))
    solution = Solution(
        tuple(place for place, answer in enumerate(question.answers) if answer.right),
        # A closed vote has no second try.
        tuple(answer.feedback.strip().removesuffix("Try again.") for answer in question.answers),
    )
    topic = hashlib.sha256(words.encode()).hexdigest()[:16]
    votes.put_to_vote(
        topic, kind, question.text, answers, None if kind == "prediction" else solution
    )


def _reveal(question: Question, given: Answer | None) -> None:
    if given is None:
        right = next(answer for answer in question.answers if answer.right)
        st.markdown(f"The answer: *{right.text.strip()}*")
    elif given.right:
        notice(given.feedback, "good")
    else:
        notice(f"You said “{given.text}”. Not this time. {given.feedback}")


def _check(question: Question, number: int, lessons: int) -> None:
    if answer := _ask(question, f"check_{number}"):
        notice(answer.feedback, "good" if answer.right else "caution")
        if answer.right:
            done: set[int] = st.session_state.setdefault("lessons_done", set())
            done.add(number)
            aside(f"Lesson complete. You have finished {len(done)} of {lessons}.")


def _answers() -> dict[str, int]:
    answers: dict[str, int] = st.session_state.setdefault("lesson_answers", {})
    return answers


def _given(question: Question, key: str) -> Answer | None:
    """None also if the teacher has since taken that answer out."""
    return dict(enumerate(question.answers)).get(_answers().get(key, -1))


def _ask(question: Question, key: str) -> Answer | None:
    """Buttons, as a radio group would keep the arrow keys that turn the page."""
    given = _given(question, key)
    st.markdown(question.text)
    if open_class():
        notice(f"Phones take up to {MOST_ANSWERS} answers, so this question stays here.", "caution")
    for index, answer in enumerate(question.answers):
        st.button(
            answer.text,
            key=f"answer_{key}_{index}",
            icon=f":material/radio_button_{'checked' if answer is given else 'unchecked'}:",
            width="stretch",
            on_click=_answers().update,
            args=({key: index},),
        )
    return given
