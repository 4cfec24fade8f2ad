"""The recordings that one drop of files holds, of which one is open."""

from collections import Counter
from collections.abc import Callable, Sequence

import streamlit as st

from heartdrum.methods import selection
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside
from rhythm.readers.many.reading import Reading
from rhythm.session import Session

_MOST_ROWS = 6


def described(session: Session) -> str:
    return f"{session.recording.origin.label}: {selection.about(session.recording)}"


def _rows(readings: Sequence[Reading]) -> list[str]:
    """Recordings of one name are told apart by their folders."""
    found = [(reading.file, reading.session.recording) for reading in readings if reading.session]
    names = Counter(recording.origin.label for _, recording in found)
    return [
        f"{file if names[one.origin.label] > 1 else one.origin.label}: {selection.about(one)}"
        + (" (in doubt)" if one.origin.doubts else "")
        for file, one in found
    ]


def offer_recordings(
    readings: Sequence[Reading], key: str, open_one: Callable[[Session], None]
) -> None:
    sessions, rows = [reading.session for reading in readings if reading.session], _rows(readings)
    heading = (
        f"There are {len(sessions)} recordings. Open one, or compare them all. "
        "The tab holds those that you open."
    )
    if len(sessions) > _MOST_ROWS:
        st.selectbox(
            heading,
            range(len(sessions)),
            index=None,
            format_func=rows.__getitem__,
            key=key,
            on_change=lambda: (
                None if st.session_state[key] is None else open_one(sessions[st.session_state[key]])
            ),
        )
        return
    with st.container(border=True, gap="xsmall"):
        aside(heading)
        for number, session in enumerate(sessions):
            is_open = session.recording.origin is state.session().recording.origin
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.button(
                    "Current" if is_open else "Open",
                    key=f"{key}_{number}",
                    on_click=open_one,
                    args=(session,),
                    disabled=is_open,
                    width=90,
                )
                aside(rows[number])
