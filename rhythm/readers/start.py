"""When 0 s of a file was, so that two files can be put on one clock."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

_UTC_DETAIL = "Start (UTC)"
_RUN_DETAIL = "Start in the run"
_DAY_S = 86_400


def utc_detail(unix_s: float) -> dict[str, str]:
    """The detail of a file whose clock gives the moment of 0 s, though no local hour."""
    # Windows refuses a time stamp before 1970.
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=unix_s)
    return {_UTC_DETAIL: moment.isoformat(" ", "milliseconds")}


def run_detail(start_s: float) -> dict[str, str]:
    """The detail of a file that starts at `start_s` on the clock of an experiment's run."""
    return {_RUN_DETAIL: f"{start_s:.10g} s"}


@dataclass(frozen=True)
class Start:
    """The moment of 0 s on each clock that a file has."""

    local_time: time | None = None
    local_date: date | None = None
    unix_s: float | None = None
    run_s: float | None = None

    @classmethod
    def of(
        cls, local_time: time | None, local_date: date | None, details: Mapping[str, str]
    ) -> Start:
        utc, run = details.get(_UTC_DETAIL), details.get(_RUN_DETAIL)
        return cls(
            local_time,
            local_date,
            datetime.fromisoformat(utc).timestamp() if utc else None,
            float(run.removesuffix(" s")) if run else None,
        )

    def seconds_until(self, other: Start, latest_s: float) -> float | None:
        """From this start to the other's; None if they have no clock in common.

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
