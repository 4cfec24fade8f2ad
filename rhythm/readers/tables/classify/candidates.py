"""Every reading that a table could have, each with the evidence that the rules ask for."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.readers.headers import counts_samples, seconds_per_unit
from rhythm.readers.options import ReadOptions, find_column
from rhythm.readers.tables.arrange.agreement import Agreement, agreement
from rhythm.readers.tables.arrange.clock import beat_unit_s, find_clock, known_unit_s
from rhythm.readers.tables.classify.movement import FEWEST_TO_JUDGE, Movement, movement_of
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.units import BLUETOOTH_TICK_S, COMMON_RATES_HZ, UNITS_S, USUAL_BEAT_S, nearest
from rhythm.recording import is_measured
from rhythm.resolution import timing_resolution_ms

Kind = Literal["intervals", "beat-times", "heart-rate", "wave"]
Basis = Literal["user", "header", "clock", "rate", "size"]

WAVE_CONTENTS = ("ecg", "pulse", "breathing")
_NAMED_AS: dict[Kind, tuple[str, ...]] = {
    "intervals": ("intervals", "untimed"),
    "beat-times": ("beat-times",),
    "heart-rate": ("heart-rate",),
    "wave": WAVE_CONTENTS,
}
_MOST_COLUMNS = 64
_JUDGED_ROWS = 20_000
# Steps in ms that decimal rounding makes, in any sensor's values.
_DECIMAL_STEPS_MS = (0, 1, 1000 / 1024, 5, 10, 20, 40)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One column read as one kind of thing. `file_rate_hz` is a rate that the file states."""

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
    def _measured(self) -> BoolArray:
        return is_measured(self.column.values[: 10 * _JUDGED_ROWS])

    @cached_property
    def lengths(self) -> FloatArray:
        """The first intervals that this reading gives, in the column's unit."""
        if self.kind == "beat-times":
            steps = self.column.steps[:_JUDGED_ROWS]
            return steps[steps > 0]
        values = self.column.values[: len(self._measured)][self._measured][:_JUDGED_ROWS]
        values = values.astype(np.float64)
        return 60 / values if self.kind == "heart-rate" else values

    @cached_property
    def typical(self) -> float:
        return float(np.median(self.lengths)) if len(self.lengths) else 0.0

    @property
    def starts_with_a_part(self) -> bool:
        """Whether the first value may be the time to the first beat, as `ann2rr` writes it."""
        return len(self.lengths) > 1 and self.lengths[0] < 0.85 * np.median(self.lengths[1:10])

    @cached_property
    def stamps(self) -> FloatArray:
        """The clock beside each of `lengths`."""
        if self.clock is None:
            return np.full(len(self.lengths), np.nan)
        return self.clock.values[: len(self._measured)][self._measured][:_JUDGED_ROWS]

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

    @cached_property
    def movement(self) -> Movement | None:
        judged = len(self.lengths) >= FEWEST_TO_JUDGE and np.ptp(self.lengths) > 0
        return movement_of(self.lengths) if judged else None

    @cached_property
    def resolution_ms(self) -> float:
        return timing_resolution_ms(self.lengths * self.unit_s * 1000)

    @property
    def is_on_device_grid(self) -> bool:
        """Whether the intervals are multiples of a usual ECG's sampling step, such as 1/128 s."""
        return self.unit_basis != "rate" and self.resolution_ms not in _DECIMAL_STEPS_MS

    @property
    def typical_s(self) -> float:
        return self.typical * self.unit_s

    @property
    def unit_s(self) -> float:
        return self._unit[0]

    @property
    def unit_basis(self) -> Basis:
        return self._unit[1]

    @cached_property
    def needs_rate(self) -> bool:
        """Whether the values are said to count samples, at a rate that nothing gives."""
        said = self.options.unit == "samples" or (
            self.options.unit is None
            and self.column.is_whole
            and counts_samples(self.column.header)
        )
        return said and self.unit_basis not in ("rate", "clock")

    @cached_property
    def _unit(self) -> tuple[float, Basis]:
        """What the user says; else the clock's measure; else the header; else the values' size."""
        options, column = self.options, self.column
        if self.kind == "heart-rate" or column.calendar:
            return 1.0, "header"
        if options.unit in UNITS_S:
            return UNITS_S[options.unit], "user"
        if self.rate_hz and (options.unit or (column.is_whole and counts_samples(column.header))):
            return 1 / self.rate_hz, "rate"
        unit_s, basis = self._stated_or_likeliest_unit()
        if (tick_s := self._tick_by_clock(unit_s, basis)) is not None:
            return tick_s, "clock"
        if basis == "size" and self.rate_hz and self._counts_samples(unit_s, self.rate_hz):
            return 1 / self.rate_hz, "rate"
        return unit_s, basis

    def _stated_or_likeliest_unit(self) -> tuple[float, Basis]:
        is_clock = self.kind == "beat-times"
        stated_s = (
            known_unit_s(self.column, self.options)
            if is_clock
            else seconds_per_unit(self.column.header)
        )
        if stated_s and (is_clock or 0.06 <= self.typical * stated_s <= 2.5):
            return stated_s, "header"
        return nearest(0.4 / (self.typical or 1), (1.0, 1e-3, 1e-6)), "size"

    def _tick_by_clock(self, unit_s: float, basis: Basis) -> float | None:
        if (fit := self.agreement) is None or self.clock is None or self.kind != "intervals":
            return None
        measured_s = fit.ratio * self._clock_unit_by_pace_s
        off = measured_s / BLUETOOTH_TICK_S - 1
        bluetooth = abs(off) < 0.008 and abs(measured_s / unit_s - 1) > 3 * fit.error
        if bluetooth and unit_s == 1e-3 and self.column.is_whole:
            return BLUETOOTH_TICK_S
        # Any other tick needs a clock that cannot itself be counting ticks.
        trusted = known_unit_s(self.clock, self.options) or not self.clock.is_whole
        if not (trusted and self.column.is_whole and basis == "size"):
            return None
        if fit.exact:
            differs = abs(measured_s / unit_s - 1) > 0.01
            return 1 / round(1 / measured_s) if differs and measured_s <= 0.05 else None
        # Loose stamps would run ahead of milliseconds too, if beats were lost; but not this far.
        rate_hz = self.rate_by_clock_hz
        return 1 / rate_hz if rate_hz and rate_hz <= 360 else None

    @cached_property
    def rate_by_clock_hz(self) -> int | None:
        """The one common rate at which the values, as counts, add up to the clock's time."""
        if (fit := self.agreement) is None or not self.column.is_whole:
            return None
        measured_s = fit.ratio * self._clock_unit_by_pace_s
        near = [r for r in COMMON_RATES_HZ if abs(r * measured_s - 1) < 0.004 + 3 * fit.error]
        return near[0] if len(near) == 1 else None

    def _counts_samples(self, unit_s: float, rate_hz: float) -> bool:
        if self.is_exact or not self.column.is_whole:
            return False
        if self.options.rate_hz or self.kind == "beat-times":
            return 0.06 <= self.typical / rate_hz <= 2.5
        # A title row may as well give the rate of the ECG that milliseconds were taken from.
        in_ms = timing_resolution_ms(self.lengths) == 1000 / rate_hz or self.typical * unit_s > 0.45
        return not in_ms and 0.3 <= self.typical / rate_hz <= 1.7

    @cached_property
    def _clock_unit_by_pace_s(self) -> float:
        assert self.clock is not None
        pace = self.agreement.ratio * self.typical if self.agreement else USUAL_BEAT_S
        return known_unit_s(self.clock, self.options) or beat_unit_s(self.clock, pace)

    @cached_property
    def clock_unit_s(self) -> float:
        """An exact clock of unknown unit may count samples; the intervals then tell how long."""
        assert self.clock is not None
        unit_s, fit = self._clock_unit_by_pace_s, self.agreement
        if fit and fit.exact and known_unit_s(self.clock, self.options) is None:
            off = abs(fit.ratio * unit_s / self.unit_s - 1)
            believable = self.unit_basis != "size" or self.typical_s > 0.6
            if off > 0.01 and believable and self.clock.is_whole and fit.ratio > 10 * self.unit_s:
                return 1 / round(fit.ratio / self.unit_s)
        return unit_s

    @property
    def clock_ratio(self) -> float | None:
        """Seconds on the clock for each second of intervals, gaps aside."""
        fit = self.agreement
        return fit.ratio * self.clock_unit_s / self.unit_s if fit else None


def candidates_of(table: Table, options: ReadOptions, rate_hz: float | None) -> list[Candidate]:
    """The readings that the user's answers leave open."""
    clock = find_clock(table, options)
    columns = [column for column in table.columns if len(column.sample)]
    if options.column:
        columns = [table.columns[find_column(table.names, options.column)]]
    columns.sort(key=lambda column: column.hint is None)
    found = [
        Candidate(kind, column, _clock_for(kind, column, clock), table, options, rate_hz)
        for column in columns[:_MOST_COLUMNS]
        for kind in _kinds(column, column is clock or bool(options.column), options)
    ]
    if found or not columns:
        return found
    # What the user says is there is read, even from a column that looks otherwise.
    kind = _wanted(options)[0]
    return [Candidate(kind, c, None, table, options, rate_hz) for c in columns[-1:]]


def _clock_for(kind: Kind, column: Column, clock: Column | None) -> Column | None:
    unrelated = kind == "beat-times" or column is clock or column.hint == "untimed"
    return None if unrelated else clock


def _wanted(options: ReadOptions) -> tuple[Kind, ...]:
    if options.content in WAVE_CONTENTS:
        return ("wave",)
    if options.content:
        return tuple(kind for kind in _NAMED_AS if kind == options.content)
    return ("intervals", "beat-times") if options.unit else tuple(_NAMED_AS)


def _kinds(column: Column, is_clock: bool, options: ReadOptions) -> Iterator[Kind]:
    for kind in _wanted(options):
        if kind == "beat-times":
            if column.direction and (is_clock or column.hint == "beat-times"):
                yield kind
        elif not column.direction:
            yield kind
