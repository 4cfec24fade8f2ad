"""Settling a doubt: the numbers are intervals after all, or the file is read another way."""

from collections.abc import Callable

import streamlit as st

from heartdrum.text import in_doubt
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.views.recordings.answers import Answers
from heartdrum.ui.views.recordings.questions import rival_cards
from rhythm.readers.many.reading import without_doubts


def settle_doubt(
    confirm: Callable[[], object] | None = None, read_as: Callable[[Answers], object] | None = None
) -> None:
    """While the file is at hand, `confirm` hears of a lifted doubt, and `read_as` takes a rival."""
    origin = state.session().recording.origin
    if not origin.doubts:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="open_doubt"):
        notice(f"{origin.label}: {in_doubt(origin.doubts)}", "caution")
        if st.button("They are beat intervals", key="lift_doubt"):
            state.change_session(without_doubts(state.session()), private=True)
            if confirm:
                confirm()
            st.rerun()
    if read_as is None:
        aside("If they are something else, drop the file again and say how to read it.")
    elif origin.rivals:
        aside("Or, if you know that they are one of these, say so. That too ends the doubt.")
        if answers := rival_cards(origin.rivals, "doubt"):
            read_as(answers)
