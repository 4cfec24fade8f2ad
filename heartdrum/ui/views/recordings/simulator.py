"""The simulator. Its controls show the open simulation, and each change opens a new one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from heartdrum.ui.kit import state
from heartdrum.ui.kit.address import CUSTOM, MINUTES, SAMPLING_RATE, custom_link, linked_heart
from heartdrum.ui.kit.blocks import aside
from heartdrum.ui.kit.settings import SEED
from rhythm.ratio import Ratio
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


def simulator() -> None:
    link = state.view().link
    preset = link.get("simulate") if link.get("simulate") in PRESETS else None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _control(st.selectbox, "simulate", preset, _open_preset)(
            "Preset",
            list(PRESETS),
            index=None,
            format_func=lambda name: PRESETS[name].title,
            placeholder="Choose one to open it",
            width=320,
        )
        _control(st.number_input, "seed", _seed(), _reseed)(
            "Seed", 0, 2**31, help="The same seed gives the same heart.", width=130
        )
        if st.button("Play with a heart while it sounds", icon=":material/tune:"):
            state.go_to("model")
    if preset:
        aside(PRESETS[preset].shows)
    with st.expander("Build your own heart"):
        aside("Each change opens the heart that these controls describe.")
        _own_heart()


def _own_heart() -> None:
    custom = _custom()
    heart, columns = custom["heart"], st.columns(4)
    for index, (name, (label, low, high, step, about)) in enumerate(_CONTROLS.items()):
        # A link can ask for more than a slider offers.
        shown = min(max(getattr(heart, name), low), high)
        _control(columns[index % 4].slider, name, shown, partial(_change_heart, name))(
            label, low, high, step=step, help=about
        )
    _control(columns[0].selectbox, "ratio", heart.ratio, partial(_change_heart, "ratio"))(
        "Coupled at", _including(heart.ratio, _RATIOS), format_func=str, disabled=heart.any_ratio
    )
    _control(columns[3].toggle, "any_ratio", heart.any_ratio, partial(_change_heart, "any_ratio"))(
        "Couple at the nearest simple ratio"
    )
    for column, name, label, usual, about in (
        (columns[1], "minutes", "Minutes", (1, 2, 5, 10, 30, 60, 240, 480), None),
        (
            columns[2],
            "rate_hz",
            "Sampling rate (Hz)",
            (1000, 500, 250, 128, 64),
            "Coarse timing makes equal intervals.",
        ),
    ):
        _control(column.selectbox, name, custom[name], partial(_change, name))(
            label, _including(custom[name], usual), format_func="{:g}".format, help=about
        )


def _control(
    widget: Callable[..., Any], name: str, value: Any, changed: Callable[[Any], None]
) -> Callable[..., Any]:
    key = f"simulator_{name}"
    st.session_state[key] = value
    return partial(widget, key=key, on_change=lambda: changed(st.session_state[key]))


def _including(value: Any, usual: Sequence[Any]) -> list[Any]:
    return [*usual] if value in usual else [*usual, value]


def _seed() -> int:
    chosen = st.session_state.get("chosen_seed", SEED.default)
    return int(state.view().link.get("seed", chosen))


def _custom() -> dict[str, Any]:
    """The arguments of `custom_link` for the open recording, or else the defaults."""
    link = state.view().link if state.view().link.get("simulate") == CUSTOM else {}
    return {
        "heart": linked_heart(link),
        "minutes": float(link.get("minutes", MINUTES.default)),
        "rate_hz": float(link.get("rate", SAMPLING_RATE.default)),
        "seed": _seed(),
    }


def _open_preset(preset: str | None) -> None:
    if preset:
        state.open_link({"simulate": preset, "seed": str(_seed())})


def _reseed(seed: int) -> None:
    st.session_state.chosen_seed = seed
    if "simulate" in (link := state.view().link):
        state.open_link(link | {"seed": str(seed)})


def _change(name: str, value: Any) -> None:
    state.open_link(custom_link(**_custom() | {name: value}))


def _change_heart(name: str, value: Any) -> None:
    _change("heart", replace(_custom()["heart"], **{name: value}))
