"""The form that overrules what a reader would guess."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from heartdrum.ui.kit.blocks import aside
from heartdrum.ui.views.recordings.answers import Answers
from rhythm.readers.formats.recognition import FORMATS
from rhythm.readers.options import NO_COLUMN
from rhythm.readers.tables.load.separator import NO_SEPARATOR

_CONTENTS = {
    "intervals": "Intervals",
    "beat-times": "Beat times",
    "heart-rate": "Heart rate per beat",
    "ecg": "ECG",
    "pulse": "Pulse wave",
    "breathing": "Breathing",
}
_SHORT_UNITS = {"us": "Microseconds", "ms": "Milliseconds", "s": "Seconds"}
_LONG_UNITS = {"min": "Minutes", "h": "Hours", "d": "Days"}
_SEPARATORS = {
    ",": "Comma",
    ";": "Semicolon",
    "\t": "Tab",
    " ": "Space",
    "|": "Bar",
    NO_SEPARATOR: "One column",
}
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "shift_jis", "gbk")
_FIELD_WIDTH = 190


def reading_form(key: str, given: Answers, columns: Sequence[str] = ()) -> Answers | None:
    """Starts from the answers `given`. Returns every field once the form is sent."""

    def choice(name: str, label: str, titles: dict[Any, str], free: bool) -> Any:
        if (value := given.get(name)) is not None:
            titles = titles | {value: titles.get(value, str(value))}
        return st.selectbox(
            label,
            list(titles),
            index=None if value is None else list(titles).index(value),
            format_func=lambda v: titles.get(v, v),
            placeholder="Automatic",
            key=f"{key}_{name}",
            width=_FIELD_WIDTH,
            accept_new_options=free,
        )

    with st.form(key, border=False):
        with st.container(horizontal=True):
            rate_hz = st.number_input(
                "Sampling rate (Hz)",
                0.01,
                1e6,
                float(given["rate_hz"]) if given.get("rate_hz") else None,
                1.0,
                placeholder="Not given",
                width=_FIELD_WIDTH,
                key=f"{key}_rate_hz",
            )
            answers = {name: choice(name, *field) for name, field in _fields(columns).items()}
        aside("Leave a field empty to keep the guess. A column may be typed, by name or number.")
        sent = st.form_submit_button("Read again", type="primary", key=f"{key}_send")
    return {"rate_hz": rate_hz, **answers} if sent else None


def _fields(columns: Sequence[str]) -> dict[str, tuple[str, dict[Any, str], bool]]:
    """For each option its label, its choices, and whether another may be typed."""
    named = {name: name for name in columns or map(str, range(1, 10))}
    optional = {NO_COLUMN: "None", **named}
    return {
        "unit": ("Unit", {**_SHORT_UNITS, "samples": "Sample counts"}, False),
        "content": ("The column holds", _CONTENTS, False),
        "column": ("Heart column", named, True),
        "time_column": ("Time column", optional, True),
        "time_unit": ("Time unit", {"ns": "Nanoseconds", **_SHORT_UNITS, **_LONG_UNITS}, False),
        "id_column": ("Person (id) column", optional, True),
        "breathing_column": ("Breathing column", optional, True),
        "inverted": ("Polarity", {False: "Upright", True: "Inverted"}, False),
        "separator": ("Separator", _SEPARATORS, False),
        "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}, False),
        "encoding": ("Encoding", {name: name for name in _ENCODINGS}, True),
        "format": ("Format", {name: name for name in FORMATS}, False),
    }
