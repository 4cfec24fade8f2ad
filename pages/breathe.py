"""Does slow breathing make the pulse resonate? Live, or in a recording."""

import streamlit as st

from heartdrum.methods import resonance
from heartdrum.ui.kit import controls, state
from heartdrum.ui.kit.blocks import aside, explained, notice, offer_preset, page_top, table
from heartdrum.ui.kit.chart import show
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.widgets.live import live_heart
from heartdrum.ui.widgets.live.beats import sweep_swings
from rhythm.recording import Recording


def render() -> None:
    lead = page_top("Breathe", "Can slow breathing make the pulse swing?")
    if (
        controls.views("breathe_view", {"live": "Live", "recording": "Resonance in this recording"})
        == "live"
    ):
        lead(
            "Press Start and breathe with the circle: the pulse rises and falls with each breath.",
            "A heart speeds up as you breathe in, and slows as you breathe out. "
            "At about six breaths a minute this joins a slow wave that the pulse has anyway, "
            "and the swing grows. That is resonance.",
            "Choose the camera or a chest strap for your own heart. The others are not yours.",
        )
        live_heart()
        aside(
            "Stopping makes the live beats the current recording. "
            "They survive a page change, a reload and a dropped connection, which becomes a gap. "
            "Resonance is no measure of health."
        )
        return
    with explained("chanting"):
        recording, options = state.selected(), state.options()
        lead(
            resonance.plain(recording, options),
            resonance.sentence(recording, options),
            resonance.ABOUT,
        )
        _resonance(recording)


def _resonance(recording: Recording) -> None:
    options = state.options()
    stretches = resonance.stretches_figure(recording, options)
    if swings := sweep_swings(recording, resonance.cycles(recording)):
        notice(
            f"Of the {len(swings)} paced rates, {max(swings, key=swings.__getitem__):g} a minute "
            "gave the largest swing. It can differ from day to day.",
            "good",
        )
        table(
            [{"Breaths a minute": rate, "Swing (ms)": swing} for rate, swing in swings.items()],
            "Sweep",
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        aside("The line is the time from each heartbeat to the next. Green marks resonance.")
        if st.button("Listen to it", icon=":material/headphones:"):
            state.go_to("listen")
        offer_preset("chanting", "Open the chanting simulation")
    show(stretches)
    controls.buttons("q_window", "Window", {20: "20 s", 40: "40 s"})
    show(*resonance.quality_figures(recording, options))
    if cycles := resonance.cycle_figures(recording):
        show(*cycles)


if __name__ == "__main__":
    hand_over()
