"""A recording from a FIT activity, each beat once however many messages hold it."""

from datetime import datetime, timedelta

import numpy as np

from rhythm.readers import refusals
from rhythm.readers.draft import Draft
from rhythm.readers.formats.devices.fit.beats import Beats, beats_of
from rhythm.readers.formats.devices.fit.messages import BEAT_KINDS, Message, activities
from rhythm.readers.options import ReadOptions
from rhythm.readers.parts import read_parts
from rhythm.readers.source import Source
from rhythm.recording import Recording

_EPOCH = datetime(1989, 12, 31)
_FIRST_DATE_S = 0x1000_0000  # lower stamps count from switching on
_WIDEST_ZONE_S = 15 * 3600
_NEARLY_AS_LONG = 0.8
_APART_S = 5.0  # more than the kinds of message disagree about the time
_SHORTEST_ADDITION_S = 30.0


def recognises(source: Source) -> bool:
    """Recognise the ".FIT" signature in the header."""
    return source.head[8:12] == b".FIT"


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read each activity as a recording of its own."""
    found = enumerate(activities(source.read_bytes()), 1)
    return read_parts({f"activity {n}": messages for n, messages in found}, _read_activity)


def _read_activity(part: str, messages: list[Message]) -> Recording:
    found = {kind: beats for kind in BEAT_KINDS if (beats := beats_of(kind, messages))}
    if not found:
        raise refusals.no_beats(
            "The FIT file holds no beats: the watch logs them only with HRV logging switched on "
            "and a chest strap worn."
        )
    kinds, beats = _combined(found)
    details = {"Unit": "ms", "Messages": ", ".join(kinds)}
    draft = Draft("FIT", details, list(beats.notes), part=part)
    start_s = beats.ends_s[0] - beats.intervals_ms[0] / 1000
    if beats.on_clock:
        draft.starts_at(_local_time(start_s, messages))
    return draft.from_timed_intervals(beats.intervals_ms, beats.ends_s - start_s, valid=beats.valid)


def _combined(found: dict[str, Beats]) -> tuple[list[str], Beats]:
    """The best kind, and the others only where it has nothing: the swim of a triathlon, say."""
    covered = {kind: beats.intervals_ms[beats.valid].sum() for kind, beats in found.items()}
    best = next(k for k in found if covered[k] >= _NEARLY_AS_LONG * max(covered.values()))
    kinds, beats = [best], found[best]
    for kind, other in found.items():
        if kind == best or not (beats.on_clock and other.on_clock):
            continue
        starts_s, other_starts_s = (b.ends_s - b.intervals_ms / 1000 for b in (beats, other))
        following = np.searchsorted(beats.ends_s, other_starts_s - _APART_S)
        new = np.r_[starts_s, np.inf][following] > other.ends_s + _APART_S
        if other.intervals_ms[new].sum() / 1000 >= _SHORTEST_ADDITION_S:
            order = np.argsort(np.r_[beats.ends_s, other.ends_s[new]], kind="stable")
            beats = Beats(
                np.r_[beats.intervals_ms, other.intervals_ms[new]][order],
                np.r_[beats.ends_s, other.ends_s[new]][order],
                np.r_[beats.valid, other.valid[new]][order],
                True,
                beats.notes,
            )
            kinds.append(kind)
    return kinds, beats


def _local_time(clock_s: float, messages: list[Message]) -> datetime | None:
    for message in messages:
        local_s, utc_s = message.first("local_timestamp"), message.first("timestamp")
        if local_s and utc_s and abs(local_s - utc_s) < _WIDEST_ZONE_S:
            is_date = _FIRST_DATE_S <= clock_s < 2**32
            return _EPOCH + timedelta(seconds=round(clock_s) + local_s - utc_s) if is_date else None
    return None
