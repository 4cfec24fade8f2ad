"""Empatica E4: a session is a file for each sensor, with the start on its first line.

IBI.csv has the end of each interval and its length, with doubtful beats left out. The others have
their sampling rate on the second line, and of them only BVP.csv, the pulse wave, holds beats.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import damaged
from rhythm.readers.draft import Draft
from rhythm.readers.formats.text_table import pairs_in
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.text import read_grid
from rhythm.readers.tables.reader import read_arrays
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Event, Recording

_FORMAT, _WHAT = "Empatica E4", "Empatica file"
_START = r"\"?(\d{9,10}(?:[.,]\d{1,6})?|\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:\.\d+)?)\"?"
_IBI_HEAD = re.compile(rf"{_START}([,;\t]) *\"? *IBI\b")
_SENSOR_HEAD = re.compile(rf"{_START}(?:([,;\t]) *\"?\1.*)? *\n\"?(64|32|4|1)(?:[.,]0+)?(?![.\d])")
_SENSORS_BY_RATE = {64: "BVP", 32: "ACC", 4: "EDA", 1: "HR"}
_SLOW_SENSORS = {
    "EDA": ("Skin conductance", "µS"),
    "TEMP": ("Skin temperature", "°C"),
    "HR": ("Heart rate", "1/min"),
    "ACC": ("Acceleration", "g"),
}
_ACC_STEPS_PER_G = 64
_COLDEST_SKIN = 20  # in °C; the conductance of a wrist in µS seldom gets there
_SLOWEST_BPM = 20


@dataclass(frozen=True)
class Part:
    """One file of a session."""

    source: Source
    sensor: str
    unix_s: float
    separator: str
    rate_hz: float = 0.0

    def rows(self) -> NDArray[np.float32]:
        """Read the samples below the file's two lines of header."""
        # A spreadsheet may have saved the file with decimal commas.
        decimal = "," if self.separator != "," and "," in self.source.opening else "."
        return read_grid(self.source, _WHAT, separator=self.separator, skip=2, decimal=decimal)


def part_of(source: Source) -> Part | None:
    """Tell by its content which of a session's files this is; None if it is not one of them."""
    text = source.opening
    if (head := _IBI_HEAD.match(text)) and (unix_s := _unix_s(head[1])):
        return Part(source, "IBI", unix_s, head[2])
    if not ((head := _SENSOR_HEAD.match(text)) and (unix_s := _unix_s(head[1]))):
        return None
    sensor = _SENSORS_BY_RATE[int(head[3])]
    first_values = [float(n) for n in re.findall(r"^\d+", text, re.MULTILINE)[2:]]
    typical = float(np.median(first_values)) if first_values else _SLOWEST_BPM
    # Intervals in seconds under a line with the start can begin with 1.000 too.
    if sensor == "HR" and 0 < max(first_values, default=0) < _SLOWEST_BPM:
        return None
    name = source.basename.upper()
    if sensor == "EDA" and "EDA" not in name and ("TEMP" in name or typical >= _COLDEST_SKIN):
        sensor = "TEMP"
    return Part(source, sensor, unix_s, head[2] or ";", float(head[3]))


def recognises(source: Source) -> bool:
    return part_of(source) is not None


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read one file of a session by itself. The slow sensors' files are refused."""
    if (part := part_of(source)) is None:
        raise ReadError("It does not begin with a start time, as the files of an Empatica E4 do.")
    waves = (None, "pulse") if part.sensor == "BVP" else (None,)
    if part.sensor != "IBI" and options.content not in waves:
        samples = part.rows()[:, 0].astype(np.float64)
        draft = Draft(_FORMAT, sensor="pulse")
        draft.starts_at_unix(part.unix_s)
        return read_arrays([("", samples)], source, options, draft, rate_hz=part.rate_hz)
    if part.sensor in _SLOW_SENSORS:
        raise ReadError(
            f"It holds an Empatica E4's {_SLOW_SENSORS[part.sensor][0].lower()} at "
            f"{part.rate_hz:g} Hz, not single beats. Open the session's whole zip or folder, "
            "or its IBI.csv or BVP.csv."
        )
    return [read_session([source], options)[1]]


def read_session(sources: Sequence[Source], options: ReadOptions) -> tuple[Source, Recording]:
    """Read a session's files as one recording, and say which file gave its beats."""
    parts = {part.sensor: part for part in map(part_of, sources) if part}
    zero_s = min(part.unix_s for part in parts.values())
    draft = Draft(_FORMAT, events=_tags(sources, zero_s), sensor="pulse")
    draft.starts_at_unix(zero_s)
    channels = _channels(parts, zero_s, options, draft)
    pulse = channels.get("BVP")
    wants_pulse = options.content == "pulse" or (options.column or "").upper() == "BVP"
    if "IBI" in parts and not (pulse and wants_pulse):
        try:
            return parts["IBI"].source, _from_intervals(parts["IBI"], zero_s, channels, draft)
        except ReadError:
            if pulse is None:
                raise
    if pulse is None:
        raise ReadError(
            "This Empatica E4 session has no beats in an IBI.csv, and no BVP.csv that can be read. "
            "Download the session again."
        )
    if len(sources) > 1:
        why = "" if wants_pulse else ", as no IBI.csv holds enough"
        draft.notes.append(f"The beats were found in {parts['BVP'].source.basename}{why}.")
    others = [channel for channel in channels.values() if channel is not pulse]
    as_pulse = replace(options, content="pulse", column=None)
    return parts["BVP"].source, from_channels([pulse, *others], as_pulse, draft)


def _from_intervals(
    part: Part, zero_s: float, channels: dict[str, Channel], draft: Draft
) -> Recording:
    # Read apart from the samples, whose single precision is too coarse for the times of a day.
    ends_s, intervals_s = pairs_in(part.source)
    known = (ends_s >= 0) & (intervals_s > 0) & np.isfinite(ends_s + intervals_s)
    if (np.diff(ends_s[known]) < 0).any():
        raise damaged(_WHAT, "its times step back")
    notes = list(draft.notes)
    if "BVP" in channels:
        notes.append(
            f"The beats are the wristband's own, from {part.source.basename}, which leaves out "
            "doubtful ones. Choose the content 'pulse' to find them in the pulse wave instead."
        )
    signals = {c.name: c.signal("pulse" if s == "BVP" else "other") for s, c in channels.items()}
    own = replace(draft, details={**draft.details, "Unit": "s"}, notes=notes, signals=signals)
    stamps_s = ends_s[known] + part.unix_s - zero_s
    return own.from_intervals(intervals_s[known] * 1000, stamps_s=stamps_s)


def _channels(
    parts: dict[str, Part], zero_s: float, options: ReadOptions, draft: Draft
) -> dict[str, Channel]:
    channels = {}
    for sensor, (name, unit) in {"BVP": ("BVP", ""), **_SLOW_SENSORS}.items():
        if (part := parts.get(sensor)) is None:
            continue
        try:
            rows = part.rows()
        except ReadError:
            if len(parts) == 1:
                raise
            draft.notes.append(f"{part.source.basename} is empty or damaged, and is left out.")
            continue
        values = np.hypot.reduce(rows, axis=1) / _ACC_STEPS_PER_G if sensor == "ACC" else rows[:, 0]
        rate_hz = options.rate_hz if sensor == "BVP" and options.rate_hz else part.rate_hz
        channels[sensor] = Channel(name, rate_hz, values.view, unit, part.unix_s - zero_s)
    return channels


def _tags(sources: Sequence[Source], zero_s: float) -> list[Event]:
    """The moments at which the wristband's button was pressed."""
    lines = [
        line.strip()
        for source in sources
        if "tags" in source.basename.casefold() and part_of(source) is None
        for line in source.read_text().split("\n")
    ]
    moments = [_unix_s(tag[1]) for line in lines if (tag := re.fullmatch(_START, line))]
    return [
        Event(round(moment - zero_s, 3), f"Tag {number}")
        for number, moment in enumerate(filter(None, moments), 1)
    ]


def _unix_s(text: str) -> float | None:
    if "-" not in text:
        return float(text.replace(",", "."))
    with suppress(ValueError):
        return datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()
    return None
