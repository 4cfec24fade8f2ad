"""Suunto JSON and SML. Only the intervals and the start time are read, never positions."""

import json
from contextlib import suppress
from datetime import datetime

import numpy as np

from rhythm.readers import refusals
from rhythm.readers.damage import parsing
from rhythm.readers.draft import Draft
from rhythm.readers.formats.devices.markup import parse_xml, refuse_entities
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording


def recognises(source: Source) -> bool:
    text = source.head_text
    marks = ("DeviceLog", "<sml", "<IBI>", "R-R")
    return text.startswith(("{", "<")) and any(mark in text for mark in marks)


def read(source: Source, options: ReadOptions) -> list[Recording]:
    text = source.read_text().lstrip()
    if text.startswith("{"):
        with parsing("Suunto file"):
            log = json.loads(text).get("DeviceLog", {})
            values = log.get("R-R", {}).get("Data")
            started = log.get("Header", {}).get("DateTime")
        draft = Draft("Suunto JSON", {"Unit": "ms"})
    else:
        refuse_entities(text)
        root = parse_xml(text)
        values = (root.findtext(".//{*}R-R/{*}Data") or root.findtext(".//{*}IBI") or "").split()
        started = root.findtext(".//{*}Header/{*}DateTime")
        draft = Draft("Suunto SML", {"Unit": "ms"})
    if not values:
        raise refusals.no_beats(
            "The Suunto file holds no beats: they are logged only with a chest strap."
        )
    with suppress(ValueError, TypeError):
        draft.starts_at(datetime.fromisoformat(started))
    with parsing("Suunto file"):
        intervals_ms = np.array(values, dtype=float).reshape(len(values))
    return [draft.from_intervals(intervals_ms)]
