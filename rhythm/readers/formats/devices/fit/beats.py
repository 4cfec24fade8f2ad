"""The beats in each of the four kinds of FIT message that hold them."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.readers.formats.devices.fit.dropouts import timing
from rhythm.readers.formats.devices.fit.messages import Message

_TICKS_PER_S = 1024
_PACKED_RANGE = 2**12  # ticks: a longer step needs a full time stamp, and is a dropout
_SAME_CLOCK_S = 2.0
_BBI_TIME, _BBI_QUALITY, _BBI_GAP = 0x3FFF, 0x4000, 0x8000


@dataclass(frozen=True)
class Beats:
    """The intervals from one kind of FIT message.

    `ends_s` are on the FIT clock if `on_clock`, and otherwise count from the first beat.
    """

    intervals_ms: FloatArray
    ends_s: FloatArray
    valid: BoolArray
    on_clock: bool
    notes: tuple[str, ...] = ()


def beats_of(kind: str, messages: list[Message]) -> Beats | None:
    """Collect the beats from the messages of one kind; None if they hold none."""
    beats = _stored_beats(messages) if kind == "hr" else _listed_beats(kind, messages)
    return beats if beats and len(beats.intervals_ms) else None


def _listed_beats(kind: str, messages: list[Message]) -> Beats | None:
    """Lists of intervals in ms, timed by their own stamps or else by the records around them."""
    entries: list[tuple[int, bool, bool]] = []
    ticks, stamps = [], []
    for message in messages:
        if message.kind == kind and (found := _entries(message)):
            entries += found
            stamps.append((len(entries), message.stamp_s))
        elif entries and message.tick_s is not None:
            ticks.append((len(entries), message.tick_s))
    if all(is_gap for _, _, is_gap in entries):
        return None
    listed_ms, trusted, is_gap = (np.array(column) for column in zip(*entries, strict=True))
    kept = ~is_gap
    steps_s = np.where(kept, listed_ms, np.maximum(listed_ms, np.median(listed_ms[kept]))) / 1e3
    stamped = all(stamp is not None for _, stamp in stamps)
    notes = []
    # A device that never sets the quality bit does not use it.
    valid = trusted if trusted.any() else ~trusted
    if doubted := int(np.sum(~valid & kept)):
        notes.append(f"The watch marks {doubted:,} intervals as doubtful; they are masked.")
    ends_s = np.cumsum(steps_s)
    if readings := stamps if stamped else ticks:
        counts, clock_s = (np.array(column) for column in zip(*readings, strict=True))
        if stamped:
            clock_s = _at_last_beat(clock_s, np.diff(ends_s[counts - 1], prepend=0))
        in_order = np.diff(clock_s, prepend=-np.inf) >= 0
        ends_s, unplaced = timing(steps_s, counts[in_order], clock_s[in_order], stamped=stamped)
        valid = valid & ~unplaced
        if unplaced.any():
            notes.append(
                f"{unplaced.sum():,} intervals are masked because beats are missing among "
                "them, and the file does not tell exactly where."
            )
    return Beats(listed_ms[kept] * 1.0, ends_s[kept], valid[kept], bool(readings), tuple(notes))


def _entries(message: Message) -> list[tuple[int, bool, bool]]:
    """Each interval in ms, whether the device trusts it, and whether it stands for a gap."""
    if packed := message.filled("data"):
        found = [(v & _BBI_TIME, bool(v & _BBI_QUALITY), bool(v & _BBI_GAP)) for v in packed]
    else:
        quality, gap = (dict(enumerate(message.fields.get(n, ()))) for n in ("quality", "gap"))
        found = [
            (ms, quality.get(slot) != 0, bool(gap.get(slot)))
            for slot, ms in enumerate(message.fields.get("time", ()))
            if ms is not None
        ]
    return [(ms, trusted, is_gap) for ms, trusted, is_gap in found if ms > 0 or is_gap]


def _at_last_beat(stamps_s: FloatArray, lengths_s: FloatArray) -> FloatArray:
    """A stamp may mark either end of its message's intervals; their lengths tell which."""
    steps_s = np.diff(stamps_s)
    as_starts, as_ends = np.abs(steps_s - lengths_s[:-1]), np.abs(steps_s - lengths_s[1:])
    marks_start = np.sum(as_starts < as_ends) > np.sum(as_ends < as_starts)
    return stamps_s + lengths_s if marks_start else stamps_s


def _stored_beats(messages: list[Message]) -> Beats | None:
    """`hr` messages: beat times on the strap's own counter, now and then tied to the clock."""
    times_s: list[float] = []
    counter, offset_s, on_clock = None, 0.0, False
    for message in messages:
        if message.kind != "hr":
            continue
        counted = message.filled("event_timestamp")
        if counted and (stamp_s := message.stamp_s) is not None:
            # The counter is the finer of the two, so it is followed until it is reset.
            tied_s = stamp_s - counted[0] / _TICKS_PER_S
            if not on_clock or abs(tied_s - offset_s) > _SAME_CLOCK_S:
                offset_s, on_clock = tied_s, True
        counter = counted[-1] if counted else counter
        for low_bits in _unpacked(message):
            counter = low_bits if counter is None else counter
            counted.append(counter := counter + (low_bits - counter) % _PACKED_RANGE)
        times_s += [offset_s + ticks / _TICKS_PER_S for ticks in counted]
    if not times_s:
        return None
    # Padding repeats the last beat, and a second download repeats them all.
    ends_s = np.array(times_s)
    ends_s = ends_s[np.r_[True, ends_s[1:] > np.maximum.accumulate(ends_s)[:-1]]]
    steps_s = np.diff(ends_s)
    touching = steps_s < _PACKED_RANGE / _TICKS_PER_S
    return Beats(steps_s[touching] * 1000, ends_s[1:][touching], touching[touching], on_clock)


def _unpacked(message: Message) -> list[int]:
    """The lowest 12 bits of each beat's count, packed from the least significant bit up."""
    stored = [0xFF if b is None else b & 0xFF for b in message.fields.get("event_timestamp_12", ())]
    bits = int.from_bytes(bytes(stored), "little")
    values = [bits >> shift & (_PACKED_RANGE - 1) for shift in range(0, 8 * len(stored) - 11, 12)]
    # Each beat has a heart rate; slots past the last of those are padding.
    rates = message.fields.get("filtered_bpm", [])
    rated = [slot for slot, rate in enumerate(rates) if rate is not None]
    if rated and len(rates) >= len(values):
        return values[: rated[-1] + 1]
    return [] if set(stored) == {0xFF} else values
