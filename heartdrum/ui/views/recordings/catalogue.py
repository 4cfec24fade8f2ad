"""Recordings that need no file: the samples, the simulator and PhysioNet."""

from typing import Any

import streamlit as st

from heartdrum.samples import SAMPLES
from heartdrum.ui.kit import state
from heartdrum.ui.kit.address import custom_link
from heartdrum.ui.kit.blocks import aside, notice, progress
from rhythm.errors import HeartdrumError
from rhythm.physionet import DATABASES, open_record
from rhythm.ratio import Ratio
from rhythm.session import Session
from rhythm.simulation.model import Heart
from rhythm.simulation.presets import PRESETS

_RATIOS = [
    Ratio(3, 1),
    Ratio(7, 2),
    Ratio(4, 1),
    Ratio(9, 2),
    Ratio(5, 1),
    Ratio(11, 2),
    Ratio(6, 1),
    Ratio(5, 2),
    Ratio(8, 3),
]
# Label, lowest, highest, step, and what it does.
_CONTROLS = {
    "heart_rate_bpm": ("Pulse (per min)", 40.0, 180.0, 1.0, None),
    "breathing_rate_per_min": ("Breaths per min", 3.0, 40.0, 0.25, None),
    "breathing_drift": (
        "Breathing drift",
        0.0,
        0.3,
        0.01,
        "How much the breathing rate wanders, as a share of itself.",
    ),
    "sinus_arrhythmia_ms": (
        "Sinus arrhythmia (ms)",
        0.0,
        150.0,
        5.0,
        "How far each breath sways the intervals. By itself it locks nothing.",
    ),
    "coupling": (
        "Coupling",
        0.0,
        1.0,
        0.05,
        "How hard each beat is pulled into step. "
        "It locks when pulse / breathing is within 8% of the ratio.",
    ),
    "slow_wave_ms": ("0.1 Hz wave (ms)", 0.0, 100.0, 5.0, None),
    "noise_ms": ("Noise (ms)", 0.0, 60.0, 1.0, None),
    "ectopic_share": ("Premature beats (share)", 0.0, 0.1, 0.01, None),
}


def samples() -> None:
    real = [sample for sample in SAMPLES.values() if sample.credit]
    for row in (real, [sample for sample in SAMPLES.values() if sample not in real]):
        for column, sample in zip(st.columns(len(row)), row, strict=True):
            is_open = state.view().link == {"sample": sample.name}
            column.button(
                sample.title,
                on_click=state.open_link,
                args=({"sample": sample.name},),
                type="primary" if is_open else "secondary",
                width="stretch",
                wrap=True,
            )
            with column:
                aside(sample.shows)


def simulator() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        preset = st.selectbox(
            "Preset", list(PRESETS), format_func=lambda name: PRESETS[name].title, width=320
        )
        seed = st.number_input(
            "Seed", 0, 2**31, 0, help="The same seed gives the same heart.", width=130
        )
        st.button(
            "Simulate",
            on_click=state.open_link,
            args=({"simulate": preset, "seed": str(seed)},),
            type="primary",
        )
    aside(PRESETS[preset].shows)
    with st.expander("Build your own heart"), st.form("model", border=False):
        columns, values = st.columns(4), dict[str, Any]()
        for index, (name, (label, low, high, step, about)) in enumerate(_CONTROLS.items()):
            values[name] = columns[index % 4].slider(
                label, low, high, getattr(Heart, name), step, help=about
            )
        ratio = columns[0].selectbox("Coupled at", _RATIOS, index=2, format_func=str)
        minutes = columns[1].selectbox("Minutes", (1, 2, 5, 10, 30, 60, 240, 480), index=3)
        rate_hz = columns[2].selectbox(
            "Sampling rate (Hz)",
            (1000, 500, 250, 128, 64),
            help="Coarse timing makes equal intervals.",
        )
        if st.form_submit_button("Simulate this heart", type="primary"):
            state.open_link(custom_link(Heart(ratio=ratio, **values), minutes, rate_hz, seed))
            st.rerun()


def physionet() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Database", list(DATABASES), format_func=lambda key: DATABASES[key].title, width=320
        )
        record = st.selectbox("Record", DATABASES[name].records, width=160)
        wanted = st.button("Download and open", type="primary")
    aside(
        f"{DATABASES[name].holds} {DATABASES[name].credit} Nothing is fetched until you press, "
        "and nothing of yours is sent."
    )
    if wanted:
        try:
            with st.spinner(f"Fetching {record}"), progress("Downloading") as report:
                recording = open_record(name, record, progress=report)
        except HeartdrumError as error:
            notice(str(error), "error")
        else:
            state.open_session(Session(recording, cleaned=True))
            st.rerun()
