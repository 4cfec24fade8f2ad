"""Making the open recording of what a live widget has finished, or telling it why not."""

from typing import Any

import streamlit as st

from heartdrum.ui.kit import state
from heartdrum.ui.widgets.live.beats import live_recording
from heartdrum.ui.widgets.mount import sent
from rhythm.errors import HeartdrumError
from rhythm.session import Session


def opened(key: str) -> bool:
    """Call it before the widget is mounted, so that a refusal reaches it in the same run."""
    if not (finished := sent(key, "finished")):
        return False
    try:
        recording = live_recording(finished)
    except HeartdrumError as error:
        st.session_state.live_refusal = {"number": finished.get("number"), "why": str(error)}
        return False
    # With the record's id, by which the tab knows that it may let go of the record.
    state.open_session(Session(recording, cleaned=True), live_id=str(finished.get("id")))
    return True


def refusal() -> Any:
    return st.session_state.get("live_refusal")
