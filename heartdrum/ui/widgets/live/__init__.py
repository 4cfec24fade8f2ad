"""The live heart: pacer, sources and feedback."""

from typing import Any

import streamlit as st

from heartdrum.ui.kit import state
from heartdrum.ui.widgets.live.beats import feedback
from heartdrum.ui.widgets.live.finishing import opened, refusal
from heartdrum.ui.widgets.mount import ignore, mount_module, sent
from heartdrum.ui.widgets.player.picture import describe_class
from rhythm.resonance import RESONANT_Q

_KEY = "live"
_REPLAY_BEATS = 3000


@st.fragment
def live_heart() -> None:
    if opened(_KEY):
        state.set_setting("breathe_view", "recording")
        st.rerun()
    recording = state.selected()
    found = feedback(sent(_KEY, "recent") or {})
    data: dict[str, Any] = {
        **found,
        "pattern": describe_class(found["number"]),
        "refusal": refusal(),
        "resonant": RESONANT_Q,
        "replay": {
            "name": recording.origin.label,
            "simulated": recording.origin.simulated,
            "intervals": recording.intervals_ms[recording.valid][:_REPLAY_BEATS].tolist(),
        },
    }
    mount_module("live", data, _KEY, recent=ignore, finished=ignore)
