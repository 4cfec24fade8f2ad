"""Two minutes of one's own heart, from the camera or a strap."""

from typing import Literal

import streamlit as st

from heartdrum.ui.kit import state
from heartdrum.ui.widgets.live.finishing import opened, refusal
from heartdrum.ui.widgets.mount import ignore, mount_module

_KEY = "recorder"


@st.fragment
def recorder(source: Literal["camera", "strap"]) -> None:
    if opened(_KEY):
        state.go_to("listen")
    mount_module("recorder", {"source": source, "refusal": refusal()}, _KEY, finished=ignore)
