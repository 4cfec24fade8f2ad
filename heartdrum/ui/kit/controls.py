"""Widgets that show and change a setting."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from heartdrum.methods.breaths import METHOD_NAMES
from heartdrum.ui.kit import state
from heartdrum.ui.kit.settings import SETTINGS
from rhythm.breathing.recorded import usable_breathing


def bound(widget: Callable[..., Any], name: str, label: str, **options: Any) -> Any:
    key = f"setting_{name}"
    st.session_state[key] = state.setting(name)
    return widget(
        label, key=key, on_change=lambda: state.set_setting(name, st.session_state[key]), **options
    )


def switch(name: str, label: str, about: str | None = None) -> bool:
    return bool(bound(st.toggle, name, label, help=about))


def buttons(name: str, label: str, titles: Mapping[Any, str], about: str | None = None) -> Any:
    return bound(
        st.segmented_control,
        name,
        label,
        options=list(titles),
        format_func=titles.get,
        required=True,
        help=about,
    )


def views(name: str, titles: Mapping[str, str]) -> str:
    """Tabs of which only the open one is computed."""
    chosen = bound(
        st.segmented_control,
        name,
        "View",
        options=list(titles),
        format_func=titles.get,
        required=True,
        label_visibility="collapsed",
        wrap=True,
    )
    return str(chosen)


def menu(
    name: str,
    label: str,
    titles: Mapping[Any, str],
    about: str | None = None,
    width: Any = "stretch",
) -> Any:
    if state.setting(name) not in titles:
        state.set_setting(name, next(iter(titles)))
    return bound(
        st.selectbox,
        name,
        label,
        options=list(titles),
        format_func=titles.get,
        help=about,
        width=width,
    )


def slider(name: str, label: str, step: float, about: str | None = None) -> Any:
    low, high = SETTINGS[name].limits or (0, 1)
    return bound(st.slider, name, label, min_value=low, max_value=high, step=step, help=about)


def twelve_pulses() -> None:
    switch(
        "twelve",
        "Patterns up to 12 beats",
        "The paper stops at 8 beats (42 classes), and so cannot see 9:2 or 11:2. "
        "This uses all 398 classes.",
    )


def breathing(others_have_breathing: bool = False) -> None:
    """The settings that every analysis of breathing shares."""
    recorded = others_have_breathing or usable_breathing(state.selected()) is not None
    menu(
        "breathing",
        "Breaths come from",
        {
            method: title
            for method, title in METHOD_NAMES.items()
            if recorded or method != "recorded"
        },
        "Automatic takes recorded breathing if some of it is usable. Otherwise it estimates: "
        "by the paper's method (6-30 a minute) for two hours or more, "
        "and adaptively (3-40) below that and for small animals.",
    )
    slider(
        "window",
        "Window for gamma (s)",
        5,
        "The paper gives no length, and it decides the result: short windows find more by chance.",
    )
