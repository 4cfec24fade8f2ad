"""Each way to read a table: one column as one kind of thing, in the likeliest unit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.headers import counts_samples, seconds_per_unit
from rhythm.readers.options import ReadOptions, find_column
from rhythm.readers.tables.arrange.agreement import Agreement, agreement
from rhythm.readers.tables.arrange.arrangement import Part
from rhythm.readers.tables.arrange.clock import beat_unit_s, known_unit_s
from rhythm.readers.tables.classify.movement import Movement, movement_of
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.units import (
    BLUETOOTH_TICK_S,
    COMMON_RATES_HZ,
    UNITS_S,
    USUAL_BEAT_S,
    could_be_a_beat,
    nearest,
)
from rhythm.recording import is_measured
from rhythm.resolution import timing_resolution_ms

Kind = Literal["intervals", "beat-times", "heart-rate", "wave"]
Basis = Literal["user", "header", "clock", "rate", "size"]

_NAMED_AS: dict[Kind, tuple[str, ...]] = {
    "intervals": ("intervals", "untimed"),
    "beat-times": ("beat-times",),
    "heart-rate": ("heart-rate",),
    "wave": ("ecg", "pulse", "breathing"),
}
_MOST_COLUMNS = 64
_JUDGED_ROWS, _SEARCHED_ROWS = 20_000, 200_000
_MIDDLE_BEAT_S = 0.4  # as many times a mouse's beat as the slowest one is of it
_PART_OF_A_BEAT, _FIRST_BEATS = 0.85, 10
_STANDARD_ERRORS = 3
_SAME_UNIT, _SAME_RATE, _NEAR_BLUETOOTH = 0.01, 0.004, 0.008  # 1/1024 s is 0.024 from 1 ms
_LONGEST_TICK_S = 0.05
# Lost beats make a loose clock run ahead of milliseconds too, but not as far as at this rate.
_CLEARLY_SAMPLES_HZ = 360
_LEAST_TICKS_A_UNIT = 10
_RESTING_S, _SURELY_MS_S, _HUMAN_S = 0.6, 0.45, (0.3, 1.7)


@dataclass(frozen=True, eq=False)
class Candidate:
    """`file_rate_hz` is a sampling rate that the file states."""

    kind: Kind
    column: Column
    clock: Column | None
    table: Table
    options: ReadOptions
    file_rate_hz: float | None

    @property
    def is_named(self) -> bool:
        return self.column.hint in _NAMED_AS[self.kind]

    @property
    def rate_hz(self) -> float | None:
        return self.options.rate_hz or self.file_rate_hz

    @cached_property
    def _rows(self) -> IntArray:
        return np.flatnonzero(is_measured(self.column.values[:_SEARCHED_ROWS]))[:_JUDGED_ROWS]

    @cached_property
    def lengths(self) -> FloatArray:
        """The first intervals that it gives, in the column's unit."""
        if self.kind == "beat-times":
            steps = self.column.steps[:_JUDGED_ROWS]
            return steps[steps > 0]
        values = self.column.values[self._rows].astype(np.float64)
        return 60 / values if self.kind == "heart-rate" else values

    @cached_property
    def stamps(self) -> FloatArray:
        """The clock beside each of `lengths`, or NaN."""
        return self.clock.values[self._rows] if self.clock else np.full(len(self.lengths), np.nan)

    @cached_property
    def typical(self) -> float:
        return float(np.median(self.lengths)) if len(self.lengths) else 0.0

    @property
    def typical_s(self) -> float:
        return self.typical * self.unit_s

    @property
    def starts_with_a_part(self) -> bool:
        """Whether the first value may be the time to the first beat, as `ann2rr` writes it."""
        following = self.lengths[1:_FIRST_BEATS]
        return len(following) > 0 and self.lengths[0] < _PART_OF_A_BEAT * np.median(following)

    @cached_property
    def movement(self) -> Movement | None:
        return movement_of(self.lengths)

    @cached_property
    def resolution_ms(self) -> float:
        return timing_resolution_ms(self.lengths * self.unit_s * 1000)

    @property
    def may_count_samples(self) -> bool:
        """Whether it has whole numbers that only their size makes milliseconds."""
        by_size = self.unit_basis == "size" and self.unit_s == UNITS_S["ms"]
        return by_size and self.column.is_whole and self.resolution_ms <= 1

    @cached_property
    def agreement(self) -> Agreement | None:
        if self.clock is None or self.kind == "wave":
            return None
        known = np.isfinite(self.stamps)
        sums = np.cumsum(self.lengths)[known]  # rows without a stamp count towards the next
        return agreement(np.diff(sums, prepend=0), self.stamps[known])

    @property
    def is_exact(self) -> bool:
        return self.agreement is not None and self.agreement.exact

    @property
    def clock_ratio(self) -> float | None:
        """Seconds on the clock for each second of intervals, gaps aside."""
        return self.agreement.ratio * self.clock_unit_s / self.unit_s if self.agreement else None

    @property
    def unit_s(self) -> float:
        return self._unit[0]

    @property
    def unit_basis(self) -> Basis:
        return self._unit[1]

    @property
    def needs_rate(self) -> bool:
        return self._said_to_count_samples and self.unit_basis not in ("rate", "clock")

    @cached_property
    def _said_to_count_samples(self) -> bool:
        if self.options.unit:
            return self.options.unit == "samples"
        return self.column.is_whole and counts_samples(self.column.header)

    @cached_property
    def _unit(self) -> tuple[float, Basis]:
        """What the user says; else the clock's measure; else the header; else the values' size."""
        if self.kind == "heart-rate" or self.column.calendar:
            return 1.0, "header"
        if self.options.unit in UNITS_S:
            return UNITS_S[self.options.unit], "user"
        if self.rate_hz and self._said_to_count_samples:
            return 1 / self.rate_hz, "rate"
        if stated_s := self._stated_unit_s():
            return (
                (BLUETOOTH_TICK_S, "clock")
                if self._is_bluetooth(stated_s)
                else (stated_s, "header")
            )
        unit_s = nearest(_MIDDLE_BEAT_S / (self.typical or 1), (1.0, 1e-3, 1e-6))
        if tick_s := self._tick_by_clock_s(unit_s):
            return tick_s, "clock"
        if self.rate_hz and self._counts_samples(unit_s, self.rate_hz):
            return 1 / self.rate_hz, "rate"
        return unit_s, "size"

    def _stated_unit_s(self) -> float | None:
        if self.kind == "beat-times":
            return known_unit_s(self.column, self.options)
        stated_s = seconds_per_unit(self.column.header)
        return stated_s if stated_s and could_be_a_beat(self.typical * stated_s) else None

    def _is_bluetooth(self, unit_s: float) -> bool:
        if not (self.agreement and self.column.is_whole and unit_s == UNITS_S["ms"]):
            return False
        measured_s = self.agreement.ratio * self._clock_unit_by_pace_s
        differs = abs(measured_s / unit_s - 1) > _STANDARD_ERRORS * self.agreement.error
        return differs and abs(measured_s / BLUETOOTH_TICK_S - 1) < _NEAR_BLUETOOTH

    def _tick_by_clock_s(self, unit_s: float) -> float | None:
        if self._is_bluetooth(unit_s):
            return BLUETOOTH_TICK_S
        if not (self.agreement and self.column.is_whole and self.clock_measures_time):
            return None
        if not self.is_exact:
            rate_hz = self.rate_by_clock_hz
            return 1 / rate_hz if rate_hz and rate_hz <= _CLEARLY_SAMPLES_HZ else None
        measured_s = self.agreement.ratio * self._clock_unit_by_pace_s
        differs = abs(measured_s / unit_s - 1) > _SAME_UNIT
        return 1 / round(1 / measured_s) if differs and measured_s <= _LONGEST_TICK_S else None

    def _counts_samples(self, unit_s: float, rate_hz: float) -> bool:
        if self.is_exact or not self.column.is_whole:
            return False
        if self.options.rate_hz or self.kind == "beat-times":
            return could_be_a_beat(self.typical / rate_hz)
        # A title row may as well give the rate of the ECG that milliseconds were taken from.
        on_its_grid = timing_resolution_ms(self.lengths) == 1000 / rate_hz
        in_ms = on_its_grid or self.typical * unit_s > _SURELY_MS_S
        return not in_ms and _HUMAN_S[0] <= self.typical / rate_hz <= _HUMAN_S[1]

    @property
    def clock_measures_time(self) -> bool:
        """Whether it has a clock that cannot itself be counting samples."""
        clock = self.clock
        return clock is not None and bool(known_unit_s(clock, self.options) or not clock.is_whole)

    @cached_property
    def rate_by_clock_hz(self) -> int | None:
        """The one common rate at which the values, as counts, add up to the clock's time."""
        if (fit := self.agreement) is None or not self.column.is_whole:
            return None
        measured_s = fit.ratio * self._clock_unit_by_pace_s
        slack = _SAME_RATE + _STANDARD_ERRORS * fit.error
        near = [rate for rate in COMMON_RATES_HZ if abs(rate * measured_s - 1) < slack]
        return near[0] if len(near) == 1 else None

    @cached_property
    def _clock_unit_by_pace_s(self) -> float:
        assert self.clock is not None
        pace = self.agreement.ratio * self.typical if self.agreement else USUAL_BEAT_S
        return known_unit_s(self.clock, self.options) or beat_unit_s(self.clock, pace)

    @cached_property
    def clock_unit_s(self) -> float:
        """An exact clock of unknown unit may count samples; the intervals then tell how long."""
        unit_s, fit = self._clock_unit_by_pace_s, self.agreement
        if fit and fit.exact and not self.clock_measures_time:
            differs = abs(fit.ratio * unit_s / self.unit_s - 1) > _SAME_UNIT
            believable = self.unit_basis != "size" or self.typical_s > _RESTING_S
            if differs and believable and fit.ratio > _LEAST_TICKS_A_UNIT * self.unit_s:
                return 1 / round(fit.ratio / self.unit_s)
        return unit_s


def candidates_of(part: Part, options: ReadOptions, rate_hz: float | None) -> list[Candidate]:
    """Those that the user's answers leave open."""
    table, clock = part.table, part.clock
    columns = [column for column in table.columns if len(column.sample)]
    if options.column:
        columns = [table.columns[find_column(table.names, options.column)]]
    columns.sort(key=lambda column: column.hint is None)
    found = []
    for column in columns[:_MOST_COLUMNS]:
        may_time_beats = column is clock or column.hint == "beat-times" or options.column
        beside = None if column.direction or column is clock or column.hint == "untimed" else clock
        for kind in _wanted(options):
            if (
                column.direction and may_time_beats
                if kind == "beat-times"
                else not column.direction
            ):
                found.append(Candidate(kind, column, beside, table, options, rate_hz))
    # What the user says is there is read, even from a column that looks otherwise.
    kind = _wanted(options)[0]
    return found or [Candidate(kind, c, None, table, options, rate_hz) for c in columns[-1:]]


def _wanted(options: ReadOptions) -> tuple[Kind, ...]:
    if options.content:
        return tuple(kind for kind, names in _NAMED_AS.items() if options.content in names)
    return ("intervals", "beat-times") if options.unit else tuple(_NAMED_AS)
