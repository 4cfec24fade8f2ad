"""The sidebar: which recording is open, and which part of it."""

from collections.abc import Mapping, Sequence
from functools import partial
from html import escape
from itertools import accumulate

import numpy as np
import streamlit as st

from heartdrum import derived
from heartdrum.methods import selection as beats
from heartdrum.samples import SAMPLES
from heartdrum.text import clock
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.widgets.storage.listing import own_recordings
from rhythm.errors import HeartdrumError
from rhythm.recording import Recording

_STEPS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 21_600)
_NIGHT_FROM_S = 4 * 3600


def head_groups(groups: Mapping[str, Sequence[str]]) -> None:
    """Put each title above its group's first page. Streamlit's own sections break the list for a
    screen reader."""
    firsts = accumulate(map(len, groups.values()), initial=1)
    rules = "".join(
        f'[data-testid="stSidebarNavItems"] > li:nth-child({first})::before {{content: "{title}"}}'
        for title, first in zip(groups, firsts, strict=False)
    )
    st.html(f"<style>{rules}</style>")


def show() -> None:
    if state.view().restoring:
        return
    session = state.session()
    recording = session.recording
    st.html(
        f'<p class="hd-current"><b>{escape(recording.origin.label)}</b>'
        f"{escape(beats.about(session.selected))}</p>"
    )
    if (sample := SAMPLES.get(state.view().link.get("sample", ""))) and sample.notes:
        aside(sample.shows)
    whole = (float(np.floor(recording.start_s)), float(np.ceil(recording.end_s)))
    st.session_state.selection = chosen = session.selection or whole
    st.select_slider(
        "Selection",
        _stops(whole, chosen),
        value=chosen,  # only this makes it a range
        format_func=clock,
        key="selection",
        on_change=lambda: _select(st.session_state.selection),
    )
    if problem := st.session_state.pop("selection_problem", None):
        notice(problem, "caution")
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "All",
            on_click=_select,
            args=(None,),
            disabled=session.selection is None,
            help="Select the whole recording",
        )
        if recording.duration_s > _NIGHT_FROM_S:
            night = derived.find_night(recording)
            st.button(
                "Night",
                on_click=_select,
                args=((night.start_s, night.end_s),),
                help=f"Select {night.rule}",
            )
        with st.popover("More"):
            _exact(recording, chosen)
    if recording.duration_s > _NIGHT_FROM_S and session.selection == (night.start_s, night.end_s):
        aside(f"Night: {night.rule}.")
    own_recordings("latest_recordings", brief=True)


def _exact(recording: Recording, chosen: tuple[float, float]) -> None:
    st.session_state.exact_start, st.session_state.exact_end = map(float, chosen)

    def apply() -> None:
        _select((st.session_state.exact_start, st.session_state.exact_end))

    st.number_input("From (s)", step=10.0, format="%.1f", key="exact_start", on_change=apply)
    st.number_input("To (s)", step=10.0, format="%.1f", key="exact_end", on_change=apply)
    if stretches := [event for event in recording.events if event.duration_s > 0][:200]:
        st.session_state.stretch = None
        st.selectbox(
            "Marked stretch",
            range(len(stretches)),
            index=None,
            format_func=lambda i: f"{clock(stretches[i].time_s)} {stretches[i].label}",
            key="stretch",
            on_change=partial(
                _select_stretch, [(e.time_s, e.time_s + e.duration_s) for e in stretches]
            ),
        )


def _select_stretch(spans: list[tuple[float, float]]) -> None:
    if st.session_state.stretch is not None:
        _select(spans[st.session_state.stretch])


def _select(selection: tuple[float, float] | None) -> None:
    try:
        state.select(selection)
    except HeartdrumError as error:
        st.session_state.selection_problem = str(error)


def _stops(whole: tuple[float, float], chosen: tuple[float, float]) -> list[float]:
    step = next((s for s in _STEPS_S if (whole[1] - whole[0]) / s <= 300), _STEPS_S[-1])
    round_times = np.arange(np.ceil(whole[0] / step) * step, whole[1], step).tolist()
    # The slider tells its stops apart by their labels, so of two alike the chosen one stays.
    return (
        sorted({clock(stop): stop for stop in (*round_times, *whole, *chosen)}.values())
        if clock(chosen[0]) != clock(chosen[1])
        else sorted({*whole, *chosen})
    )
