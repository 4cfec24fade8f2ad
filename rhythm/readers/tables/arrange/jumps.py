"""Clocks that jump while time runs on: counters that overflow, and summer time."""

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.tables.load.stamps import DAY_S, HOUR_S

_MOST_WRAPS = 2000
_FEWEST_TO_OVERFLOW = 2**15
_LONGEST_OVERLAP = 0.4  # of a jump
# A jump in seconds: the hours on which it lands, and the gap that may fall on the same moment.
_CLOCK_CHANGES = {
    HOUR_S: ((1, 2, 3, 4), 5.0),
    -HOUR_S: ((23, 0, 1, 2, 3), 60.0),
    -DAY_S / 2: ((1,), 60.0),
}


def without_wraps(table: Table, clock: Column) -> Table:
    """A counter that overflows at a power of two, or at midnight, has not restarted."""
    if clock.calendar:
        return table
    stamps = clock.values[np.isfinite(clock.values)]
    jumps, highest = np.zeros(len(stamps) - 1), stamps.max()
    for back in np.flatnonzero(np.diff(stamps) < 0)[:_MOST_WRAPS].tolist():
        fall = stamps[back] - stamps[back + 1]
        for period in (2.0 ** round(np.log2(fall)), DAY_S, 1000 * DAY_S):
            exact = clock.counts_rows and period - fall == 1 and stamps[back + 1] == 0
            slack = 0.02 * period if period >= 2**31 else 3 * clock.step
            near = period >= _FEWEST_TO_OVERFLOW and 0 <= period - fall <= slack
            if (exact or near) and highest < period:
                jumps[back] = -period
    return _without(jumps, table, clock)


def without_clock_changes(table: Table, clock: Column, notes: list[str]) -> Table:
    """Local stamps jump on the hour when summer time begins or ends, and at one o'clock on a
    twelve-hour clock."""
    stamps_s = clock.values[np.isfinite(clock.values)]
    steps_s, hours = np.diff(stamps_s), stamps_s[1:] % DAY_S // HOUR_S
    jumps_s = np.zeros(len(steps_s))
    for jump_s, (lands_on, slack_s) in _CLOCK_CHANGES.items():
        slack_s += clock.step
        near = np.flatnonzero((steps_s >= jump_s) & (steps_s <= jump_s + slack_s))
        near = near[(stamps_s[near + 1] % HOUR_S < slack_s) & np.isin(hours[near], lands_on)]
        jumps_s[near] = jump_s
    if np.any(np.abs(jumps_s) == HOUR_S):
        notes.append("The clock jumps by an hour, as for summer time. The beats run on across it.")
    return _without(jumps_s, table, clock)


def _without(jumps: FloatArray, table: Table, clock: Column) -> Table:
    """`jumps` lie between the rows that have a stamp."""
    if not (at := np.flatnonzero(jumps)).size:
        return table
    rows = np.flatnonzero(np.isfinite(clock.values))
    steps = np.diff(clock.values[rows])
    # An export that overlaps the one above can start again from before the jump.
    for first, stop in zip(at.tolist(), [*at[1:].tolist(), len(steps)], strict=True):
        left = steps[first + 1 : stop] + jumps[first]
        returns = np.flatnonzero((left <= 0) & (left > -_LONGEST_OVERLAP * abs(jumps[first])))
        jumps[first + 1 + returns[:1]] = -jumps[first]
    removed = np.zeros(len(table))
    removed[rows[1:]] = jumps
    return table.with_values(clock, clock.values - np.cumsum(removed))
