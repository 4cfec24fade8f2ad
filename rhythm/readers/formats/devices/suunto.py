"""Suunto JSON and SML. Only the intervals and the start time are read, never positions."""

import json

import numpy as np
from defusedxml.ElementTree import fromstring

from rhythm.readers import refusals
from rhythm.readers.damage import parsing
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording


def recognises(source: Source) -> bool:
    """Recognise JSON or XML that has one of Suunto's element names near its start."""
    text = source.head_text
    marks = ("DeviceLog", "<sml", "<IBI>", "R-R")
    return text.startswith(("{", "<")) and any(mark in text for mark in marks)


def read(source: Source, options: ReadOptions) -> list[Recording]:
    text = source.read_text().lstrip()
    is_json = text.startswith("{")
    with parsing("Suunto file"):
        if is_json:
            log = json.loads(text).get("DeviceLog", {})
            values = log.get("R-R", {}).get("Data") or []
            started = log.get("Header", {}).get("DateTime")
        else:
            root = fromstring(text)
            listed = root.findtext(".//{*}R-R/{*}Data") or root.findtext(".//{*}IBI") or ""
            values, started = listed.split(), root.findtext(".//{*}Header/{*}DateTime")
        intervals_ms = np.array(values, dtype=float).reshape(len(values))
    if not values:
        raise refusals.no_beats(
            "The Suunto file holds no beats: they are logged only with a chest strap."
        )
    draft = Draft("Suunto JSON" if is_json else "Suunto SML", {"Unit": "ms"})
    draft.starts_as_written(str(started))
    return [draft.from_intervals(intervals_ms)]
