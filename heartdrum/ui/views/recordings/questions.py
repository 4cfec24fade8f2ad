"""What the readers refuse or ask: each rival reading is a card, to be chosen by one click."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Literal

import streamlit as st

from heartdrum.charts.output import drawing
from heartdrum.charts.rivals import glimpse
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.views.recordings.answers import Answers, Batch
from heartdrum.ui.views.recordings.reading_form import reading_form
from rhythm.errors import AmbiguousFileError, Rival

_MOST_REFUSALS = 8


def show_refusals(batch: Batch, kind: Literal["caution", "error"]) -> None:
    refusals = [
        f"{reading.file}: {reading.error}"
        for reading in batch.readings
        if reading.error and not isinstance(reading.error, AmbiguousFileError)
    ]
    for refusal in refusals[:_MOST_REFUSALS]:
        notice(refusal, kind)
    if rest := refusals[_MOST_REFUSALS:]:
        with st.expander(f"{len(rest)} more files were not read"):
            st.text("\n".join(rest))


def ask(batch: Batch, key: str, read_again: Callable[[], object]) -> None:
    """Ask one file's question, and call `read_again` once the batch's answers have changed."""
    if questions := batch.questions:
        at = 0
        if len(questions) > 1:
            at = st.selectbox(
                f"{len(questions)} files wait for an answer",
                range(len(questions)),
                format_func=lambda i: questions[i][0],
                key=f"{key}_asking",
            )
        file, question = questions[at]
        alike = [other for other, asked in questions if asked.option == question.option]
        to_all = len(alike) > 1 and st.toggle(
            f"Give my answer to all {len(alike)} files that ask this", key=f"{key}_all"
        )
        if answers := _answers_to(question, file, batch.answers_for(file), f"{key}_{at}"):
            batch.answer(file, answers)
            for other in alike if to_all else ():
                batch.answer(other, {name: a for name, a in answers.items() if a is not None})
            read_again()
    if batch.is_answered and st.button(
        "Take back my answers", key=f"{key}_back", type="tertiary", icon=":material/undo:"
    ):
        batch.forget_answers()
        read_again()


def _answers_to(
    question: AmbiguousFileError, file: str, given: Answers, key: str
) -> Answers | None:
    notice(f"{file}: {question}", "caution")
    chosen = rival_cards(question.rivals, key) if question.rivals else None
    if sum("rate_hz" in rival.answers for rival in question.rivals) > 1:
        aside(
            "The numbers cannot tell the sampling rate, and every time rests on it. "
            "Look in the device's settings, the file's name or the program that made it, "
            "rather than guess."
        )
    title = "None of these: give another answer" if question.rivals else "Answer here"
    with st.expander(title, expanded=not question.rivals):
        return reading_form(f"{key}_answer", given) or chosen


def rival_cards(rivals: Sequence[Rival], key: str) -> Answers | None:
    chosen = None
    with st.container(key="rivals"):
        for number, rival in enumerate(rivals):
            with st.container(border=True, gap="xsmall", height="stretch"):
                pulse = f"{rival.pulse_bpm:.0f} a minute"
                st.html(f'<p class="hd-rival"><b>{pulse}</b>{escape(rival.title)}</p>')
                if st.button("Open it this way", key=f"{key}_rival_{number}", width="stretch"):
                    chosen = rival.answers
                drawn = drawing(glimpse, rival.times_s, rival.values, rival.is_wave)
                st.vega_lite_chart(spec=dict(drawn.spec), alt=f"{rival.title}: {pulse}")
    return chosen
