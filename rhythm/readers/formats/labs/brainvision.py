"""BrainVision: a header (.vhdr) that names a file of samples (.eeg) and one of markers (.vmrk)."""

import re
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.archive import quick_to_reread
from rhythm.readers.damage import checked_rate_hz, parsing, printable
from rhythm.readers.draft import Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source, basename
from rhythm.readers.tables.load.text import read_grid
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.readers.waves.interleaved import columns_of, fill, room_for
from rhythm.recording import Event, Recording

_WHAT = "BrainVision recording"
_TITLE = re.compile(r"\W*Brain ?Vision.* (Header|Marker) File", re.IGNORECASE)
_SUFFIXES = {"DataFile": "eeg", "MarkerFile": "vmrk"}
_TYPES = {"INT_16": "i2", "UINT_16": "u2", "INT_32": "i4", "IEEE_FLOAT_32": "f4"}
_COMMA = r"\1"  # stands for a comma inside a field

Settings = dict[str, str]


def recognises(source: Source) -> bool:
    """Recognise any of a recording's three files: header, samples or markers."""
    if _TITLE.match(source.opening) or (source.name.endswith(".eeg") and not source.is_text):
        return True
    header = source.sibling(f"{source.stem}.vhdr")
    return header is not None and source.name in (part.name for part in parts_of(header).values())


def parts_of(header: Source) -> dict[str, Source]:
    """The files that a header names, or those of its own name if all were renamed together."""
    settings = _settings(header)
    found = {
        key: header.sibling(basename(settings.get(key, "")).replace("$b", header.stem))
        or header.sibling(f"{header.stem}.{suffix}")
        for key, suffix in _SUFFIXES.items()
    }
    return {key: part for key, part in found.items() if part}


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read the whole recording from any of its files, with its markers and pauses."""
    title = _TITLE.match(source.opening)
    header = source if title and title[1] == "Header" else source.sibling(f"{source.stem}.vhdr")
    if header is None:
        raise ReadError(
            f"It looks like a part of a BrainVision recording. Add its header, {source.stem}.vhdr."
        )
    settings, parts = _settings(header), parts_of(header)
    if "DataFile" not in parts:
        named = printable(settings.get("DataFile", f"{header.stem}.eeg"))
        raise ReadError(f"A BrainVision header holds no data itself. Add {named}.")
    if settings.get("DataType", "TIMEDOMAIN").upper() != "TIMEDOMAIN":
        raise ReadError("It is a BrainVision spectrum. Export the raw data instead.")
    draft, channels = Draft("BrainVision"), []
    with parsing(_WHAT):
        rate_hz = options.rate_hz or checked_rate_hz(
            1e6 / float(settings["SamplingInterval"]), _WHAT
        )
        described = [settings[f"Ch{n + 1}"] for n in range(int(settings["NumberOfChannels"]))]
        data = quick_to_reread(parts["DataFile"])
        is_text = settings.get("DataFormat", "ASCII").upper() == "ASCII"
        written = _text(data, settings) if is_text else []
        for index, line in enumerate(described):
            name, _, step, unit = _fields(line, 4)
            if is_text:
                load = partial(np.multiply, written[index], float(step or 1), dtype=np.float32)
            else:
                load = partial(_binary, data, settings, index, float(step or 1))
            channels.append(Channel(name or f"channel {index + 1}", rate_hz, load, unit or "µV"))
    markers = _settings(parts["MarkerFile"]) if "MarkerFile" in parts else {}
    if settings.get("MarkerFile") and "MarkerFile" not in parts:
        draft.notes.append(f"{printable(settings['MarkerFile'])} is missing, so are its markers.")
    with parsing("BrainVision marker file"):
        pauses_s, joins_s = _place_markers(markers, rate_hz, draft)
    paused = [c.with_pauses(*np.reshape(pauses_s, (-1, 2)).T) for c in channels]
    return [from_channels(paused, options, draft, joins_s=joins_s)]


def _settings(source: Source) -> Settings:
    """Keys are unique among the sections that count, which come first."""
    text = re.split(r"^\[(?:Coordinates|Comment)\]", source.read_text(), flags=re.MULTILINE)[0]
    return {key: value.strip() for key, value in re.findall(r"^(\w+) *=(.*)", text, re.MULTILINE)}


def _fields(line: str, count: int) -> list[str]:
    return [printable(f.replace(_COMMA, ",")) for f in (line + "," * count).split(",")[:count]]


def _is_vectorized(settings: Settings) -> bool:
    return settings.get("DataOrientation", "").upper() == "VECTORIZED"


def _binary(data: Source, settings: Settings, index: int, step: float) -> NDArray[Any]:
    order = ">" if settings.get("UseBigEndianOrder", "").upper() == "YES" else "<"
    with parsing(_WHAT):
        kind = np.dtype(order + _TYPES[settings.get("BinaryFormat", "INT_16").upper()])
        size, count = kind.itemsize, int(settings["NumberOfChannels"])
        length = max(data.size // (count * size), int(settings.get("DataPoints") or 1))
    if _is_vectorized(settings):
        blocks = columns_of(data, index * length * size, size, slice(None))
    else:
        blocks = columns_of(data, 0, count * size, slice(index * size, (index + 1) * size))
    return fill(room_for(length), (block.view(kind)[:, 0] * step for block in blocks), data)


def _text(data: Source, settings: Settings) -> list[NDArray[np.float32]]:
    lines, columns = (int(settings.get(key) or 0) for key in ("SkipLines", "SkipColumns"))
    decimal = settings.get("DecimalSymbol") or "."
    if not _is_vectorized(settings):
        return list(read_grid(data, _WHAT, separator=" ", skip=lines, decimal=decimal).T[columns:])
    rows = data.read_text().replace(decimal, ".").strip().split("\n")[lines:]
    del rows[int(settings["NumberOfChannels"]) :]
    # Counted from the end, as the name before the samples may have spaces.
    length = min(len(row.split()) for row in rows) - columns
    return [np.array(row.split()[-length:], np.float32) for row in rows]


def _place_markers(
    markers: Settings, rate_hz: float, draft: Draft
) -> tuple[list[tuple[float, float]], list[float]]:
    """Add the start and the events. Return the pauses, and the joins that have no date."""
    pauses_s, joins_s, start, paused_s = [], [], None, 0.0
    listed = [_fields(line, 6) for key, line in markers.items() if key.startswith("Mk")]
    for kind, text, sample, length, _, dated in sorted(listed, key=lambda fields: int(fields[2])):
        stored_s = max(int(sample) - 1, 0) / rate_hz
        if kind != "New Segment":
            duration_s = int(length) / rate_hz if int(length or 0) > 1 else 0.0
            draft.events.append(Event(stored_s + paused_s, text or kind, duration_s))
            continue
        moment = None
        with suppress(ValueError):
            moment = datetime.strptime(dated, "%Y%m%d%H%M%S%f")
        if not stored_s:
            draft.starts_at(start := moment)
            continue
        pause_s = (moment - start).total_seconds() - stored_s - paused_s if start and moment else 0
        if pause_s > 0:
            pauses_s.append((stored_s, pause_s))
            paused_s += pause_s
        else:
            joins_s.append(stored_s + paused_s)
    return pauses_s, joins_s
