"""Saying that the open recording may be no heartbeat, above whatever is concluded from it."""

import streamlit as st

from heartdrum.text import in_doubt
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import notice


def doubt_of_open_recording() -> None:
    if doubts := state.session().recording.origin.doubts:
        with st.container(horizontal=True, vertical_alignment="center", key="doubt"):
            notice(in_doubt(doubts), "caution")
            if st.button("Check how it was read", key="check_reading"):
                state.go_to("recordings")
