"""Do heart and breath keep step?"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from heartdrum.methods import breaths, selection, synchronisation
from heartdrum.methods.options import Options
from heartdrum.methods.synchronisation import charts
from heartdrum.palette import CHANCE, HEART
from heartdrum.text import number
from heartdrum.ui.kit import controls, state, verdicts
from heartdrum.ui.kit.blocks import aside, cautions, explained, figures, page_top
from heartdrum.ui.kit.chart import brushed_stretch, chart, show
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.prq import prq_view
from heartdrum.ui.widgets.player import Parts, clip
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording

_VIEWS = {"synchrogram": "Synchrogram", "gamma": "Degree and epochs", "prq": "Beats per breath"}
_BY_CHANCE = {
    "breath": "The same beats against the same breathing from another time.",
    "shuffled": "The same beats shuffled. An estimated breath is estimated afresh.",
    "iaaft": "The same beats reordered, with their spectrum kept. "
    "An estimated breath is estimated afresh.",
}
_ZOOM_BEATS_PER_LINE = 300


def render() -> None:
    lead = page_top("Coordination")
    recording = state.selected()
    with st.container(horizontal=True, vertical_alignment="center"):
        view = controls.views("coordination_view", _VIEWS)
        with st.popover("Settings"):
            controls.breathing()
            controls.twelve_pulses()
    options = state.options()
    breathing = breaths.sentence(recording, options)
    lead(f"{breathing} Testing against chance…")
    cautions([*selection.cautions(recording), *breaths.cautions(recording, options)])
    views: dict[str, Callable[[Recording, Options], None]] = {
        "synchrogram": _synchrogram,
        "gamma": _gamma,
        "prq": prq_view,
    }
    with explained():
        views[view](recording, options)
    lead(f"{breathing} {verdicts.on_synchronisation(recording, options)}")
    with suppress(NotEnoughDataError):
        if view != "prq" and synchronisation.is_tested(recording, options):
            show(synchronisation.evidence(recording, options))


def _synchrogram(recording: Recording, options: Options) -> None:
    gram, turn = synchronisation.synchrogram(recording, options), state.setting("m")
    stretch = brushed_stretch(
        "Synchrogram", recording, charts.synchrogram, gram, turn, HEART, None, True
    )
    controls.buttons(
        "m",
        "Breaths in one turn (m)",
        {1: "1", 2: "2", 3: "3"},
        "7:2 shows as seven level lines when m is 2.",
    )
    aside(
        f"{synchronisation.READING} "
        f"The phase is {'estimated from these same beats' if gram.estimated else 'recorded'}. "
        "Drag across a stretch to zoom in and hear it."
    )
    heard = stretch or recording
    parts = Parts()
    clip(heard, "zoom", parts, ("pulse", "timeline", "breath"))
    st.header("By chance", anchor=False)
    aside(_BY_CHANCE[synchronisation.surrogate_kind(recording, options)])
    by_chance = synchronisation.by_chance(recording, options)
    chart("Synchrogram by chance", charts.synchrogram, by_chance, turn, CHANCE)


def _gamma(recording: Recording, options: Options) -> None:
    if (found := breaths.result(recording, options)).estimated and found.too_weak:
        raise NotEnoughDataError("Without a clear breath, γ and its epochs would measure noise.")
    sync = synchronisation.result(recording, options)
    recurrence = synchronisation.recurrence(synchronisation.synchrogram(recording, options))
    twin = synchronisation.by_chance(recording, options)
    by_chance = synchronisation.recurrence(twin)
    chance_s = synchronisation.of_synchrogram(twin, window_s=options.window_s).seconds_per_10_min
    figures(
        ("Frequency ratio", number(sync.frequency_ratio), "beats to a breath"),
        ("Epoch length", number(sync.mean_epoch_s, 0, "s"), "on average"),
        ("Epochs", number(sync.epochs_per_10_min, 1), "in 10 minutes"),
        (
            "Total length",
            number(sync.seconds_per_10_min, 0, "s"),
            f"in 10 minutes; one surrogate: {chance_s:.0f} s",
        ),
        (
            "Phase recurrence",
            f"{recurrence.share:.0%}",
            f"of beats, most at {next(iter(recurrence.share_by_ratio), 'no ratio')}; "
            f"one surrogate: {by_chance.share:.0%}",
        ),
    )
    _, each_ratio, largest = synchronisation.figures(recording, replace(options, surrogates=0))
    show(each_ratio)
    left, right = st.columns([2, 1])
    with left:
        show(largest)
    with right:
        if sync.epochs:
            chart("Time in epochs by ratio", charts.length_by_ratio, sync)
    aside(
        "Phase recurrence is a second detector: "
        "three beats in a row that meet the breath where earlier ones did, to within 3%."
    )


if __name__ == "__main__":
    hand_over()
