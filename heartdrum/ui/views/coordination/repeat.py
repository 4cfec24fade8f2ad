"""The strokes and the necklace, from where a rhythm repeats longest."""

import streamlit as st

from heartdrum.methods import pattern_chance
from heartdrum.methods.options import Options
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside
from heartdrum.ui.widgets.player import Parts, player
from rhythm.recording import Recording

_PARTS = Parts(beats=19, twin=True, overview=True, loop=False)
_INTO_THE_PATTERN = 2  # beats, so that its bracket begins left of the playhead


def repeat_view(recording: Recording, options: Options) -> None:
    clearest = pattern_chance.clearest_beat(recording, options)
    start_beat = 0 if clearest is None else clearest + _INTO_THE_PATTERN
    with st.container(key="coordination_stage"):
        player(recording, state.score_options(), "repeating", _PARTS, start_beat)
    aside(
        "The drum strikes where the heart sped up. "
        "A bracket marks a rhythm only if it repeats beyond chance."
    )
