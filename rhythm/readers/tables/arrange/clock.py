"""Which column is the clock, what it counts, and when it starts."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.draft import Draft
from rhythm.readers.headers import counts_samples, seconds_per_unit
from rhythm.readers.limits import MAX_BEATS
from rhythm.readers.options import NO_COLUMN, ReadOptions, find_column
from rhythm.readers.tables.arrange.agreement import agreement
from rhythm.readers.tables.columns import SAMPLE_ROWS, Column, Table
from rhythm.readers.tables.load.stamps import DAY_S
from rhythm.readers.units import DECIMAL_UNITS_S, UNITS_S
from rhythm.recording import is_measured

_NO_CLOCKS = ("ignored", "sensor", "person", "stage", "summary", "index", "heart-rate")
_INTERVAL_S = (0.06, 3.0)
_BEAT_STEP_S = (0.25, 2.5)
_MOST_RAMP_STEPS = 3  # rounding gives a straight line two or three sizes of step
_UNIX_TIME_S = (5e8, 4e9)
_LONGEST_UNIX_STEP_S = 100  # a microsecond counter passes the same numbers, but far faster
_STOPWATCH_STARTS_BY_S = 120
_ELAPSED_BELOW_S = 30 * DAY_S
_EVEN_ROWS, _EVEN_WITHIN, _EVEN_SHARE = 10_000, 0.0015, 0.97


def with_ramps_as_data(table: Table, options: ReadOptions) -> Table:
    """Mark columns of intervals that rise or fall all along, so that they pass for no clock."""
    if len(table) > MAX_BEATS:
        return table
    last = table.columns[-1]
    alone = all(column.direction for column in table.columns[:-1])
    stated = None
    if options.content not in (None, "beat-times", "breathing") and not last.calendar:
        stated = last if len(table.columns) == 1 else None
        if options.column:
            stated = table.columns[find_column(table.names, options.column)]
    for column in table.columns:
        named = column.hint in ("intervals", "untimed")
        bare = alone and column is last and column.hint not in ("time", "beat-times")
        may_be = (named or bare) and options.content != "beat-times" and not column.calendar
        if column is stated or (may_be and _fits_intervals(column, named)):
            table = table.with_column(replace(column, settled_direction=0))
    return table


def _fits_intervals(column: Column, named: bool) -> bool:
    """By their size, unless they are seconds that step by uneven heartbeats."""
    if len(values := column.sample[is_measured(column.sample)]) < 2:
        return False
    stated_s, steps = seconds_per_unit(column.header), np.abs(column.steps)
    uneven = len(np.unique(steps.round(6))) > _MOST_RAMP_STEPS and not column.is_whole
    by_beats = uneven and not stated_s and _BEAT_STEP_S[0] < np.median(steps) < _BEAT_STEP_S[1]
    low, high = values.min(), values.max()
    if named or column.direction < 0:  # then it takes more than a few odd values to be a clock
        low, high = (low, high) if by_beats else (column.median, column.median)
    elif by_beats:
        return False
    units_s = [stated_s] if stated_s else [1.0, 1e-3]
    return any(_INTERVAL_S[0] <= low * unit and high * unit <= _INTERVAL_S[1] for unit in units_s)


def find_clock(table: Table, options: ReadOptions) -> Column | None:
    """Find the time column: the user's choice, or else the best candidate; None without one."""
    if options.time_column:
        chosen = options.time_column != NO_COLUMN
        return table.columns[find_column(table.names, options.time_column)] if chosen else None
    rising = [c for c in table.columns if c.direction and c.steps.any() and not c.wraps]
    clocks = [c for c in rising if c.hint == "time" or not (c.counts_rows or c.hint in _NO_CLOCKS)]
    clocks = clocks or [c for c in table.data if c.hint == "time" and _is_shuffled(c, table)]
    return min(clocks, key=_flaws, default=None)


def _is_shuffled(clock: Column, table: Table) -> bool:
    """Whether it steps by the very intervals, once the sheet is sorted back."""
    order = np.argsort(stamps := clock.values[:SAMPLE_ROWS])
    for column in (c for c in table.data if c.hint == "intervals"):
        rows = order[(column.values[order] > 0) & np.isfinite(stamps[order])]
        if agreement(column.values[rows], stamps[rows]).exact:
            return True
    return False


def _flaws(clock: Column) -> tuple[bool, ...]:
    """The worst first. The last lets a device's own clock beat the phone's."""
    dates_alone = clock.calendar is not None and not np.any(clock.sample % DAY_S)
    peaks = clock.hint == "beat-times" and not (clock.calendar or seconds_per_unit(clock.header))
    counted = clock.is_whole or clock.step > _BEAT_STEP_S[1]  # a peak may lie between samples
    sample_numbers = counted and (peaks or counts_samples(clock.header))
    unnamed = clock.hint not in ("time", "beat-times")
    return dates_alone, clock.counts_rows, sample_numbers, unnamed, clock.calendar is not None


def known_unit_s(clock: Column, options: ReadOptions) -> float | None:
    """Seconds in one unit of the clock, where the user, the header or the values' size tell."""
    if clock.calendar:
        return 1.0 if clock.calendar.has_hours else None
    if options.time_unit:
        return UNITS_S[options.time_unit]
    if stated_s := seconds_per_unit(clock.header):
        return stated_s
    for unit_s in DECIMAL_UNITS_S:
        if _is_unix_time(clock.median * unit_s) and clock.pace * unit_s < _LONGEST_UNIX_STEP_S:
            return unit_s
    return None


def _is_unix_time(seconds: float) -> bool:
    return _UNIX_TIME_S[0] < seconds < _UNIX_TIME_S[1]


def is_even(stamps: FloatArray) -> bool:
    """Whether the rows come at fixed times, but for the rounding of the last digit and gaps."""
    steps = np.diff(stamps[:_EVEN_ROWS])
    usual = float(np.median(steps)) if len(steps) else 0.0
    return usual > 0 and bool(np.mean(np.abs(steps / usual - 1) < _EVEN_WITHIN) > _EVEN_SHARE)


def set_start(clock: Column, first_s: float, draft: Draft) -> bool:
    """Note when the recording began. Returns whether the clock is a calendar, not a stopwatch."""
    calendar = clock.calendar
    if calendar and not calendar.has_hours:
        return first_s > _STOPWATCH_STARTS_BY_S
    if calendar and (calendar.first_day or calendar.has_zone or first_s > _STOPWATCH_STARTS_BY_S):
        day = datetime.combine(calendar.first_day or datetime(2000, 1, 1), datetime.min.time())
        moment = day + timedelta(seconds=first_s)
        if calendar.is_utc:
            spelling = "%Y-%m-%d %H:%M:%S UTC" if calendar.first_day else "%H:%M:%S UTC"
            draft.details["Start"] = moment.strftime(spelling)
        else:
            draft.starts_at(moment)
            draft.start_date = draft.start_date if calendar.first_day else None
        return True
    if _is_unix_time(first_s):
        # Like UTC, Unix time does not tell the local hour, so it gives the recording no clock.
        draft.details["Start"] = f"{datetime.fromtimestamp(first_s, UTC):%Y-%m-%d %H:%M:%S} UTC"
    return first_s >= _ELAPSED_BELOW_S
