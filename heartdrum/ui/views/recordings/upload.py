"""Dropping in one's own files, and what came of it."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from heartdrum.cohort.members import members_of
from heartdrum.ui.kit import state
from heartdrum.ui.kit.address import PRIVATE
from heartdrum.ui.kit.blocks import notice
from heartdrum.ui.views.recordings.answers import Answers, Batch
from heartdrum.ui.views.recordings.doubts import settle_doubt
from heartdrum.ui.views.recordings.drops import (
    DataSet,
    read_within_limit,
    release_uploads,
    uploaded_sources,
)
from heartdrum.ui.views.recordings.questions import ask, show_refusals
from heartdrum.ui.views.recordings.reading_form import reading_form
from heartdrum.ui.views.recordings.recording_list import described, offer_recordings
from rhythm.errors import HeartdrumError
from rhythm.readers.many.breathing import with_breathing
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from rhythm.recording import Origin
from rhythm.session import Session


@dataclass
class Upload:
    """The last files dropped. `number` rises with each reading, and gives its widgets new keys."""

    batch: Batch
    number: int
    done: str = ""
    opened: Origin | None = None  # of the recording that `done` speaks of
    before: Session | None = None  # that recording before a dropped breathing signal joined it


def own_files() -> None:
    upload: Upload | None = st.session_state.get("upload")
    # A new key empties the widget, so that each drop stands by itself.
    key = f"files_{upload.number if upload else 0}"
    st.file_uploader(
        "Drop the file as your device saved it: RR intervals, an ECG, a zip or a saved session",
        accept_multiple_files=True,
        key=key,
        help=(
            "Files that belong together, "
            "such as beats and breathing or a WFDB header and its data, "
            "can be dropped at once. They stay on the machine that runs Heartdrum."
        ),
    )
    dropped = uploaded_sources(key)
    with st.expander("Or paste numbers"), st.form("paste", border=False):
        pasted = st.text_area(
            "Intervals or beat times, separated by lines, spaces or commas",
            placeholder="812 790 805 834 …",
        )
        if st.form_submit_button("Open these numbers"):
            dropped = [Source.from_bytes("Pasted numbers", pasted.encode())]
    if dropped:
        waiting = [] if not upload or upload.batch.sessions else upload.batch.sources
        # A header that was dropped alone is still waiting for its data.
        partners = [
            old
            for old in waiting
            if any(old.stem == new.stem and old.name != new.name for new in dropped)
        ]
        _read(Upload(Batch(partners + dropped), upload.number if upload else 0))
    if upload:
        _outcome(upload)
    else:
        settle_doubt()


def _read(upload: Upload, answered: str = "") -> None:
    """`answered` names an item that had opened already, and is now to be read another way."""
    batch = upload.batch
    known = {r.file for r in batch.readings if r.session and r.item != answered}

    def read() -> list[Session]:
        batch.read()
        return batch.sessions

    with st.spinner("Reading", show_time=True):
        read_within_limit(batch, read)
    release_uploads(f"files_{upload.number}")
    upload.number, upload.done, upload.before = upload.number + 1, "", None
    st.session_state.upload = upload
    # After an answer, the file that was answered is the one to look at.
    new = [r.session for r in batch.readings if r.session and r.file not in known]
    if sessions := new or batch.sessions:
        _open(upload, max(sessions, key=lambda session: len(session.recording)))
    elif (
        isinstance(error := batch.readings[0].error if batch.readings else None, BreathingOnlyError)
        and state.view().link == PRIVATE
    ):
        try:
            upload.before = state.session()
            joined = with_breathing(state.session(), error.signal, error.start, how=error.note)
            state.change_session(joined, private=True)
            batch.readings, upload.opened = [], state.session().recording.origin
            upload.done = f"The breathing signal now belongs to {state.selected().origin.label}."
        except HeartdrumError as misfit:
            batch.readings = [replace(batch.readings[0], error=misfit)]
    st.rerun()


def _open(upload: Upload, session: Session) -> None:
    state.open_session(session)
    upload.before = None
    upload.opened = session.recording.origin
    upload.done = " ".join((f"Opened {described(session)}.", *session.recording.origin.notes))


def _doubt(upload: Upload) -> None:
    batch, origin = upload.batch, state.session().recording.origin
    origins = [reading.session and reading.session.recording.origin for reading in batch.readings]
    at = next((at for at, other in enumerate(origins) if other is origin), None)
    if at is None:
        settle_doubt()
        return
    reading = batch.readings[at]

    def confirm() -> None:
        batch.answer(reading.item, {"content": "intervals"})
        batch.readings[at] = replace(reading, session=state.session())
        upload.opened = state.session().recording.origin

    def read_as(answers: Answers) -> None:
        batch.answer(reading.item, answers)
        _read(upload, reading.item)

    settle_doubt(confirm, read_as)


def _outcome(upload: Upload) -> None:
    batch, key = upload.batch, f"upload_{upload.number}"
    sessions = batch.sessions
    if upload.done and upload.opened is state.session().recording.origin:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(upload.done, "info" if upload.opened.doubts else "good")
            if st.button("Listen to it", type="primary", icon=":material/headphones:"):
                state.go_to("listen")
            if upload.before and st.button("Take it off again", icon=":material/undo:"):
                state.change_session(upload.before, private=True)
                upload.done = ""
                st.rerun()
    show_refusals(batch, "caution" if sessions else "error")
    if sessions:
        _doubt(upload)
    if len(sessions) > 1:
        offer_recordings(batch.readings, f"{key}_part", partial(_open, upload))
        if st.button("Compare them all", icon=":material/compare_arrows:"):
            st.session_state.data_set = DataSet(members_of(batch.readings), own=True)
            state.go_to("compare")
    ask(batch, key, partial(_read, upload))
    if sessions or not batch.questions:
        columns = list(sessions[0].recording.origin.columns) if sessions else []
        with st.expander("Change how it is read"):
            answers = reading_form(f"{key}_change", batch.shared, columns)
        if answers:
            batch.answer(None, answers)
            _read(upload)
    if not sessions:
        # Last, as it is about an earlier file.
        settle_doubt()
