"""The 0.15 Hz paper's views of any channel."""

import streamlit as st

from heartdrum.methods import event_scan, slow_band, transinformation, wavelet
from heartdrum.methods.channels import beside_breathing, slow_channel
from heartdrum.methods.options import AUTO, Options
from heartdrum.text import duration
from heartdrum.ui.kit import controls, state
from heartdrum.ui.kit.blocks import aside, cautions, explained, figures
from heartdrum.ui.kit.chart import show
from rhythm.recording import Recording
from rhythm.series import RR, channel_names


def _choose_channel(names: list[str], usual: str) -> None:
    if len(names) > 1:
        titles = {AUTO: f"Automatic ({usual})", **{name: name for name in names}}
        controls.menu("channel", "Channel", titles, width=260)


def map_view(recording: Recording) -> None:
    show(*wavelet.figures(recording, state.options(), relative=state.setting("relative")))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _choose_channel(channel_names(recording), RR)
        controls.switch(
            "relative",
            "Scale each moment to its own maximum",
            "The paper's scaling. It shows the leading frequency even when it is weak.",
        )


def band_view(recording: Recording) -> None:
    _choose_channel(beside_breathing(recording), slow_channel(recording, Options()))
    options = state.options()
    show(*slow_band.figures(recording, options))
    st.header("Against the breathing", anchor=False)
    with explained("relaxation"):
        locking = slow_band.locking(recording, options)
        if locking.total.observed:
            figures(
                *(
                    (
                        f"{name} breaths to waves",
                        duration(seconds),
                        f"in step; by chance {duration(locking.chance_seconds[name])}",
                    )
                    for name, seconds in locking.seconds.items()
                )
            )
        show(*event_scan.figures(recording, options))
        aside(event_scan.sentence(recording, options))


def information_view(recording: Recording) -> None:
    _choose_channel(beside_breathing(recording), slow_channel(recording, Options()))
    options = state.options()
    with st.spinner("Counting neighbours"):
        drawn = transinformation.figures(recording, options)
    show(*drawn)
    cautions(transinformation.cautions(recording, options))
    with st.expander("Settings"):
        controls.slider(
            "radius",
            "Radius",
            0.05,
            "How near two states must be to count as alike, as a share of the signal's range.",
        )
