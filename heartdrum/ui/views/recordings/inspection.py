"""Was it read correctly? What was understood, what was masked, and saving the result."""

from dataclasses import replace

import numpy as np
import streamlit as st

from heartdrum import derived
from heartdrum.charts import beats
from heartdrum.methods import selection
from heartdrum.methods.breaths import belt
from heartdrum.text import clock, duration, in_doubt, number
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside, download, figures, notice, table
from heartdrum.ui.kit.chart import brushed_stretch, chart
from heartdrum.ui.views.downloads import report_download
from rhythm.breathing.by_hand import way_of_breathing
from rhythm.breathing.recorded import turn_breathing
from rhythm.cleaning import REASONS, clean, set_mask, without_cleaning
from rhythm.export import rr_csv, rr_text
from rhythm.readers.session_file import SUFFIX, session_bytes
from rhythm.recording import Event, Recording

_TRACE_S = 12.0


def understood() -> None:
    recording = state.selected()
    origin, details = recording.origin, dict(recording.origin.details)
    ties = selection.tie_share(recording)
    figures(
        (
            "Format",
            origin.format,
            ", ".join(
                details[what] for what in ("Column", "Unit", "Sampling rate") if what in details
            ),
        ),
        ("Intervals", f"{len(recording):,}", f"in {duration(recording.duration_s)}"),
        ("Pulse", number(recording.heart_rate_bpm, 0), "beats a minute"),
        ("Coverage", f"{recording.coverage:.1%}", "of the time has usable beats"),
        ("Ties", "none" if ties is None else f"{ties:.0%}", "of neighbours are equal"),
    )
    found = (in_doubt(origin.doubts), *selection.cautions(recording), *belt.cautions(recording))
    for caution in filter(None, found):
        notice(caution, "caution")
    for note in filter(None, (*origin.notes, origin.credit)):
        aside(note)
    stretch = brushed_stretch("Intervals over time", recording, beats.tachogram, recording, True)
    _masking(recording, stretch)
    for figure in belt.figures(recording):
        chart(figure.name, figure.build, *figure.arguments)
        aside(figure.caption)
    _turning(recording)
    _trace(recording, stretch)
    with st.expander("Details and events"):
        started = (
            [
                (
                    "Start",
                    " ".join(
                        str(part) for part in (recording.start_date, recording.start_time) if part
                    ),
                )
            ]
            if recording.start_time
            else []
        )
        table(
            [
                {"What": what, "Value": value}
                for what, value in (("Format", origin.format), *started, *origin.details)
            ],
            "Details",
        )
        table(
            [
                {"Time": clock(e.time_s), "Seconds": e.duration_s, "Label": e.label}
                for e in recording.events
            ],
            "Events",
        )


def saving() -> None:
    session = state.session()
    with st.container(horizontal=True):
        download("Save session", lambda: session_bytes(session), SUFFIX)
        download("Plain RR", lambda: rr_text(session.selected), "rr.txt")
        download("RR with times", lambda: rr_csv(session.selected), "rr.csv")
        report_download([session.selected])
    aside(
        "A session keeps the recording, its mask, the selection and the events. "
        "The server stores nothing: this tab holds your own recordings until it is closed."
    )


def _masking(recording: Recording, stretch: Recording | None) -> None:
    counts = [
        f"{count:,} {why}"
        for reason, why in REASONS.items()
        if (count := int(np.sum(recording.mask == reason)))
    ]
    aside(
        f"Masked intervals: {'; '.join(counts) or 'none'}. Grey stretches are gaps. "
        "Drag across the chart to mask, restore, label or select a stretch."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.session_state.cleaned = state.session().cleaned
        st.toggle("Mask artefacts automatically", key="cleaned", on_change=_set_cleaning)
        # Without a mouse, the sidebar's selection is the stretch.
        if chosen := stretch or (recording if state.session().selection else None):
            span = float(chosen.end_times_s[0]), chosen.end_s
            st.button(
                f"Mask {clock(span[0])} to {clock(span[1])}", on_click=_edit_mask, args=(span, True)
            )
            st.button("Restore it", on_click=_edit_mask, args=(span, False))
            st.button(
                "Select it",
                on_click=state.select,
                args=((chosen.start_s + 0.01, chosen.end_s),),
                disabled=stretch is None,
            )
            st.text_input(
                "Label",
                key="event_label",
                placeholder="Label it",
                label_visibility="collapsed",
                on_change=_add_event,
                args=(span,),
                width=170,
                max_chars=80,
            )


def _turning(recording: Recording) -> None:
    if recording.breathing is None or way_of_breathing(recording):
        return
    st.session_state.turned = recording.breathing.turned
    st.toggle(
        "Turn the breathing over",
        key="turned",
        on_change=_set_turned,
        help="The trace should rise as the lungs fill. Some sensors give it upside down.",
    )


def _trace(recording: Recording, stretch: Recording | None) -> None:
    if not recording.signals:
        return
    names, first_s = list(recording.signals), float((stretch or recording).end_times_s[0])
    name = st.selectbox("Beats on the trace", names, width=260) if len(names) > 1 else names[0]
    part = derived.stretch(
        recording,
        first_s - 0.01,
        first_s + _TRACE_S * (1 if recording.signals[name].kind in ("ecg", "pulse") else 4),
    )
    if name in part.signals:
        chart("Beats on the trace", beats.trace, part, name)
        aside("The trace starts where the stretch that you drag above starts.")


def _set_cleaning() -> None:
    session, wanted = state.session(), st.session_state.cleaned
    state.change_session(
        replace(
            session,
            recording=(clean if wanted else without_cleaning)(session.recording),
            cleaned=wanted,
        )
    )


def _set_turned() -> None:
    session = state.session()
    turned = turn_breathing(session.recording, turned=st.session_state.turned)
    state.change_session(replace(session, recording=turned), private=True)


def _edit_mask(span: tuple[float, float], masked: bool) -> None:
    session = state.session()
    state.change_session(
        replace(session, recording=set_mask(session.recording, *span, masked=masked)), private=True
    )


def _add_event(span: tuple[float, float]) -> None:
    session, label = state.session(), st.session_state.event_label.strip()
    if label:
        events = (*session.recording.events, Event(span[0], label, span[1] - span[0]))
        state.change_session(
            replace(session, recording=replace(session.recording, events=events)), private=True
        )
        st.session_state.event_label = ""
