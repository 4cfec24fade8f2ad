"""The channels of a WFDB record, joined from its segments. Most records have only one."""

import itertools
from collections import defaultdict
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import checked_rate_hz, damaged, printable
from rhythm.readers.formats.wfdb.header import Header, StoredSignal
from rhythm.readers.formats.wfdb.samples import WHAT, Track
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.waves.channel import Channel

# A header, or None where nothing was recorded, and a length in frames.
Segment = tuple[Header | None, int]


def channels_of(header: Header, rate_hz: float | None = None) -> list[Channel]:
    """List a record's channels, each joined from its segments.

    All of `header.files` must be there. `rate_hz` overrules the header's frames a second.
    """
    segments = _segments(header)
    # An empty first segment names all the signals, of which the others hold any, in any order.
    held = [_keyed(part, by_name=segments[0][1] == 0) for part, _ in segments]
    channels, length = [], sum(frames for _, frames in segments)
    for number, (key, signal) in enumerate(next(filter(None, held), {}).items(), 1):
        check_limit(length * signal.per_frame, MAX_SAMPLES, "samples")
        name = signal.name or f"signal {number}"
        parts = [own.get(key) for own in held]
        stored = [part for part in parts if part and part.is_stored]
        if any(part.per_frame != signal.per_frame for part in stored):
            raise _uneven(f"sampling rate of {name}")
        units = {part.unit for part in stored}
        own_hz = checked_rate_hz((rate_hz or header.rate_hz) * signal.per_frame, WHAT)
        load = partial(_load, segments, parts, signal.per_frame)
        channels.append(Channel(name, own_hz, load, units.pop() if len(units) == 1 else ""))
    return channels


def _load(
    segments: list[Segment], parts: list[StoredSignal | None], per_frame: int
) -> NDArray[np.float32]:
    ends = np.cumsum([frames for _, frames in segments])
    values = np.empty(ends[-1] * per_frame, np.float32)
    stretches = np.split(values.reshape(-1, per_frame), ends[:-1])
    for (header, frames), signal, stretch in zip(segments, parts, stretches, strict=True):
        if header and frames and signal and signal.is_stored:
            Track(header, signal).read_into(stretch)
        else:
            stretch[:] = np.nan
    return values


def _frames(header: Header) -> int:
    """If the header does not tell, those of the shortest file."""
    one_of_each = {signal.file: signal for signal in header.signals if signal.is_stored}
    stored = (Track(header, signal).stored_frames() for signal in one_of_each.values())
    if not (frames := header.frames or min(stored, default=0)):
        raise damaged(WHAT, "it holds no samples")
    return frames


def _segments(record: Header) -> list[Segment]:
    if not record.has_segments:
        return [(record, _frames(record))]
    segments = []
    for name, frames in record.segments:
        source = record.part(f"{name}.hea")
        header = Header(source) if source else None
        if header and header.has_segments:
            raise damaged(WHAT, f"its segment {printable(name)} has segments itself")
        if header and frames and header.rate_hz != record.rate_hz:
            raise _uneven("sampling rate")
        segments.append((header, frames))
    return segments


def _keyed(header: Header | None, *, by_name: bool) -> dict[tuple[str, int], StoredSignal]:
    """Signals of one name are told apart by their order."""
    order: dict[str, itertools.count[int]] = defaultdict(itertools.count)
    named = [(s.name if by_name else "", s) for s in (header.signals if header else [])]
    return {(name, next(order[name])): signal for name, signal in named}


def _uneven(what: str) -> ReadError:
    return ReadError(f"The {what} differs between its segments. Open one segment's header.")
