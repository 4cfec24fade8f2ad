"""Do heart and breath keep step?"""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from heartdrum.methods import breaths, selection, synchronisation
from heartdrum.methods.method import or_none
from heartdrum.methods.options import Options
from heartdrum.methods.synchronisation import charts
from heartdrum.text import number
from heartdrum.turns import TURNS
from heartdrum.ui.kit import controls, state, verdicts
from heartdrum.ui.kit.blocks import aside, cautions, explained, figures, page_top
from heartdrum.ui.kit.chart import chart, show
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views import synchrogram
from heartdrum.ui.views.prq import prq_view
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording

_VIEWS = {"synchrogram": "Synchrogram", "gamma": "Degree and epochs", "prq": "Beats per breath"}
_METHOD = (
    "Breathing sways almost every pulse, which makes the patterns on Listen. Keeping step is more: "
    "the beats come at the same places in breath after breath. We measure how still those places "
    "stand (γ, from 0 to 1), and again with the same breathing moved to other times (surrogates). "
    "An even breath and an even pulse look alike in both, so only a clear lead over them counts."
)
_EPOCHS = (
    "An epoch is a stretch in which the beats keep their places in the breath for over 10 s. "
    "Unrelated rhythms have epochs too, so the test judges the whole recording, never one epoch."
)


def render() -> None:
    lead = page_top("Coordination", "Do heart and breath keep step?")
    recording = state.selected()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        view = controls.views("coordination_view", _VIEWS)
        with st.popover("Settings"):
            synchrogram.turn_control()
            controls.breathing()
            controls.twelve_pulses()
        options = state.options()
        example = synchrogram.example_switch(recording, options) if view == "synchrogram" else None
    breathing = or_none(lambda: breaths.sentence(recording, options)) or ""

    def answer(sentence: str, *grounds: str) -> None:
        if view == "prq" and breathing:
            lead(breathing, *grounds)
        else:
            lead(sentence, _METHOD, *grounds, breathing, _EPOCHS)

    answer("Testing against chance…")
    with explained():
        if view == "synchrogram":
            synchrogram.synchrogram_view(recording, options, example)
        else:
            cautions(selection.cautions(recording))
            cautions(breaths.cautions(recording, options))
            (prq_view if view == "prq" else _gamma)(recording, options)
    if or_none(lambda: synchronisation.is_tested(recording, options)):
        TURNS.step_back()
    exact = verdicts.on_synchronisation(recording, options)
    plain = synchronisation.plain(recording, options)
    answer(f"{plain} {synchrogram.why_an_example(recording, options)}" if example else plain, exact)
    with suppress(NotEnoughDataError):
        if view != "prq" and not example and synchronisation.is_tested(recording, options):
            show(synchronisation.evidence(recording, options))


def _gamma(recording: Recording, options: Options) -> None:
    sync = synchronisation.result(recording, options)
    recurrence = synchronisation.recurrence(synchronisation.synchrogram(recording, options))
    twin = synchronisation.by_chance(recording, options)
    by_chance = synchronisation.recurrence(twin)
    chance_s = synchronisation.of_synchrogram(twin, window_s=options.window_s).seconds_per_10_min
    figures(
        ("Frequency ratio", number(sync.frequency_ratio), "beats to a breath"),
        ("Epoch length", number(sync.mean_epoch_s, 0, "s"), "on average"),
        ("Epochs", number(sync.epochs_per_10_min, 1), "spells in step, per 10 minutes"),
        (
            "Total length",
            number(sync.seconds_per_10_min, 0, "s"),
            f"per 10 minutes; in one try by chance: {chance_s:.0f} s",
        ),
        (
            "Phase recurrence",
            f"{recurrence.share:.0%}",
            f"of beats, most at {next(iter(recurrence.share_by_ratio), 'no ratio')}; "
            f"in one try by chance: {by_chance.share:.0%}",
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
