"""The wheel and the synchrogram of the open recording, or of a simulated example."""

from dataclasses import replace

import numpy as np
import streamlit as st

from heartdrum import derived
from heartdrum.methods import synchronisation
from heartdrum.methods.method import or_none
from heartdrum.methods.options import Options
from heartdrum.methods.synchronisation import charts
from heartdrum.palette import CHANCE, HEART
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside
from heartdrum.ui.kit.chart import chart
from heartdrum.ui.widgets.synchrogram import Parts, synchrogram
from rhythm.ratio import Ratio
from rhythm.recording import Recording
from rhythm.simulation.model import Stage
from rhythm.simulation.presets import locked

_OWN = "Recording"
_LOCKED = replace(locked(Ratio(4, 1)), breathing_drift=0.005, wander_ms=2)
# Midway between 4:1 and 13:3, as a steady heart near any ratio has epochs without coupling.
_DRIFTING = replace(_LOCKED, coupling=0.0, breathing_rate_per_min=14.4)
# One heart does both, so that the two can be seen side by side.
EXAMPLE = Stage(90, _LOCKED), Stage(105, _DRIFTING)
_EXAMPLE_STARTS_S = {"Locked example": 36.0, "Drifting example": 140.0}
_CHOSEN_FOR_YOU = 0


def turn_control() -> None:
    def keep() -> None:
        chosen = st.session_state.breaths_in_turn
        state.set_setting("m", chosen or 1)
        state.set_setting("fixed_m", chosen == 1)

    st.session_state.breaths_in_turn = _asked_turn() or _CHOSEN_FOR_YOU
    st.segmented_control(
        "Breaths in one turn (m)",
        (_CHOSEN_FOR_YOU, 1, 2, 3),
        format_func=lambda m: str(m or "Automatic"),
        required=True,
        key="breaths_in_turn",
        on_change=keep,
        help="7:2 shows as seven level lines when m is 2. Automatic follows the nearest epoch.",
    )


def example_switch(recording: Recording) -> str | None:
    """The example that the user asks to see. The recording comes first, and stays open."""
    chosen = st.segmented_control(
        "Show this recording or a simulated example",
        [_OWN, *_EXAMPLE_STARTS_S],
        default=_OWN,
        required=True,
        key=f"example/{recording.digest}",
        label_visibility="collapsed",
    )
    return None if chosen == _OWN else chosen


def synchrogram_view(recording: Recording, options: Options, example: str | None) -> None:
    if example:
        heart = derived.simulate(EXAMPLE, seed=0, name="Locked, then drifting").recording
        start_beat = int(np.searchsorted(heart.end_times_s, _EXAMPLE_STARTS_S[example]))
        title = "A simulated heart: locked, then drifting"
        parts = Parts(surrogate=False, overview=False)
        synchrogram(heart, Options(), "example", parts, start_beat=start_beat, title=title)
    else:
        title = "A simulated heart's wheel, unrolled" if recording.origin.simulated else ""
        synchrogram(recording, options, "synchrogram", breaths=_asked_turn(), title=title)
        _whole_charts(recording, options)


def _whole_charts(recording: Recording, options: Options) -> None:
    folder = st.expander("The whole synchrogram, to download", key="whole_gram", on_change="rerun")
    if not folder.open:
        return
    turn = _asked_turn() or synchronisation.breaths_in_turn(recording, options)
    with folder:
        gram = synchronisation.synchrogram(recording, options)
        chart("Synchrogram", charts.synchrogram, gram, turn, HEART)
        aside(synchronisation.READING)
        if twin := or_none(lambda: synchronisation.by_chance(recording, options)):
            chart("Synchrogram by chance", charts.synchrogram, twin, turn, CHANCE)
            aside("One surrogate: what chance looks like.")


def _asked_turn() -> int | None:
    turn: int = state.setting("m")
    return turn if turn != 1 or state.setting("fixed_m") else None
