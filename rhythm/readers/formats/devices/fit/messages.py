"""The messages of a FIT file that hold beats or tell the time. Positions are never read."""

from dataclasses import dataclass
from typing import Any

from rhythm.readers.damage import parsing

BEAT_KINDS = ("hrv", "hr", "beat_intervals", "raw_bbi")  # a strap's before the wrist's
_FIELDS = {
    "hrv": ("time",),
    "hr": (
        *("timestamp", "fractional_timestamp", "time256"),
        *("event_timestamp", "event_timestamp_12", "filtered_bpm"),
    ),
    "beat_intervals": ("timestamp", "timestamp_ms", "time"),
    "raw_bbi": ("timestamp", "timestamp_ms", "data", "time", "quality", "gap"),
    "record": ("timestamp",),
    "event": ("timestamp", "event"),
    "activity": ("timestamp", "local_timestamp"),
}
_TIMER_EVENT = 0
_LONGEST_BREAK_S = 86_400


@dataclass(frozen=True)
class Message:
    """One decoded FIT message.

    Fields hold the numbers as stored, always as a list, with None for an empty slot.
    """

    kind: str
    fields: dict[str, list[int | None]]

    def first(self, name: str) -> int | None:
        """The first slot of a field; None if that is empty or the field is absent."""
        return next(iter(self.fields.get(name, ())), None)

    def filled(self, name: str) -> list[int]:
        """The numbers in a field, without its empty slots."""
        return [value for value in self.fields.get(name, ()) if value is not None]

    @property
    def stamp_s(self) -> float | None:
        """Seconds on the FIT clock, with whichever fraction the message has."""
        if (whole := self.first("timestamp")) is None:
            return None
        fractions = {"timestamp_ms": 1000, "fractional_timestamp": 32_768, "time256": 256}
        parts = (value / per_s for name, per_s in fractions.items() if (value := self.first(name)))
        return whole + next(parts, 0.0)

    @property
    def tick_s(self) -> float | None:
        """The time, if the message is one that is written as it happens."""
        is_timer = self.kind == "event" and self.first("event") == _TIMER_EVENT
        return self.stamp_s if self.kind == "record" or is_timer else None


def activities(data: bytes) -> list[list[Message]]:
    """Decode the messages of each activity, leaving out copies of one.

    Chained files are one activity if they share a clock.
    """
    found: list[list[Message]] = []
    for part in _chained_files(data):
        if found and _continues(found[-1], part):
            found[-1] += part
        else:
            found.append(part)
    return [messages for at, messages in enumerate(found) if messages not in found[:at]]


def _continues(earlier: list[Message], part: list[Message]) -> bool:
    before, after = (
        [tick for message in messages if (tick := message.tick_s) is not None]
        for messages in (earlier, part)
    )
    if before and after:
        return 0 <= after[0] - before[-1] <= _LONGEST_BREAK_S
    # What a strap has stored is appended as files of its own, and brings its own stamps.
    return not after and all(message.kind != "hrv" for message in part)


def _chained_files(data: bytes) -> list[list[Message]]:
    import fitdecode

    parts: list[list[Message]] = []
    with (
        parsing("FIT file"),
        fitdecode.FitReader(
            data,
            processor=None,
            check_crc=fitdecode.CrcCheck.RAISE,
            error_handling=fitdecode.ErrorHandling.IGNORE,
        ) as frames,
    ):
        for frame in frames:
            if isinstance(frame, fitdecode.FitHeader):
                parts.append([])
            elif isinstance(frame, fitdecode.FitDataMessage) and frame.name in _FIELDS:
                parts[-1].append(Message(frame.name, _stored_fields(frame)))
    return parts


def _stored_fields(frame: Any) -> dict[str, list[int | None]]:
    """Without the fields that fitdecode unpacks: it does not count on from a full time stamp."""
    fields = {}
    for item in frame.fields:
        stored = not item.field_def.is_dev if item.field_def else item.name == "timestamp"
        if stored and item.name in _FIELDS[frame.name]:
            raw = item.raw_value
            slots = raw if isinstance(raw, tuple | list | bytes) else [raw]
            fields[item.name] = [None if slot is None else int(slot) for slot in slots]
    return fields
