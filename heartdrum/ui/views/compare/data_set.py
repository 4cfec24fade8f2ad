"""Loading a data set, and labelling its recordings."""

from dataclasses import replace
from functools import partial

import streamlit as st

from heartdrum.cohort.conditions import suits_stretches
from heartdrum.cohort.labels import Labels
from heartdrum.cohort.members import Member, joined, members_of, simulated_cohort
from heartdrum.text import counted, listed
from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import aside, notice
from heartdrum.ui.views.compare.real_groups import arrivals, choose_study, fetch_study
from heartdrum.ui.views.recordings.answers import Batch
from heartdrum.ui.views.recordings.drops import (
    DataSet,
    read_within_limit,
    release_uploads,
    uploaded_sources,
)
from heartdrum.ui.views.recordings.questions import ask, show_refusals

_MOST_OPEN_NOTES = 3
_MOST_NAMED = 5


def current_data_set() -> DataSet:
    if "data_set" not in st.session_state:
        st.session_state.data_set = DataSet(list(simulated_cohort()))
    data: DataSet = st.session_state.data_set
    if state.setting("compare_own") and not data.own and not data.number:
        notice(
            "A data set is not held through a reload or in a link. Drop its files again.", "caution"
        )
    key = f"many_{data.number}"
    with st.container(horizontal=True, key="whose_hearts"):
        pressed = choose_study(data)
        with st.expander("Your files" if data.own else "Load your own files"):
            st.file_uploader(
                "Drop many recordings, or a zip of them", accept_multiple_files=True, key=key
            )
            keep = data.own and st.toggle("Add to your data set")
            rate_hz = st.number_input(
                "Sampling rate (Hz), for files that do not give theirs", 0.01, 1e6, None, 1.0
            )
            if not data.study:
                _label_editor(data)
    fetch_study(data, pressed)
    if sources := uploaded_sources(key):
        data.batch, data.replaces = Batch(sources, rate_hz), not keep
        data.study = ""
        _read(data)
    if data.own:
        state.set_setting("compare_own", True)
        aside("Keep your files: a reload closes this data set.")
    if data.study:
        return DataSet(arrivals(data.study).members, study=data.study)
    if data.by_label is None:
        data.by_label = suits_stretches(data.members)
        if data.by_label:
            state.set_setting("compare_view", "groups")
    show_refusals(data.batch, "caution")
    ask(data.batch, f"compare_{data.number}", partial(_read, data))
    _doubts(data)
    _notes(data)
    return data


def _read(data: DataSet) -> None:
    batch, place, done = data.batch, st.empty(), []

    def show_progress(name: str) -> None:
        done.append(name)
        share = min(len(done) / len(batch.sources), 0.95)
        place.progress(share, f"Read {counted(len(done), 'file')}")

    first = len(data.members) - len(batch.sessions)
    earlier, corrected = data.members[:first], _corrected_labels(batch, data.members[first:])

    def read() -> list[Member]:
        batch.read(show_progress)
        return members_of(batch.readings) + ([] if data.replaces else earlier)

    read_within_limit(batch, read)
    release_uploads(f"many_{data.number}")
    found = members_of(batch.readings)
    places = [at for at, reading in enumerate(batch.readings) if reading.session]
    for number, (at, name) in enumerate(zip(places, _numbered_files(batch), strict=True)):
        member, reading = found[number], batch.readings[at]
        found[number] = replace(member, labels=corrected.get(name, member.labels))
        batch.readings[at] = replace(reading, session=member.session)  # lets the ECG go
    if found:
        data.members, data.own = found if data.replaces else joined(earlier, found), True
    else:
        data.members, data.own = earlier or list(simulated_cohort()), data.own and bool(earlier)
    if not (batch.questions or batch.is_answered):
        batch.sources = []  # nothing is left to answer, and the files may be large
    data.number, data.by_label = data.number + 1, None
    st.rerun()


def _corrected_labels(batch: Batch, members: list[Member]) -> dict[tuple[str, int], Labels]:
    guesses = members_of(batch.readings)
    return {
        name: member.labels
        for name, member, guessed in zip(_numbered_files(batch), members, guesses, strict=True)
        if member.labels != guessed.labels
    }


def _numbered_files(batch: Batch) -> list[tuple[str, int]]:
    """Each recording's file, and how many before it have that name too."""
    files = [reading.file for reading in batch.readings if reading.session]
    return [(file, files[:at].count(file)) for at, file in enumerate(files)]


def _doubts(data: DataSet) -> None:
    if names := [m.name for m in data.members if m.session.recording.origin.doubts]:
        more = [f"{len(names) - _MOST_NAMED} more"] if names[_MOST_NAMED:] else []
        notice(
            f"The numbers in {listed([*names[:_MOST_NAMED], *more])} may not be heartbeats. "
            "They count here all the same. The last column of All measures says why they are in "
            "doubt; to read a file another way, drop it on Recordings.",
            "caution",
        )


def _notes(data: DataSet) -> None:
    origins = [session.recording.origin for session in data.batch.sessions]
    if notes := [f"{o.label}: {' '.join(o.notes)}" for o in origins if o.notes]:
        title = f"Reading notes for {counted(len(notes), 'recording')}"
        with st.expander(title, expanded=len(notes) <= _MOST_OPEN_NOTES):
            st.text("\n".join(notes))


def _label_editor(data: DataSet) -> None:
    key = f"labels_{data.number}"

    def keep_edits() -> None:
        for row, changes in st.session_state[key]["edited_rows"].items():
            member = data.members[int(row)]
            labels = {
                **vars(member.labels),
                **{name.lower(): value or "" for name, value in changes.items()},
            }
            data.members[int(row)] = replace(member, labels=Labels(**labels))

    aside(
        "Subject, group and condition are guessed from the file names. "
        "Recordings with one subject are one person. Double-click a cell to correct it."
    )
    rows = [
        {
            "Recording": m.name,
            "Subject": m.labels.subject,
            "Group": m.labels.group,
            "Condition": m.labels.condition,
        }
        for m in data.members
    ]
    st.data_editor(
        rows, key=key, disabled=["Recording"], on_change=keep_edits, hide_index=True, height=260
    )
