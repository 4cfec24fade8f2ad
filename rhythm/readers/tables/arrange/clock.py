"""Which column is the clock, what it counts, and how it agrees with a column of intervals."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.draft import Draft
from rhythm.readers.headers import seconds_per_unit
from rhythm.readers.options import NO_COLUMN, ReadOptions, find_column
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.tables.load.stamps import DAY_S
from rhythm.readers.units import UNITS_S, USUAL_BEAT_S, nearest

_UNIX_TIME_S = (5e8, 4e9)
_ELAPSED_BELOW_S = 30 * DAY_S
_MOST_COMPARED_ROWS = 10_000
_SLOPE_ROWS = 80
_COARSE_ROWS = 12


def find_clock(table: Table, options: ReadOptions) -> Column | None:
    if options.time_column:
        chosen = options.time_column != NO_COLUMN
        return table.columns[find_column(table.names, options.time_column)] if chosen else None
    clocks = [
        c
        for c in table.columns
        if c.direction
        and c.hint not in ("ignored", "sensor", "person", "stage", "summary", "index")
        and np.any(c.steps != 0)
        and (c.hint == "time" or not c.counts_rows)
    ]

    def rank(column: Column) -> tuple[bool, ...]:
        dates_alone = column.calendar is not None and not np.any(column.sample % DAY_S)
        named = column.hint in ("time", "beat-times")
        # A device's own clock beats the phone's.
        return dates_alone, column.counts_rows, not named, column.calendar is not None

    return min(clocks, key=rank, default=None)


def known_unit_s(clock: Column, options: ReadOptions) -> float | None:
    """Seconds in one unit of the clock, where the user, the header or the values' size tell."""
    if clock.calendar:
        return 1.0 if clock.calendar.has_hours else None
    if options.time_unit:
        return UNITS_S[options.time_unit]
    stated_s = seconds_per_unit(clock.header)
    for unit_s in (stated_s,) if stated_s else (1.0, 1e-3, 1e-6, 1e-9):
        # A microsecond counter passes through the same numbers, but far faster.
        if _UNIX_TIME_S[0] < clock.median * unit_s < _UNIX_TIME_S[1] and clock.pace * unit_s < 100:
            return unit_s
    return stated_s


def beat_unit_s(clock: Column, pace: float) -> float:
    """The unit that makes `pace`, the clock's step from beat to beat, most like a heartbeat."""
    return nearest(USUAL_BEAT_S / (pace or 1), (1.0, 60.0) if clock.calendar else UNITS_S.values())


def is_even(stamps: FloatArray) -> bool:
    """Whether the rows come at fixed times, but for the rounding of the last digit and gaps."""
    steps = np.diff(stamps[:_MOST_COMPARED_ROWS])
    usual = float(np.median(steps)) if len(steps) else 0.0
    return usual > 0 and bool(np.mean(np.abs(steps / usual - 1) < 0.0015) > 0.97)


def set_start(clock: Column, first_s: float, draft: Draft) -> bool:
    """Note when the recording began. Returns whether the clock is a calendar, not a stopwatch."""
    calendar = clock.calendar
    if calendar and not calendar.has_hours:
        return first_s > 120
    if calendar and (calendar.first_day or calendar.has_zone or first_s > 120):
        day = datetime.combine(calendar.first_day or datetime(2000, 1, 1), datetime.min.time())
        moment = day + timedelta(seconds=first_s)
        if calendar.is_utc:
            spelling = "%Y-%m-%d %H:%M:%S UTC" if calendar.first_day else "%H:%M:%S UTC"
            draft.details["Start"] = moment.strftime(spelling)
        else:
            draft.starts_at(moment)
            draft.start_date = draft.start_date if calendar.first_day else None
        return True
    if _UNIX_TIME_S[0] < first_s < _UNIX_TIME_S[1]:
        # Like UTC, Unix time does not tell the local hour, so it gives the recording no clock.
        draft.details["Start"] = f"{datetime.fromtimestamp(first_s, UTC):%Y-%m-%d %H:%M:%S} UTC"
    return first_s >= _ELAPSED_BELOW_S


@dataclass(frozen=True)
class Agreement:
    """`ratio` is how far the clock runs for each unit of interval, gaps aside, and `error` its
    relative standard error. An `exact` clock steps by the very intervals, row by row."""

    ratio: float
    error: float
    exact: bool


def agreement(intervals: FloatArray, stamps: FloatArray) -> Agreement | None:
    """Both may be in any unit. None if the clock does not move."""
    intervals, stamps = intervals[:_MOST_COMPARED_ROWS], stamps[:_MOST_COMPARED_ROWS]
    if len(intervals) < 3:
        return None
    steps = np.diff(stamps)
    for own in (intervals[1:], intervals[:-1]):  # a stamp marks the interval's end, or its start
        if ratio := _exact_ratio(own, steps):
            return Agreement(ratio, 0.0, True)
    return _by_slope(intervals, stamps)


def _exact_ratio(intervals: FloatArray, steps: FloatArray) -> float | None:
    if (rough := float(np.percentile(steps / intervals, 35))) <= 0:
        return None
    touching = np.abs(steps / (rough * intervals) - 1) < 0.1
    if touching.mean() < 0.4 or touching.sum() < 5:
        return None
    intervals, steps = intervals[touching], steps[touching]
    ratio = float(steps.sum() / intervals.sum())
    misfit = np.abs(steps / ratio - intervals).mean()
    return ratio if misfit < 0.4 * np.abs(intervals - intervals.mean()).mean() else None


def _by_slope(intervals: FloatArray, stamps: FloatArray) -> Agreement | None:
    """Late or rounded stamps still rise with the sum of the intervals, between the gaps."""
    steps, elapsed = np.diff(stamps), np.cumsum(intervals)
    if not (rises := steps[steps > 0]).size:
        return None
    rows_per_stamp = len(steps) / len(rises)
    if rows_per_stamp > _COARSE_ROWS:
        # A stamp in whole minutes is true only in the row where it changes.
        changes = np.flatnonzero(steps > 0) + 1
        ratios = np.diff(stamps[changes]) / np.diff(elapsed[changes])
        ratio = float(np.percentile(ratios, 40)) if len(ratios) else 0.0
        return Agreement(ratio, 3 / rows_per_stamp, False) if ratio > 0 else None
    lag = max(1, min(round(10 * rows_per_stamp), len(steps) // 3))
    rough = np.median((stamps[lag:] - stamps[:-lag]) / (elapsed[lag:] - elapsed[:-lag]))
    jitter = max(2.5 * rough * np.median(intervals), 1.5 * np.median(rises))
    stretch = np.r_[0, np.cumsum(np.abs(steps - rough * intervals[1:]) > jitter)]
    slopes, errors, weights = [], [], []
    for rows in np.split(np.arange(len(stamps)), np.flatnonzero(np.diff(stretch)) + 1):
        pieces = max(1, len(rows) // _SLOPE_ROWS)
        for piece in np.array_split(rows, pieces) if len(rows) >= 6 else ():
            x, y = elapsed[piece] - elapsed[piece].mean(), stamps[piece] - stamps[piece].mean()
            slopes.append(slope := x @ y / (x @ x))
            errors.append(np.std(y - slope * x) / np.sqrt(x @ x))
            weights.append(x @ x)
    if not slopes:
        return Agreement(float(rough), 1.0, False) if rough > 0 else None
    order = np.argsort(slopes)
    middle = order[np.searchsorted(np.cumsum(np.array(weights)[order]), sum(weights) / 2)]
    if slopes[middle] <= 0:
        return None
    # Rounding errors follow one another, so a fit's own error is doubled.
    error = 2 * errors[middle] / slopes[middle] / np.sqrt(sum(weights) / max(weights))
    return Agreement(float(slopes[middle]), float(error), False)
