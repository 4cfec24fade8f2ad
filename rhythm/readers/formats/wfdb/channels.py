"""The channels of a WFDB record, joined from its segments. Most records have only one."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rhythm.errors import ReadError
from rhythm.readers.damage import checked_rate_hz, damaged, printable
from rhythm.readers.formats.wfdb.header import ABSENT, Header, StoredSignal, read_header
from rhythm.readers.formats.wfdb.samples import Track
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.waves.channel import Channel

_NULL_FORMAT = 0
_WHAT = "WFDB record"


@dataclass(frozen=True)
class _Segment:
    """`tracks` has an entry for each of the record's channels, None where it was not recorded."""

    frames: int
    tracks: list[Track | None]


def channels_of(header: Header, rate_hz: float | None = None) -> list[Channel]:
    """All of `header.files` must be there. `rate_hz` overrules the header's frames a second."""
    signals, segments = _several_segments(header) if header.segment_count else _one_segment(header)
    frames = sum(segment.frames for segment in segments)
    channels = []
    for index, signal in enumerate(signals):
        check_limit(frames * signal.per_frame, MAX_SAMPLES, "samples")
        stored = [track.signal for segment in segments if (track := segment.tracks[index])]
        name = signal.name or f"signal {index + 1}"
        if any(part.per_frame != signal.per_frame for part in stored):
            raise _uneven(f"sampling rate of {name}")
        units = {part.unit for part in stored}
        channels.append(
            Channel(
                name,
                checked_rate_hz((rate_hz or header.rate_hz) * signal.per_frame, _WHAT),
                partial(_load, segments, index, signal.per_frame),
                units.pop() if len(units) == 1 else "",
            )
        )
    return channels


def _load(segments: list[_Segment], index: int, per_frame: int) -> NDArray[np.float32]:
    ends = np.cumsum([segment.frames * per_frame for segment in segments])
    values = np.empty(ends[-1], np.float32)
    for segment, stretch in zip(segments, np.split(values, ends[:-1]), strict=True):
        if (track := segment.tracks[index]) is None:
            stretch[:] = np.nan
        else:
            track.read_into(stretch)
    return values


def _one_segment(header: Header) -> tuple[list[StoredSignal], list[_Segment]]:
    tracks = _tracks(header)
    one_of_each_file = (track for track in tracks if track and track.place == 0)
    frames = header.frames or min((track.stored_frames() for track in one_of_each_file), default=0)
    if not frames:
        raise damaged(_WHAT, "it holds no samples")
    return header.signals(), [_Segment(frames, tracks)]


def _several_segments(header: Header) -> tuple[list[StoredSignal], list[_Segment]]:
    listed = [(_segment_header(header, name), frames) for name, frames in header.segments()]
    signals = next((part.signals() for part, _ in listed if part), [])
    # An empty first segment names all the signals, of which the others hold any, in any order.
    by_name = listed[0][1] == 0
    wanted = _keys(signals, by_name)
    segments = []
    for part, frames in listed:
        if part and frames:
            if part.rate_hz != header.rate_hz:
                raise _uneven("sampling rate")
            found = dict(zip(_keys(part.signals(), by_name), _tracks(part), strict=True))
            segments.append(_Segment(frames, [found.get(key) for key in wanted]))
        else:
            segments.append(_Segment(frames, [None] * len(wanted)))
    return signals, segments


def _segment_header(record: Header, name: str) -> Header | None:
    if (source := record.part(f"{name}.hea")) is None:
        return None
    if (header := read_header(source)).segment_count:
        raise damaged(_WHAT, f"its segment {printable(name)} has segments itself")
    return header


def _keys(signals: list[StoredSignal], by_name: bool) -> list[tuple[str, int]]:
    """Signals of one name are told apart by their order."""
    seen, keys = Counter[str](), []
    for signal in signals:
        name = signal.name if by_name else ""
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def _tracks(header: Header) -> list[Track | None]:
    signals = header.signals()
    tracks: list[Track | None] = [None] * len(signals)
    by_file: dict[str, list[int]] = {}
    for index, signal in enumerate(signals):
        if signal.file != ABSENT and signal.format != _NULL_FORMAT:
            by_file.setdefault(signal.file, []).append(index)
    for name, indices in by_file.items():
        if (file := header.part(name)) is None:
            raise ReadError(f"A WFDB header holds no data itself. Add {printable(name)}.")
        together = tuple(signals[index] for index in indices)
        for place, index in enumerate(indices):
            tracks[index] = Track(file, together, place)
    return tracks


def _uneven(what: str) -> ReadError:
    return ReadError(f"The {what} differs between its segments. Open one segment's header.")
