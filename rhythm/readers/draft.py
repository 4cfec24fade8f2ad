"""From the numbers a reader found to a `Recording`, with the checks that all formats share."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.errors import ReadError, Rival
from rhythm.readers.beat_times import beat_times
from rhythm.readers.limits import MAX_BEATS, MAX_DURATION_S, check_limit
from rhythm.readers.start import Start
from rhythm.recording import Event, Origin, Recording, Sensor, Signal, is_measured
from rhythm.sensor import sensor_named_by

FEWEST_INTERVALS = 8
# From a mouse's heart to the slowest human one.
PLAUSIBLE_MEDIAN_MS = (60.0, 2500.0)
_ROUNDING_S = 0.002  # a first beat no further before 0 s than this is at 0 s, but for rounding
_SHORTEST_MS = 0.001  # a recording rounds anything shorter to 0


@dataclass
class Draft:
    """What a reader has understood so far. The fields are those of `Origin` and `Recording`."""

    format: str
    details: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    rivals: list[Rival] = field(default_factory=list)
    signals: dict[str, Signal] = field(default_factory=dict)
    events: list[Event] = field(default_factory=list)
    start_time: time | None = None
    start_date: date | None = None
    simulated: bool = False
    part: str = ""
    sensor: Sensor = "unknown"
    columns: tuple[str, ...] = ()
    column: str = ""
    start_unix_s: float | None = None
    start_in_run_s: float | None = None

    def takes(self, column: str, *, among: Iterable[str]) -> None:
        """Note which of the file's columns or channels gives the beats."""
        self.columns, self.column = tuple(among), column
        self.details |= {"Columns": " | ".join(self.columns), "Column": column}
        if self.sensor == "unknown":
            self.sensor = sensor_named_by(column)

    @property
    def start(self) -> Start:
        """The moment of 0 s on each clock that has been set so far."""
        return Start(self.start_time, self.start_date, self.start_unix_s, self.start_in_run_s)

    def starts_at(self, moment: datetime | None) -> None:
        """Set the local clock at 0 s."""
        if moment is not None:
            self.start_time, self.start_date = moment.time(), moment.date()

    def starts_as_written(self, text: str, spelling: str = "") -> None:
        """Set the local clock at 0 s from text in ISO form or a `strptime` spelling.

        Text that is no date and time is ignored.
        """
        with suppress(ValueError):
            moment = datetime.strptime(text, spelling) if spelling else datetime.fromisoformat(text)
            self.starts_at(moment)

    def starts_at_unix(self, unix_s: float) -> None:
        """Set 0 s in Unix time, which gives the moment but no local hour."""
        # Windows refuses a time stamp before 1970.
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=unix_s)
        self.start_unix_s = unix_s
        self.details["Start (UTC)"] = moment.isoformat(" ", "milliseconds")

    def starts_in_run(self, start_s: float) -> None:
        """Set 0 s on the clock of an experiment's run."""
        self.start_in_run_s = start_s
        self.details["Start in the run"] = f"{start_s:.10g} s"

    def from_intervals(
        self,
        intervals_ms: FloatArray,
        *,
        stamps_s: FloatArray | None = None,
        from_first_beat: bool = False,
        valid: BoolArray | None = None,
    ) -> Recording:
        """Build the recording from intervals, and from their time stamps if there are any.

        NaN is an interval that could not be read: it leaves a gap. 9999 marks an artefact. Times
        are on the clock of `stamps_s`, unless `from_first_beat` puts the first beat at 0.
        """
        readable = np.isfinite(intervals_ms)
        real = readable & is_measured(intervals_ms)
        typical_ms = _typical_ms(intervals_ms[real])
        # The length of a marked or unreadable interval is unknown; a typical one keeps its place.
        steps_s = np.where(real, intervals_ms, typical_ms) / 1000
        if stamps_s is None:
            ends_s = np.cumsum(steps_s)
        else:
            ends_s, self.details["Time stamps"] = beat_times(steps_s, stamps_s)
            first_s = ends_s[0] - steps_s[0]
            ends_s = ends_s - (first_s if from_first_beat or first_s < -_ROUNDING_S else 0)
        if marked := int(np.sum(readable & ~real)):
            self.notes.append(
                f"{marked:,} intervals are marked as artefacts (9999, or 0 and below)."
            )
        usable = real if valid is None else real & valid
        lengths_ms = np.maximum(intervals_ms, 0)
        return self._recording(lengths_ms[readable], ends_s[readable], usable[readable])

    def from_beat_times(self, times_s: FloatArray, *, valid: BoolArray | None = None) -> Recording:
        """Build the recording from the times of its beats. `valid` has an entry an interval."""
        intervals_ms = np.diff(times_s) * 1000
        if (intervals_ms < 0).any():
            at = int(np.argmax(intervals_ms < 0))
            raise ReadError(
                f"Beat {at + 2} (at {times_s[at + 1]:g} s) comes before the one above it "
                f"({times_s[at]:g} s). Sort the times, or put each recording in a file of its own."
            )
        real = intervals_ms >= _SHORTEST_MS
        _typical_ms(intervals_ms[real])
        ends_s = times_s[1:] - min(0.0, times_s[0])
        return self._recording(intervals_ms, ends_s, real if valid is None else real & valid)

    def from_timed_intervals(
        self, intervals_ms: FloatArray, ends_s: FloatArray, *, valid: BoolArray | None = None
    ) -> Recording:
        """Build the recording from intervals whose exact ends the format gives."""
        _typical_ms(intervals_ms)
        return self._recording(intervals_ms, ends_s, valid)

    def _recording(
        self, intervals_ms: FloatArray, ends_s: FloatArray, valid: BoolArray | None
    ) -> Recording:
        duration_s = ends_s[-1] - ends_s[0] + intervals_ms[0] / 1000
        check_limit(duration_s / 86_400, MAX_DURATION_S / 86_400, "days")
        # Cleaning masks it either way, and anything longer would swallow the others in a sum.
        intervals_ms = np.minimum(intervals_ms, 1000 * MAX_DURATION_S)
        origin = Origin(
            name=self.part,
            format=self.format,
            simulated=self.simulated,
            details=tuple(self.details.items()),
            notes=tuple(self.notes),
            doubts=tuple(self.doubts),
            rivals=tuple(self.rivals),
            sensor=self.sensor,
            columns=self.columns,
            column=self.column,
            start_unix_s=self.start_unix_s,
            start_in_run_s=self.start_in_run_s,
        )
        return Recording.from_intervals(
            intervals_ms,
            end_times_s=np.round(ends_s, 6),
            valid=valid,
            signals=self.signals,
            start_time=self.start_time,
            start_date=self.start_date,
            events=self.events,
            origin=origin,
        )


def with_origin(recording: Recording, **fields: Any) -> Recording:
    """Copy a recording with these fields of its `origin` replaced."""
    return replace(recording, origin=replace(recording.origin, **fields))


def with_notes(recording: Recording, *notes: str) -> Recording:
    """Copy a recording with these notes added after its own."""
    return with_origin(recording, notes=(*recording.origin.notes, *notes))


def _typical_ms(intervals_ms: FloatArray) -> float:
    check_limit(len(intervals_ms), MAX_BEATS, "beats")
    if len(intervals_ms) < FEWEST_INTERVALS:
        raise ReadError(
            f"It is too short: it holds {len(intervals_ms)} usable beat intervals, and a rhythm "
            f"needs at least {FEWEST_INTERVALS}. Record for a minute or more."
        )
    typical = float(np.median(intervals_ms))
    if not PLAUSIBLE_MEDIAN_MS[0] <= typical <= PLAUSIBLE_MEDIAN_MS[1]:
        raise ReadError(
            f"Read this way, the typical interval is {typical:g} ms, which is no heartbeat. "
            "Check the column, the unit and the sampling rate."
        )
    return typical
