"""Clocks that jump while time runs on: counters that overflow, and summer time."""

import numpy as np

from rhythm.arrays import FloatArray, IntArray, blocks
from rhythm.readers.tables.arrange.part import Part
from rhythm.readers.tables.columns import SMALLEST_OVERFLOW, Column, rebuilt
from rhythm.readers.tables.load.stamps import DAY_S, HOUR_S

_OVERFLOW_STEPS = 3  # the longest pause that may fall on an overflow
_LARGE_OVERFLOW, _LARGE_OVERFLOW_SHARE = 2**31, 0.02  # no restart comes this near by chance
_LONGEST_OVERLAP = 0.4  # of a jump
_SUMMER_TIME = "The clock jumps by an hour, as for summer time. The beats run on across it."
# A jump in seconds: the hours on which it lands, and the gap that may fall on the same moment.
_CLOCK_CHANGES = {
    HOUR_S: ((1, 2, 3, 4), 5.0),
    -HOUR_S: ((23, 0, 1, 2, 3), 60.0),
    -DAY_S / 2: ((1,), 60.0),
}


def jumps_of(stamps: FloatArray, ahead: float = np.inf) -> tuple[IntArray, FloatArray, FloatArray]:
    """Find the rows whose stamp steps back, or further forward than `ahead`.

    Returns those rows, the stamps before them, and their own stamps.
    """
    found, last = [], np.nan
    for start, block in blocks(stamps):
        rows = np.flatnonzero(np.isfinite(block))
        known = np.r_[last, block[rows]]
        steps, last = np.diff(known), known[-1]
        at = np.flatnonzero((steps < 0) | (steps > ahead))
        found.append((start + rows[at], known[at], known[at + 1]))
    rows, before, after = map(np.concatenate, zip(*found, strict=True))
    return rows, before, after


def without_jumps(part: Part) -> Part:
    """The part with stamps that run on across overflows and changes of the hour."""
    clock, calendar = part.key, part.key.calendar
    if calendar and (calendar.has_zone or not calendar.has_hours):
        return part
    ahead = HOUR_S / 2 if calendar else max(SMALLEST_OVERFLOW / 2, _OVERFLOW_STEPS * clock.step)
    rows, before, after = jumps_of(clock.values, ahead)
    steps = after - before
    jumps = _clock_changes(clock, steps, after) if calendar else _overflows(clock, steps)
    if not (at := np.flatnonzero(jumps)).size:
        return part
    # An export that overlaps the one above can start again from before the jump.
    for first, stop in zip(at.tolist(), [*at[1:].tolist(), len(steps)], strict=True):
        left = steps[first + 1 : stop] + jumps[first]
        returns = np.flatnonzero((left <= 0) & (left > -_LONGEST_OVERLAP * abs(jumps[first])))
        jumps[first + 1 + returns[:1]] = -jumps[first]
    removed = np.r_[0, np.cumsum(jumps)]
    stamps = rebuilt(clock.values, lambda at, old: old - removed[rows.searchsorted(at, "right")])
    return part.with_stamps(stamps, *([_SUMMER_TIME] if HOUR_S in np.abs(jumps) else []))


def _overflows(clock: Column, steps: FloatArray) -> FloatArray:
    """A counter that overflows at a power of two, or at midnight, has not restarted."""
    jumps = np.zeros(len(steps))
    if not (falls := np.flatnonzero(-steps > SMALLEST_OVERFLOW / 2)).size:
        return jumps
    highest = max(np.fmax.reduce(block, initial=0) for _, block in blocks(clock.values))
    for period in (2.0 ** np.round(np.log2(-steps[falls])), DAY_S, 1000 * DAY_S):
        pause, usual = period + steps[falls], _OVERFLOW_STEPS * clock.step
        longest = np.where(period >= _LARGE_OVERFLOW, _LARGE_OVERFLOW_SHARE * period, usual)
        fits = (pause >= 0) & (pause <= longest) & (highest < period)
        jumps[falls] = np.where(fits, -period, jumps[falls])
    return jumps


def _clock_changes(clock: Column, steps_s: FloatArray, after_s: FloatArray) -> FloatArray:
    """Local stamps jump on the hour when summer time begins or ends, and at one o'clock on a
    twelve-hour clock."""
    jumps_s = np.zeros(len(steps_s))
    for jump_s, (lands_on, slack_s) in _CLOCK_CHANGES.items():
        slack_s += clock.step
        on_the_hour = (after_s % HOUR_S < slack_s) & np.isin(after_s % DAY_S // HOUR_S, lands_on)
        jumps_s[on_the_hour & (steps_s >= jump_s) & (steps_s <= jump_s + slack_s)] = jump_s
    return jumps_s
