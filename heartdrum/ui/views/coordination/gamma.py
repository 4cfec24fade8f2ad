"""How level the synchrogram's lines are, and for how long."""

import streamlit as st

from heartdrum.methods import synchronisation
from heartdrum.methods.options import Options
from heartdrum.methods.synchronisation import charts
from heartdrum.text import number
from heartdrum.ui.kit.blocks import aside, figures
from heartdrum.ui.kit.chart import chart, show
from rhythm.recording import Recording


def gamma_view(recording: Recording, options: Options) -> None:
    sync = synchronisation.result(recording, options)
    recurrence = synchronisation.recurrence(synchronisation.synchrogram(recording, options))
    twin = synchronisation.by_chance(recording, options)
    by_chance = synchronisation.recurrence(twin)
    chance_s = synchronisation.of_synchrogram(twin, window_s=options.window_s).seconds_per_10_min
    figures(
        ("Frequency ratio", number(sync.frequency_ratio), "beats to a breath"),
        ("Epoch length", number(sync.mean_epoch_s, 0, "s"), "on average"),
        ("Epochs", number(sync.epochs_per_10_min, 1), "spells with level lines, per 10 minutes"),
        (
            "Total length",
            number(sync.seconds_per_10_min, 0, "s"),
            f"per 10 minutes; in one try by chance: {chance_s:.0f} s",
        ),
        (
            "Phase recurrence",
            f"{recurrence.share:.0%}",
            f"of beats; in one try by chance: {by_chance.share:.0%}",
        ),
    )
    show(synchronisation.each_ratio_figure(recording, options))
    left, right = st.columns([2, 1])
    with left:
        show(synchronisation.largest_gamma_figure(recording, options))
    with right:
        if sync.epochs:
            chart("Time in epochs by ratio", charts.length_by_ratio, sync)
    aside(
        "Phase recurrence is a second detector: "
        "three beats in a row that meet the breath where earlier ones did, to within 3%."
    )
