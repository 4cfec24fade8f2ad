"""The immutable recording that every reader makes and every analysis takes."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from datetime import date, time
from enum import IntEnum
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rhythm.arrays import BoolArray, FloatArray, IntArray, frozen
from rhythm.errors import NotEnoughDataError, ParameterError, Rival
from rhythm.resolution import timing_resolution_ms

SignalKind = Literal["ecg", "pulse", "breathing", "other"]
Measure = Literal["volume", "flow", "marks"]
Way = Literal["tapped", "paced"]
Sensor = Literal["unknown", "ecg", "pulse", "camera"]
Guess = Literal["faster", "slower", "same"]

ARTEFACT_MARK = 9999.0  # stands in files for an interval that is not to be used

# A gap hides at least one beat, and no beat comes sooner than this share of its neighbour.
_SHORTEST_GAP = 0.3


class Mask(IntEnum):
    """Why an interval is left out. Saved sessions hold these numbers: never renumber."""

    NONE = 0
    SOURCE = 1  # the file itself marks it: 9999, a dropout flag, a non-normal beat label
    IMPLAUSIBLE = 2
    MISSED = 3
    EXTRA = 4
    ECTOPIC = 5
    LONG_OR_SHORT = 6
    USER = 7
    RESTORED = 8  # valid because the user says so; cleaning leaves it alone


@dataclass(frozen=True, eq=False)
class Signal:
    """An evenly sampled channel on the recording's clock. NaN marks a missing sample.

    `values` are in `unit`, `rate_hz` of them a second from `start_s` on. The layout follows no
    paper. A signal of kind "breathing" is used in place of the estimate from the beats. It
    `measures` the lungs' "volume", as a belt does, or the "flow" of air into them; "marks" is a
    wave that was drawn through the times of breaths, which are `by_hand` if the user "tapped"
    them or was "paced". It is `turned` if its values are the recorded ones with their sign changed.

    >>> belt = Signal([0.0, 0.7, 1.0, 0.7], rate_hz=2, kind="breathing", start_s=10)
    >>> belt.times_s.tolist()
    [10.0, 10.5, 11.0, 11.5]
    """

    values: NDArray[np.float32]
    rate_hz: float
    kind: SignalKind = "other"
    start_s: float = 0.0
    unit: str = ""
    measures: Measure = "volume"
    turned: bool = False
    by_hand: Way | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", frozen(self.values, np.float32))
        if self.values.ndim != 1:
            raise ParameterError(f"A signal is one row of values, not shape {self.values.shape}.")
        if not (math.isfinite(self.rate_hz) and self.rate_hz > 0):
            raise ParameterError(f"The sampling rate must be above 0 Hz, not {self.rate_hz!r}.")
        if not math.isfinite(self.start_s):
            raise ParameterError(f"A signal's start must be a time, not {self.start_s!r}.")
        if self.kind not in get_args(SignalKind):
            raise ParameterError(f"Signal kind {self.kind!r} is none of {get_args(SignalKind)}.")
        if self.measures not in get_args(Measure):
            raise ParameterError(f"A signal measures {get_args(Measure)}, not {self.measures!r}.")
        if self.by_hand not in (None, *get_args(Way)):
            raise ParameterError(f"Breaths by hand are {get_args(Way)}, not {self.by_hand!r}.")

    @property
    def times_s(self) -> FloatArray:
        """The time of each sample, on the recording's clock."""
        return self.start_s + np.arange(len(self.values), dtype=np.float64) / self.rate_hz

    @property
    def end_s(self) -> float:
        """The time one step after the last sample."""
        return self.start_s + len(self.values) / self.rate_hz

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the samples and of all that describes them."""
        about = (self.rate_hz, self.kind, self.start_s, self.unit, self.measures, self.turned)
        return _digest(self.values, about, self.by_hand)

    def between(self, start_s: float, end_s: float) -> Signal:
        """The samples that cover `start_s` to `end_s`, without a copy."""
        first = max(0, math.floor((start_s - self.start_s) * self.rate_hz))
        stop = max(first, math.ceil((end_s - self.start_s) * self.rate_hz) + 1)
        return replace(
            self, values=self.values[first:stop], start_s=self.start_s + first / self.rate_hz
        )


@dataclass(frozen=True)
class Event:
    """A labelled moment, or a stretch when `duration_s` is above 0.

    `paced_per_min` is the breathing rate that a pacer asked for during it, if one did.
    `is_step` is True for the steps of the guided experiment.
    """

    time_s: float
    label: str
    duration_s: float = 0.0
    paced_per_min: float | None = field(default=None, repr=False)
    is_step: bool = field(default=False, repr=False)


@dataclass(frozen=True)
class Origin:
    """Where a recording came from, and what the reader understood.

    `format` and `details`, which are (what, value) pairs such as ("Unit", "ms"), are only shown.
    `notes` are sentences for the user. `doubts` say why the reading may be wrong, and are empty if
    it is sure. `rivals` are then the other ways to read the file; a saved session does not keep
    them.
    """

    name: str = "recording"
    format: str = ""
    simulated: bool = False
    credit: str = ""
    details: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    rivals: tuple[Rival, ...] = field(default=(), compare=False, repr=False)
    sensor: Sensor = "unknown"  # what timed the beats; bare intervals do not tell
    columns: tuple[str, ...] = ()  # the file's columns or channels
    column: str = ""  # the one of them that gave the beats
    start_unix_s: float | None = None  # 0 s on a clock that does not tell the local hour
    start_in_run_s: float | None = None  # 0 s on the clock of an experiment's run
    guess: Guess | None = None  # which breathing its owner expected to give the larger swing

    def __post_init__(self) -> None:
        if self.sensor not in get_args(Sensor):
            raise ParameterError(f"The sensor {self.sensor!r} is none of {get_args(Sensor)}.")
        if self.guess not in (None, *get_args(Guess)):
            raise ParameterError(f"The guess {self.guess!r} is none of {get_args(Guess)}.")

    @property
    def label(self) -> str:
        """The name, which always says so if the recording is simulated."""
        unsaid = self.simulated and "simulated" not in self.name.casefold()
        return f"{self.name} (simulated)" if unsaid else self.name


@dataclass(frozen=True, eq=False)
class Recording:
    """Beat-to-beat intervals in ms, with the times of the beats that end them.

    Nothing is ever closed up. An artefact keeps its place and gets a `mask` reason; a gap is an
    interval that starts later than the one before it ended. Times are seconds from the start of
    the whole recording, in a selection too; `start_time` and `start_date` are the clock at 0 s.
    Intervals are rounded to whole microseconds. The layout follows no paper.

    >>> recording = Recording.from_intervals([800, 810, 790])
    >>> recording.end_times_s.tolist()
    [0.8, 1.61, 2.4]
    >>> recording.select(1, 3).intervals_ms.tolist()
    [810.0, 790.0]
    """

    intervals_ms: FloatArray
    end_times_s: FloatArray
    mask: NDArray[np.uint8]
    signals: Mapping[str, Signal] = field(default_factory=dict)
    start_time: time | None = None
    start_date: date | None = None
    events: tuple[Event, ...] = ()
    origin: Origin = Origin()

    def __post_init__(self) -> None:
        # Whole microseconds, so that intervals taken from float beat times can still tie.
        intervals = np.round(np.asarray(self.intervals_ms, dtype=np.float64), 3)
        intervals.flags.writeable = False
        object.__setattr__(self, "intervals_ms", intervals)
        object.__setattr__(self, "end_times_s", frozen(self.end_times_s, np.float64))
        object.__setattr__(self, "mask", frozen(self.mask, np.uint8))
        object.__setattr__(self, "signals", dict(self.signals))
        object.__setattr__(self, "events", tuple(self.events))
        self._check()

    def _check(self) -> None:
        shapes = (self.intervals_ms.shape, self.end_times_s.shape, self.mask.shape)
        if len(set(shapes)) != 1 or self.intervals_ms.ndim != 1:
            raise ParameterError(f"Intervals, times and mask must be equally long, not {shapes}.")
        if len(self) == 0:
            raise NotEnoughDataError("A recording needs at least one interval; there is none.")
        usable = np.isfinite(self.intervals_ms) & (self.intervals_ms >= 0)
        usable &= (self.intervals_ms > 0) | ~self.valid
        if not usable.all():
            at = int(np.argmin(usable))
            raise ParameterError(
                f"Interval {at + 1} is {self.intervals_ms[at]} ms; it must be a number above 0."
            )
        in_order = np.isfinite(self.end_times_s)
        in_order[1:] &= self.end_times_s[1:] >= self.end_times_s[:-1]
        if not in_order.all():
            at = int(np.argmin(in_order))
            raise ParameterError(
                f"Beat {at + 1} is at {self.end_times_s[at]} s; beat times must rise."
            )
        if self.mask.max() > max(Mask):
            raise ParameterError(f"Mask reason {self.mask.max()} is unknown.")

    @classmethod
    def from_intervals(
        cls,
        intervals_ms: ArrayLike,
        *,
        end_times_s: ArrayLike | None = None,
        valid: ArrayLike | None = None,
        signals: Mapping[str, Signal] | None = None,
        start_time: time | None = None,
        start_date: date | None = None,
        events: Sequence[Event] = (),
        origin: Origin | None = None,
    ) -> Recording:
        """Build a recording. Without `end_times_s`, the first beat is at 0 and there is no gap."""
        intervals = np.asarray(intervals_ms, dtype=np.float64)
        times = np.cumsum(intervals) / 1000 if end_times_s is None else end_times_s
        usable = np.ones(intervals.shape, bool) if valid is None else np.asarray(valid, bool)
        return cls(
            intervals,
            np.asarray(times, dtype=np.float64),
            np.where(usable, Mask.NONE, Mask.SOURCE).astype(np.uint8),
            signals or {},
            start_time,
            start_date,
            tuple(events),
            origin or Origin(),
        )

    def __len__(self) -> int:
        return len(self.intervals_ms)

    @cached_property
    def valid(self) -> BoolArray:
        """Whether each interval may be used."""
        return frozen((self.mask == Mask.NONE) | (self.mask == Mask.RESTORED), bool)

    @cached_property
    def after_gap(self) -> BoolArray:
        """Whether time is missing between each interval and the one before it."""
        missing_ms = np.diff(self.end_times_s) * 1000 - self.intervals_ms[1:]
        shorter_ms = np.minimum(self.intervals_ms[1:], self.intervals_ms[:-1])
        return frozen(np.r_[False, missing_ms > _SHORTEST_GAP * shorter_ms + 1], bool)

    @cached_property
    def joined(self) -> BoolArray:
        """Whether each interval and the one before it are both valid, with no gap between.

        These are the only pairs that a difference, a pattern or a breath may span.
        """
        return frozen(np.r_[False, self.valid[1:] & self.valid[:-1]] & ~self.after_gap, bool)

    @cached_property
    def runs(self) -> tuple[IntArray, IntArray]:
        """First index and stop (exclusive) of each unbroken stretch of valid intervals."""
        starts = np.flatnonzero(self.valid & ~self.joined)
        stops = np.flatnonzero(self.valid & ~np.r_[self.joined[1:], False]) + 1
        return starts, stops

    @property
    def start_s(self) -> float:
        """Time of the first beat."""
        return max(0.0, round(float(self.end_times_s[0] - self.intervals_ms[0] / 1000), 6))

    @property
    def end_s(self) -> float:
        """Time of the last beat."""
        return float(self.end_times_s[-1])

    @property
    def duration_s(self) -> float:
        """Time from the first beat to the last, gaps included."""
        return self.end_s - self.start_s

    @cached_property
    def coverage(self) -> float:
        """Share of the duration that valid intervals fill."""
        filled_s = float(self.intervals_ms[self.valid].sum()) / 1000
        return min(1.0, filled_s / self.duration_s) if self.duration_s > 0 else 0.0

    @cached_property
    def heart_rate_bpm(self) -> float | None:
        """The mean pulse over the valid intervals; None when every interval is masked."""
        return 60_000 / float(self.intervals_ms[self.valid].mean()) if self.valid.any() else None

    @cached_property
    def resolution_ms(self) -> float:
        """The device's sampling step, or 0 where the intervals show none."""
        return timing_resolution_ms(self.intervals_ms[self.valid])

    @property
    def breathing(self) -> Signal | None:
        """The first breathing channel as it was recorded. Analyses take `usable_breathing`."""
        return next((s for s in self.signals.values() if s.kind == "breathing"), None)

    @cached_property
    def digest(self) -> str:
        """A fingerprint of everything in the recording, names included."""
        signals = [(name, signal.digest) for name, signal in self.signals.items()]
        events = list(map(astuple, self.events))
        about = (signals, self.start_time, self.start_date, events, self.origin)
        return _digest(self.intervals_ms, self.end_times_s, self.mask, about)

    def select(self, start_s: float | None = None, end_s: float | None = None) -> Recording:
        """Keep the intervals that end after `start_s` and no later than `end_s`.

        Their times stay on the same clock.
        """
        start = -math.inf if start_s is None else start_s
        end = math.inf if end_s is None else end_s
        if not start < end:
            raise ParameterError(
                f"The selection's start ({start:g} s) must precede its end ({end:g} s)."
            )
        first, stop = np.searchsorted(self.end_times_s, [start, end], side="right")
        if first == 0 and stop == len(self):
            return self
        if first == stop:
            raise NotEnoughDataError(
                f"The selection holds no beat. The recording runs from {self.start_s:g} s "
                f"to {self.end_s:g} s; select a stretch of that with beats in it."
            )
        start = float(self.end_times_s[first] - self.intervals_ms[first] / 1000)
        end = float(self.end_times_s[stop - 1])
        signals = {name: signal.between(start, end) for name, signal in self.signals.items()}
        return replace(
            self,
            intervals_ms=self.intervals_ms[first:stop],
            end_times_s=self.end_times_s[first:stop],
            mask=self.mask[first:stop],
            signals={name: signal for name, signal in signals.items() if len(signal.values)},
            events=tuple(
                e for e in self.events if e.time_s <= end and e.time_s + e.duration_s >= start
            ),
        )


def is_measured(intervals_ms: FloatArray) -> BoolArray:
    """Flag the values that are lengths of time, as opposed to markers such as 0 and 9999."""
    return np.asarray((intervals_ms > 0) & (intervals_ms != ARTEFACT_MARK))


def _digest(*parts: object) -> str:
    hasher = hashlib.sha256()
    for part in parts:
        is_array = isinstance(part, np.ndarray)
        hasher.update(np.ascontiguousarray(part).data if is_array else repr(part).encode())
    return hasher.hexdigest()[:32]
