"""Each way to read a table: one column as one kind of thing, in the likeliest unit."""

from functools import cached_property
from typing import Literal

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.headers import counts_samples, seconds_per_unit
from rhythm.readers.options import ReadOptions, find_column
from rhythm.readers.tables.arrange.agreement import agreement
from rhythm.readers.tables.arrange.clock import known_unit_s
from rhythm.readers.tables.classify.movement import Movement
from rhythm.readers.tables.columns import SAMPLE_ROWS, Column, Table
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
_JUDGED_ROWS, _FEWEST_MOVES = 20_000, 40
_MIDDLE_BEAT_S = 0.4  # as many times a mouse's beat as the slowest one is of it
_PART_OF_A_BEAT, _FIRST_BEATS = 0.85, 10
_STANDARD_ERRORS = 3
_SAME_UNIT, _SAME_RATE, _NEAR_BLUETOOTH = 0.01, 0.004, 0.008  # 1/1024 s is 0.024 from 1 ms
_LONGEST_TICK_S = 0.05
# Lost beats make a loose clock run ahead of milliseconds too, but not as far as at this rate.
_CLEARLY_SAMPLES_HZ = 360
_LEAST_TICKS_A_UNIT = 10
_RESTING_S, _SURELY_MS_S, _HUMAN_S = 0.6, 0.45, (0.3, 1.7)


class Candidate:
    """One way to read a table: one column, as one kind of thing.

    `rate_hz` is a sampling rate that the user or the file states. `lengths` are the first intervals
    that it gives, in the column's unit. Those that have one of the clock's `stamps` are `stamped`.
    `clock_ratio` is the seconds on the clock for each second of intervals, gaps aside, or 0 if no
    clock tells.
    """

    def __init__(
        self,
        kind: Kind,
        column: Column,
        clock: Column | None,
        table: Table,
        options: ReadOptions,
        rate_hz: float | None,
    ) -> None:
        self.kind, self.column, self.clock, self.table = kind, column, clock, table
        self.options, self.rate_hz = options, rate_hz
        self.is_named = column.hint in _NAMED_AS[kind]
        self.lengths, stamps = _first_beats(kind, column, clock)
        self.typical = float(np.median(self.lengths)) if len(self.lengths) else 0.0

        known = np.isfinite(stamps)
        self.stamps, self.stamped = stamps[known], self.lengths[known]
        # Rows without a stamp count towards the next.
        sums = np.bincount(np.cumsum(known) - known, self.lengths)[: known.sum()]
        ratio, self.clock_error, self.is_exact = agreement(sums.astype(float), self.stamps)
        clock_unit_s = known_unit_s(clock, options) if clock else None
        # Whole numbers of no known unit may themselves count samples.
        self.clock_measures_time = bool(clock and (clock_unit_s or not clock.is_whole))
        units_s = (1.0, 60.0) if clock and clock.calendar else UNITS_S.values()
        pace = ratio * self.typical or 1
        self.clock_unit_s = clock_unit_s or nearest(USUAL_BEAT_S / pace, units_s)
        self._tick_s = ratio * self.clock_unit_s if column.is_whole else 0.0  # as the clock has it

        by_header = column.is_whole and counts_samples(column.header)
        said_to_count = options.unit == "samples" if options.unit else by_header
        self.unit_s, self.unit_basis = self._unit(said_to_count)
        self.needs_rate = said_to_count and self.unit_basis not in ("rate", "clock")
        self.typical_s = self.typical * self.unit_s
        if self._clock_counts_samples(ratio):
            self.clock_unit_s = 1 / round(ratio / self.unit_s)
        self.clock_ratio = ratio * self.clock_unit_s / self.unit_s

    @property
    def starts_with_a_part(self) -> bool:
        """Whether the first value may be the time to the first beat, as `ann2rr` writes it."""
        following = self.lengths[1:_FIRST_BEATS]
        return len(following) > 0 and self.lengths[0] < _PART_OF_A_BEAT * np.median(following)

    @cached_property
    def movement(self) -> Movement | None:
        """How its intervals change from row to row; None if they are too few to tell."""
        return Movement(self.lengths) if len(self.lengths) >= _FEWEST_MOVES else None

    @cached_property
    def resolution_ms(self) -> float:
        """The sampling step that its intervals lie on, or 0 where they show none."""
        return timing_resolution_ms(self.lengths * self.unit_s * 1000)

    @property
    def may_count_samples(self) -> bool:
        """Whether its whole numbers are taken for milliseconds only because of their size."""
        by_size = self.unit_basis == "size" and self.unit_s == UNITS_S["ms"]
        return by_size and self.column.is_whole and self.resolution_ms <= 1

    @property
    def rate_by_clock_hz(self) -> int | None:
        """The one common rate at which the values, as counts, add up to the clock's time."""
        slack = _SAME_RATE + _STANDARD_ERRORS * self.clock_error
        near = [rate for rate in COMMON_RATES_HZ if abs(rate * self._tick_s - 1) < slack]
        return near[0] if len(near) == 1 else None

    def _unit(self, said_to_count: bool) -> tuple[float, Basis]:
        """What the user says; else the clock's measure; else the header; else the values' size."""
        if self.kind == "heart-rate" or self.column.calendar:
            return 1.0, "header"
        if self.options.unit in UNITS_S:
            return UNITS_S[self.options.unit], "user"
        if self.rate_hz and said_to_count:
            return 1 / self.rate_hz, "rate"
        stated_s = self._stated_unit_s()
        unit_s = stated_s or nearest(_MIDDLE_BEAT_S / (self.typical or 1), (1.0, 1e-3, 1e-6))
        misfit = abs(self._tick_s / unit_s - 1)
        is_bluetooth = unit_s == 1e-3 and abs(self._tick_s / BLUETOOTH_TICK_S - 1) < _NEAR_BLUETOOTH
        if is_bluetooth and misfit > _STANDARD_ERRORS * self.clock_error:
            return BLUETOOTH_TICK_S, "clock"
        if stated_s:
            return stated_s, "header"
        if self.clock_measures_time and 0 < self._tick_s <= _LONGEST_TICK_S:
            if self.is_exact and misfit > _SAME_UNIT:
                return 1 / round(1 / self._tick_s), "clock"
            if (rate_hz := self.rate_by_clock_hz) and rate_hz <= _CLEARLY_SAMPLES_HZ:
                return 1 / rate_hz, "clock"
        if self.rate_hz and self._counts_samples(unit_s, self.rate_hz):
            return 1 / self.rate_hz, "rate"
        return unit_s, "size"

    def _stated_unit_s(self) -> float | None:
        if self.kind == "beat-times":
            return known_unit_s(self.column, self.options)
        stated_s = seconds_per_unit(self.column.header)
        return stated_s if stated_s and could_be_a_beat(self.typical * stated_s) else None

    def _counts_samples(self, unit_s: float, rate_hz: float) -> bool:
        if self.is_exact or not self.column.is_whole:
            return False
        if self.options.rate_hz or self.kind == "beat-times":
            return could_be_a_beat(self.typical / rate_hz)
        # A title row may as well give the rate of the ECG that milliseconds were taken from.
        on_its_grid = timing_resolution_ms(self.lengths) == 1000 / rate_hz
        in_ms = on_its_grid or self.typical * unit_s > _SURELY_MS_S
        return not in_ms and _HUMAN_S[0] <= self.typical / rate_hz <= _HUMAN_S[1]

    def _clock_counts_samples(self, ratio: float) -> bool:
        """An exact clock of unknown unit may do so; the intervals then tell how long one is."""
        if not self.is_exact or self.clock_measures_time:
            return False
        differs = abs(ratio * self.clock_unit_s / self.unit_s - 1) > _SAME_UNIT
        believable = self.unit_basis != "size" or self.typical_s > _RESTING_S
        return differs and believable and ratio > _LEAST_TICKS_A_UNIT * self.unit_s


def _first_beats(kind: Kind, column: Column, clock: Column | None) -> tuple[FloatArray, FloatArray]:
    """Their lengths, and the stamp beside each or NaN."""
    if kind == "wave":
        return np.zeros(0), np.zeros(0)
    values = column.steps if kind == "beat-times" else column.values[:SAMPLE_ROWS]
    rows = np.flatnonzero(values > 0 if kind == "beat-times" else is_measured(values))
    rows = rows[:_JUDGED_ROWS]
    lengths = values[rows].astype(np.float64)
    stamps = clock.values[rows] if clock else np.full(len(rows), np.nan)
    return (60 / lengths if kind == "heart-rate" else lengths), stamps


def candidates_of(
    table: Table, clock: Column | None, options: ReadOptions, rate_hz: float | None
) -> list[Candidate]:
    """List the ways to read a table that the user's answers leave open."""
    kinds: list[Kind] = ["intervals", "beat-times"] if options.unit else list(_NAMED_AS)
    if options.content:
        kinds = [kind for kind, names in _NAMED_AS.items() if options.content in names]
    columns = [column for column in table.columns if len(column.sample)]
    if options.column:
        columns = [table.columns[find_column(table.names, options.column)]]
    columns.sort(key=lambda column: column.hint is None)
    found: list[tuple[Kind, Column, Column | None]] = []
    for column in columns[:_MOST_COLUMNS]:
        if not column.direction:
            beside = None if column is clock or column.hint == "untimed" else clock
            found += [(kind, column, beside) for kind in kinds if kind != "beat-times"]
        elif column is clock or column.hint == "beat-times" or options.column:
            found += [(kind, column, None) for kind in kinds if kind == "beat-times"]
    # What the user says is there is read, even from a column that looks otherwise.
    found = found or [(kinds[0], column, None) for column in columns[-1:]]
    return [Candidate(kind, c, beside, table, options, rate_hz) for kind, c, beside in found]
