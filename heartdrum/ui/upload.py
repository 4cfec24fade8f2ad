"""Dropping in one's own files, and changing how they are read."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from heartdrum import findings
from heartdrum.address import PRIVATE
from heartdrum.ui import state
from heartdrum.ui.blocks import aside, notice
from rhythm.errors import AmbiguousFileError, HeartdrumError
from rhythm.readers.batch import Reading, read_all, with_breathing
from rhythm.readers.formats import FORMATS
from rhythm.readers.options import NO_COLUMN, ReadOptions
from rhythm.readers.refusals import BreathingOnlyError
from rhythm.readers.source import Source
from rhythm.readers.tables.layout import NO_SEPARATOR

_CONTENTS = {
    "intervals": "Intervals",
    "beat-times": "Beat times",
    "heart-rate": "Heart rate per beat",
    "ecg": "ECG",
    "pulse": "Pulse wave",
    "breathing": "Breathing",
}
_SEPARATORS = {
    ",": "Comma",
    ";": "Semicolon",
    "\t": "Tab",
    " ": "Space",
    "|": "Bar",
    NO_SEPARATOR: "One column",
}
_MOST_PROBLEMS = 8


@dataclass
class Upload:
    """The last files dropped, kept so that they can be read again another way."""

    sources: list[Source]
    number: int
    options: ReadOptions = field(default_factory=ReadOptions)
    readings: list[Reading] = field(default_factory=list)
    done: str = ""


def uploaded_sources(key: str) -> list[Source]:
    return [Source.from_bytes(file.name, file.getvalue()) for file in st.session_state[key] or []]


def own_files() -> None:
    upload: Upload | None = st.session_state.get("upload")
    # A new key empties the widget, so that each drop stands by itself.
    key = f"files_{upload.number if upload else 0}"
    st.file_uploader(
        "Drop the file as your device saved it: RR intervals, an ECG, a zip or a saved session",
        accept_multiple_files=True,
        key=key,
        help=(
            "Files that belong together, such as beats and breathing or a WFDB header and its "
            "data, can be dropped at once. They stay on the machine that runs Heartdrum."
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
        waiting = [] if not upload or any(r.session for r in upload.readings) else upload.sources
        # A header that was dropped alone is still waiting for its data.
        partners = [
            old
            for old in waiting
            if any(old.stem == new.stem and old.name != new.name for new in dropped)
        ]
        _read(Upload(partners + dropped, (upload.number if upload else 0) + 1))
    if upload:
        _outcome(upload)


def _read(upload: Upload) -> None:
    with st.spinner("Reading", show_time=True):
        upload.readings, upload.done = read_all(upload.sources, upload.options), ""
    st.session_state.upload = upload
    sessions = [reading.session for reading in upload.readings if reading.session]
    if sessions:
        longest = max(sessions, key=lambda session: len(session.recording))
        state.open_session(longest)
        upload.done = (
            f"Opened {longest.recording.origin.label}: {findings.about(longest.recording)}."
        )
    elif (
        isinstance(
            error := upload.readings[0].error if upload.readings else None, BreathingOnlyError
        )
        and state.view().link == PRIVATE
    ):
        try:
            state.change_session(with_breathing(state.session(), error.signal), private=True)
            upload.readings, upload.done = (
                [],
                f"The breathing signal now belongs to {state.selected().origin.label}.",
            )
        except HeartdrumError as misfit:
            upload.readings = [replace(upload.readings[0], error=misfit)]
    st.rerun()


def show_problems(readings: list[Reading], kind: Any = "error") -> None:
    problems = [f"{reading.file}: {reading.error}" for reading in readings if reading.error]
    for problem in problems[:_MOST_PROBLEMS]:
        notice(problem, kind)
    if rest := problems[_MOST_PROBLEMS:]:
        with st.expander(f"{len(rest)} more files were not read"):
            st.text("\n".join(rest))


def _outcome(upload: Upload) -> None:
    sessions = [reading.session for reading in upload.readings if reading.session]
    if upload.done:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(upload.done, "good")
            if st.button("Listen to it", type="primary", icon=":material/headphones:"):
                state.go_to("listen")
    show_problems(upload.readings, "caution" if sessions else "error")
    if len(sessions) > 1:
        key = f"part_{upload.number}"
        st.selectbox(
            f"These files hold {len(sessions)} recordings. The longest was opened; choose another",
            range(len(sessions)),
            index=None,
            format_func=lambda i: (
                f"{sessions[i].recording.origin.label}: {findings.about(sessions[i].recording)}"
            ),
            key=key,
            on_change=lambda: (
                None
                if st.session_state[key] is None
                else state.open_session(sessions[st.session_state[key]])
            ),
        )
    asks = (
        any(isinstance(reading.error, AmbiguousFileError) for reading in upload.readings)
        and not sessions
    )
    with st.expander("Answer here" if asks else "Change how it is read", expanded=asks):
        details = dict(sessions[0].recording.origin.details) if sessions else {}
        _options_form(upload, details["Columns"].split(" | ") if "Columns" in details else [])


def _options_form(upload: Upload, columns: list[str]) -> None:
    def choice(label: str, titles: dict[Any, str], name: str, free: bool = False) -> Any:
        key = f"read_{name}_{upload.number}"
        return st.selectbox(
            label,
            list(titles),
            index=None,
            format_func=lambda v: titles.get(v, v),
            placeholder="Automatic",
            key=key,
            width=190,
            accept_new_options=free,
        )

    named = {name: name for name in columns} or {str(n): str(n) for n in range(1, 10)}
    with st.form(f"reading_{upload.number}", border=False):
        with st.container(horizontal=True):
            answers = {
                "rate_hz": st.number_input(
                    "Sampling rate (Hz)",
                    0.01,
                    1e6,
                    None,
                    1.0,
                    placeholder="From the file",
                    width=190,
                    key=f"read_rate_{upload.number}",
                ),
                "unit": choice(
                    "Unit",
                    {"ms": "Milliseconds", "s": "Seconds", "samples": "Sample counts"},
                    "unit",
                ),
                "content": choice("The column holds", _CONTENTS, "content"),
                "column": choice("Heart column", named, "column", True),
                "time_column": choice("Time column", {NO_COLUMN: "None", **named}, "time", True),
                "breathing_column": choice(
                    "Breathing column", {NO_COLUMN: "None", **named}, "breathing", True
                ),
                "inverted": choice("Polarity", {False: "Upright", True: "Inverted"}, "inverted"),
                "separator": choice("Separator", _SEPARATORS, "separator"),
                "decimal": choice("Decimal mark", {".": "Point", ",": "Comma"}, "decimal"),
                "encoding": choice(
                    "Encoding",
                    {
                        name: name
                        for name in ("utf-8", "utf-16", "cp1252", "cp1251", "shift_jis", "gbk")
                    },
                    "encoding",
                    True,
                ),
                "format": choice("Format", {name: name for name in FORMATS}, "format"),
            }
        aside("Leave a field empty to keep the guess.")
        if st.form_submit_button("Read again", type="primary"):
            upload.options = ReadOptions(**answers)
            _read(upload)
