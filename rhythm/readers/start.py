"""When 0 s of a file was, so that two files can be put on one clock."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, time

from rhythm.recording import Recording

_DAY_S = 86_400


@dataclass(frozen=True)
class Start:
    """The moment of 0 s on each clock that a file has."""

    local_time: time | None = None
    local_date: date | None = None
    unix_s: float | None = None
    run_s: float | None = None

    @classmethod
    def of(cls, recording: Recording) -> Start:
        """Collect the clocks that a recording has."""
        origin = recording.origin
        return cls(
            recording.start_time, recording.start_date, origin.start_unix_s, origin.start_in_run_s
        )

    def seconds_until(self, other: Start, latest_s: float) -> float | None:
        """The time from this start to the other's; None if they have no clock in common.

        A time of day without a date is the next such time if that comes before `latest_s`,
        and otherwise the one before.
        """
        if self.unix_s is not None and other.unix_s is not None:
            return other.unix_s - self.unix_s
        if self.run_s is not None and other.run_s is not None:
            return other.run_s - self.run_s
        if self.local_time is None or other.local_time is None:
            return None
        own = datetime.combine(self.local_date or date.min, self.local_time, None)
        others = datetime.combine(other.local_date or date.min, other.local_time, None)
        seconds = (others - own).total_seconds()
        if self.local_date and other.local_date:
            return seconds
        seconds %= _DAY_S
        return seconds if seconds < latest_s else seconds - _DAY_S
