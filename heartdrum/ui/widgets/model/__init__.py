"""A model heart that runs in the browser, so that its controls act while it sounds."""

from dataclasses import asdict, replace
from typing import Any

import streamlit as st

from heartdrum.ui.kit import state
from heartdrum.ui.kit.address import MINUTES, SAMPLING_RATE, custom_link, linked_heart
from heartdrum.ui.kit.blocks import notice
from heartdrum.ui.widgets.model.options import SPEEDS, ModelOptions
from heartdrum.ui.widgets.mount import ignore, mount_module, sent
from rhythm.errors import ParameterError
from rhythm.simulation.model import Heart
from rhythm.simulation.regions import REGIONS

_SEED = 0


def model_heart(key: str, options: ModelOptions) -> Heart:
    """Returns the heart as it started or, with `options.report`, as it was last set."""
    kept = _kept_values(options) if options.keep else None
    start = kept or {name: getattr(options.start, name) for name in options.controls}
    data = {"setting": setting(options), "start": start, "kept": kept}
    mount_module("model", data, key, values=ignore, keep=lambda: _keep(key, options))
    if problem := st.session_state.pop(f"{key}_problem", None):
        notice(problem, "error")
    try:
        return options.heart(sent(key, "values") or start)
    except ParameterError:
        # Sent under other options, as by the lesson before.
        return options.heart(start)


def setting(options: ModelOptions) -> dict[str, Any]:
    """All that the browser builds the widget from."""
    return asdict(options) | {
        "controls": {name: asdict(slider) for name, slider in options.controls.items()},
        "speeds": SPEEDS,
        "seed": _SEED,
        "regions": [
            r.ratio._asdict() | {"reach": r.reach, "lag": r.lag, "fewest": r.fewest, "most": r.most}
            for r in REGIONS
        ],
    }


def _keep(key: str, options: ModelOptions) -> None:
    message = sent(key, "keep")
    try:
        heart = options.heart(message.get("values") if isinstance(message, dict) else None)
    except ParameterError as error:
        st.session_state[f"{key}_problem"] = f"Nothing was kept. {error}"
    else:
        state.open_link(custom_link(heart, MINUTES.default, SAMPLING_RATE.default, _SEED))


def _kept_values(options: ModelOptions) -> dict[str, float] | None:
    """The controls' values that give the open recording, if there are any."""
    heart = linked_heart(state.view().link)
    values: dict[str, float] = {name: getattr(heart, name) for name in options.controls}
    try:
        rebuilt = options.heart(values)
    except ParameterError:
        return None
    # A link rounds the sinus arrhythmia that resonance gives.
    return (
        values if replace(rebuilt, sinus_arrhythmia_ms=heart.sinus_arrhythmia_ms) == heart else None
    )
