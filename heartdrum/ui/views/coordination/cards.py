"""The three questions as cards. Each holds its answer, and opens its picture."""

from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path

import streamlit as st

from heartdrum.methods.questions import Question
from heartdrum.ui.kit import state

TESTING = "Testing against chance…"


def cards(first_views: Mapping[Question, str], opened: Question) -> Callable[[Question, str], None]:
    """Draw a card for each question, and return what fills in an answer."""
    st.html(Path(__file__).with_suffix(".css"))
    places = {}
    with st.container(key="questions"):
        for number, (question, view) in enumerate(first_views.items(), 1):
            with st.container(key=f"question_{number}", gap=None):
                st.button(
                    f"{number}. {question.text}".replace(".", r"\.", 1),
                    key=f"open_{view}",
                    type="secondary" if question is opened else "tertiary",
                    on_click=state.set_setting,
                    args=("coordination_view", view),
                )
                places[question] = st.empty()

    def fill(question: Question, answer: str) -> None:
        places[question].html(
            f'<p class="hd-card"><b role="status">{escape(answer)}</b>'
            f"<span>{escape(question.how_common)}</span></p>"
        )

    for question in places:
        fill(question, TESTING)
    return fill
