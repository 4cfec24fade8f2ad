"""The swing's picture or, without a recorded breath, the pulse itself."""

import streamlit as st

from heartdrum.methods import swing
from heartdrum.methods.method import or_none
from heartdrum.methods.options import Options
from heartdrum.methods.swing import words
from heartdrum.ui.kit.blocks import aside, cautions
from heartdrum.ui.kit.chart import show
from heartdrum.ui.widgets.player import Parts, clip
from heartdrum.ui.widgets.swing import swing_picture
from rhythm.recording import Recording

_PULSE = Parts(rows=("pulse",), beats=40, bars=False, necklace=False, overview=False, loop=False)


def sway_view(recording: Recording, options: Options) -> None:
    if (overlays := or_none(lambda: swing.overlays(recording, options))) is None:
        with st.container(key="coordination_stage"):
            clip(recording, "sway_pulse", _PULSE, ("pulse",))
        aside("Each dot is one heartbeat: the higher, the faster.")
        return
    swing_picture(recording, options, "swing")
    aside(f"{words.reading(overlays[0])} {words.BY_CHANCE}")
    cautions(swing.cautions(recording, options))
    folder = st.expander("These pictures, to download", key="swing_charts", on_change="rerun")
    if folder.open:
        with folder:
            show(*swing.figures(recording, options))
