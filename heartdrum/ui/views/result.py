"""What the three minutes showed."""

import streamlit as st

from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import Lead
from heartdrum.ui.widgets.result import result_card


def show_result(lead: Lead) -> None:
    lead("")  # the card carries the headline, so that its picture does too
    if result_card(state.session(), state.options()):
        state.select(None)
        state.go_to("listen")
    origin = state.session().recording.origin
    way = "camera" if origin.simulated or origin.sensor == "camera" else "strap"
    if st.button("Do the three minutes again", icon=":material/replay:"):
        state.set_setting("heart_task", "experiment")
        state.set_setting("heart_view", way)
        st.rerun()
