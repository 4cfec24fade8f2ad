"""What makes a heart fall into step with the breath?"""

from dataclasses import replace

import streamlit as st

from heartdrum.ui.kit import opening, state
from heartdrum.ui.kit.address import CUSTOM
from heartdrum.ui.kit.blocks import aside, page_top
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.widgets.model import model_heart
from heartdrum.ui.widgets.model.options import QUIET_HEART, ModelOptions

_OPTIONS = ModelOptions(
    sliders=("breathing_rate_per_min", "coupling", "sinus_arrhythmia_ms", "heart_rate_bpm"),
    keep=True,
    start=replace(QUIET_HEART, coupling=0.15),
)


def render() -> None:
    page_top("Model heart", "simulated, and yours to play with")(
        "Press Play, then drag the dot into a yellow wedge: the heart falls into step with the "
        "breath.",
        "The map is worked out from the model: a wedge is where the breath's pull can make up the "
        "gap between the heart's own pace and a simple ratio. 4:1 is four beats to one breath. At "
        "a wedge's pale edge the locking comes and goes.",
        "The word “locked” is measured from the last few dozen beats, never read off the sliders. "
        "This breath is slightly uneven, so the beats keep getting ahead of it or behind. The "
        "heart counts as locked if its marks stand still and it makes up for each such lag. A "
        "heart that merely happens to beat four times a breath does not.",
        "The model shows how locking can come about. It is no evidence about any real heart.",
    )
    model_heart("model_heart", _OPTIONS)
    if state.view().link.get("simulate") != CUSTOM:
        aside("“Keep this” makes ten minutes of this heart the open recording, on every page.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Listen to the kept heart", icon=":material/headphones:"):
            state.go_to("listen")
        if st.button("Test its locking against chance", icon=":material/sync_alt:"):
            opening.go_to_coordination("synchrogram")


if __name__ == "__main__":
    hand_over()
