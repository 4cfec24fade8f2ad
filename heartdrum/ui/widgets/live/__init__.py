"""The live heart: pacer, sources and feedback."""

from typing import Any

import streamlit as st

from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import notice
from heartdrum.ui.widgets.live.beats import feedback, live_recording
from heartdrum.ui.widgets.mount import ignore, mount, sent
from heartdrum.ui.widgets.player.picture import describe_class
from rhythm.errors import HeartdrumError
from rhythm.resonance import RESONANT_Q
from rhythm.session import Session

_SCRIPTS = ("dom", "necklace", "heart_sources", "live_session")
_KEY = "live"
_REPLAY_BEATS = 3000


@st.fragment
def live_heart() -> None:
    recording = state.selected()
    found = feedback(sent(_KEY, "recent") or {})
    data: dict[str, Any] = {
        **found,
        "pattern": describe_class(found["number"]),
        "resonant": RESONANT_Q,
        "replay": {
            "name": recording.origin.label,
            "simulated": recording.origin.simulated,
            "intervals": recording.intervals_ms[recording.valid][:_REPLAY_BEATS].tolist(),
        },
    }
    result = mount("live", _SCRIPTS, data, _KEY, recent=ignore, finished=ignore)
    if finished := result.get("finished"):
        try:
            state.open_session(Session(live_recording(finished), cleaned=True))
        except HeartdrumError as error:
            notice(str(error), "caution")
        else:
            state.set_setting("breathe_view", "recording")
            st.rerun()
