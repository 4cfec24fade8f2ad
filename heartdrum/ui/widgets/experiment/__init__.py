"""The three minutes, guided step by step."""

from typing import Literal

import streamlit as st

from heartdrum.experiment import is_experiment
from heartdrum.experiment.protocol import steps_for_browser
from heartdrum.ui.kit import state
from heartdrum.ui.widgets.live.finishing import opened, refusal
from heartdrum.ui.widgets.mount import ignore, mount_module

_KEY = "experiment"


@st.fragment
def experiment(source: Literal["camera", "strap"]) -> None:
    if opened(_KEY):
        if not is_experiment(state.selected()):
            state.go_to("listen")
        state.set_setting("heart_view", "result")
        st.rerun()
    data = {"source": source, "steps": steps_for_browser(), "refusal": refusal()}
    mount_module("experiment", data, _KEY, finished=ignore)
