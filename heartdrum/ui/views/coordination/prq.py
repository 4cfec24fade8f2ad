"""Beats per breath: over time, beside PCR, and on the breathing curve."""

from dataclasses import replace

import streamlit as st

from heartdrum import derived
from heartdrum.methods import breaths, patterns
from heartdrum.methods.breaths import charts
from heartdrum.methods.options import Options
from heartdrum.samples import BREATHING_SAMPLE
from heartdrum.text import clock, number
from heartdrum.ui.kit.blocks import aside, figures, offer_sample
from heartdrum.ui.kit.chart import chart, show
from rhythm.breathing.breaths import BreathMethod, Breaths
from rhythm.breathing.recorded import usable_breathing
from rhythm.recording import Recording

_CURVE_S = 90.0
_COMPARED_METHODS: tuple[BreathMethod, ...] = ("recorded", "adaptive")


def prq_view(recording: Recording, options: Options) -> None:
    found = breaths.result(recording, options)
    counted = not found.too_weak and len(found) > 0
    twin = derived.twin(recording, options.seed)
    pcr, shuffled_pcr = patterns.hours(recording, options), patterns.hours(twin, options)
    unsure = "" if pcr.hourly else ", unsure under an hour"
    figures(
        (
            "meanPRQ",
            number(found.mean_prq if counted else None),
            _basis(found) if counted else "no breaths could be counted",
        ),
        (
            "PCR",
            number(pcr.pcr),
            f"beats per breath, from patterns{unsure}; shuffled: {number(shuffled_pcr.pcr)}",
        ),
        (
            "Breathing",
            number(found.rate_per_min if counted else None, 1),
            f"a minute. {breaths.source_name(recording, found.method)}",
        ),
    )
    if not counted:
        aside("Try a stretch of rest or sleep, or add a recording of the breathing.")
        offer_sample(BREATHING_SAMPLE)
        return
    show(*breaths.figures(recording, options), widths=(2, 1))
    start_s = recording.start_s
    if recording.duration_s > _CURVE_S + 10:
        stops = [start_s + step * (recording.duration_s - _CURVE_S) / 50 for step in range(51)]
        start_s = st.select_slider(
            "Show the breaths from", list({clock(s): s for s in stops}.values()), format_func=clock
        )
    chart(
        "Breaths on the curve",
        charts.breath_curve,
        found,
        (start_s, min(start_s + _CURVE_S, recording.end_s)),
    )
    aside("Each green box is one counted breath.")
    if usable_breathing(recording):
        recorded, adaptive = (replace(options, breath_method=m) for m in _COMPARED_METHODS)
        estimate = found if found.estimated else breaths.result(recording, adaptive)
        st.header("The estimate against the recorded breathing", anchor=False)
        if estimate.too_weak:
            aside("Breathing does not stand out enough in this pulse for an estimate.")
            return
        chart(
            "Estimated and recorded breathing",
            charts.breathing_rates,
            breaths.result(recording, recorded),
            estimate,
        )


def _basis(found: Breaths) -> str:
    if found.method == "paper":
        return f"beats per breath; breathing is clear {found.clear_share:.0%} of the time"
    if found.estimated:
        return f"beats per breath, counted in {found.clear_share:.0%} of the time"
    return "beats counted per breath"
