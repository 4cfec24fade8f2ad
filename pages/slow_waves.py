"""Which slow waves run through the heartbeat?"""

import streamlit as st

from heartdrum.methods import correlogram, hrv, slow_band, transinformation, wavelet
from heartdrum.methods.channels import breathing_channel
from heartdrum.text import number
from heartdrum.ui.kit import controls, state
from heartdrum.ui.kit.blocks import (
    aside,
    cautions,
    explained,
    figures,
    offer_preset,
    page_top,
)
from heartdrum.ui.kit.chart import show
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.channels import band_view, information_view, map_view
from heartdrum.ui.views.hrv import hrv_view
from heartdrum.ui.widgets.player import Parts, clip
from rhythm.recording import Recording
from rhythm.series import body_pace

_VIEWS = {
    "correlogram": "Correlogram",
    "map": "Time-frequency map",
    "band": "0.15 Hz rhythm",
    "information": "Transinformation",
    "hrv": "Standard HRV",
}
_HOW_TO_READ = {
    "correlogram": (
        "The curve shows how alike two heartbeats are, by the number of beats between them. "
        "A hump means that the pulse repeats itself."
    ),
    "map": "Time runs to the right, and quicker waves are higher up. Bright yellow is a wave.",
    "band": (
        "Only waves of about seven seconds are left here. "
        "Any noise leaves some; green marks those that are more than chance."
    ),
    "information": "Green is how much the two signals have in common; dashed is what chance gives.",
    "hrv": "Heartbeats differ in length. Heart rate variability (HRV) measures by how much.",
}
_SHAPES = {
    "uniform": "the wave keeps its height",
    "damped": "the wave dies away",
    "beating": "the wave fades and returns",
    "aperiodic": "no wave beats chance",
}


def render() -> None:
    lead = page_top("Slow waves", "Which waves run through the heartbeat?")
    recording = state.selected()
    view = controls.views("slow_view", _VIEWS)
    method, draw = {
        "correlogram": (correlogram, _correlogram),
        "map": (wavelet, map_view),
        "band": (slow_band, band_view),
        "information": (transinformation, information_view),
        "hrv": (hrv, hrv_view),
    }[view]
    with explained("breath-held" if view == "correlogram" else "relaxation"):
        if view == "information":
            breathing_channel(recording)  # without one, there is no picture to explain
        aside(_HOW_TO_READ[view])
        draw(recording)
        options = state.options()
        lead(method.plain(recording, options), method.sentence(recording, options), method.ABOUT)
    st.header("Hear the slow wave", anchor=False)
    aside(
        "At three times the speed, "
        "a hum beneath the drums swells as the slow wave lengthens the intervals."
    )
    clip(
        recording,
        "drone",
        Parts(rows=("pulse",), necklace=False, beats=70, bars=False),
        ("pulse", "drone"),
        speed=3.0 if body_pace(recording) == 1 else 1.0,
    )
    aside(
        "Simulations of the papers' cases. "
        "Their marked stretches can be selected in the sidebar, under More."
    )
    with st.container(horizontal=True):
        for preset, label in (
            ("breath-held", "Breath held"),
            ("rabbit", "Rabbit"),
            ("dog", "Dog, vagi cut"),
            ("relaxation", "Relaxation"),
        ):
            offer_preset(preset, label)


def _beats(lag: int | None) -> str:
    return f"{lag} beats" if lag else "no wave beats chance"


def _correlogram(recording: Recording) -> None:
    options = state.options()
    found = correlogram.result(recording, options)
    show(*correlogram.figures(recording, options), widths=(5, 2))
    figures(
        (
            "Breathing period",
            number(found.breathing_period_s, 2, "s"),
            _beats(found.breathing_lag),
        ),
        (
            "Long period",
            number(found.long_period_s, 2, "s"),
            _beats(found.long_lag),
        ),
        ("Their ratio", number(found.period_ratio, 1), "the paper found about 3.5"),
        ("Shape", found.shape, _SHAPES[found.shape]),
    )
    cautions(correlogram.cautions(recording, options))
    with st.expander("Settings"):
        controls.buttons(
            "formula",
            "The paper's formula",
            {4: "(4): one mean and variance", 3: "(3): those of each lag"},
        )


if __name__ == "__main__":
    hand_over()
