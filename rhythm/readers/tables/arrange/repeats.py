"""Rows that a table holds more than once, as its clock shows."""

from dataclasses import replace

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.readers.tables.arrange.agreement import agreement
from rhythm.readers.tables.arrange.part import Part
from rhythm.readers.tables.columns import SAMPLE_ROWS, Column, Table

_MOST_TRIED_ROWS = 200  # of those that share a stamp
_STRAY_SHARE = 0.05  # a wave is not worth going through for fewer repeats
_FEWEST_COPIED_ROWS = 16
_MOST_COPIES = 4  # a value held for longer is a slow sensor's
_SHARED_STAMPS = 0.002  # of the rows; if fewer share a stamp, none does by rounding
_FEWEST_SHOWN = 3  # repeats that a rounded clock can tell from equal beats
_NEAR_ROWS = 9


def joined(table: Table, clock: Column, one: IntArray, other: IntArray) -> IntArray | None:
    """Merge the rows of two exports if one begins with rows that the other has; else None."""
    one, other = (rows[np.isfinite(clock.values[rows])] for rows in (one, other))
    for earlier, later in ((one, other), (other, one)):
        starts = np.flatnonzero(clock.values[earlier] == clock.values[later[0]])
        for start in starts[:_MOST_TRIED_ROWS].tolist():
            count = min(len(earlier) - start, len(later))
            if _same(table, clock, earlier[start : start + count], later[:count]).all():
                return np.concatenate([earlier, later[count:]])
    return None


def without_repeats(part: Part) -> Part:
    """Leave out rows that repeat the one above, unless they can be beats of equal length."""
    table, clock = part.table, part.key
    if table.is_sampled:
        start = np.arange(min(len(table), SAMPLE_ROWS))
        if len(_once(table, clock, start)) > (1 - _STRAY_SHARE) * len(start):
            return part
    kept = _once(table, clock, rows := np.flatnonzero(table.written))
    if not (count := len(rows) - len(kept)):
        return part
    return part.take(kept, f"{count:,} rows repeat the one above, and are left out.")


def _once(table: Table, clock: Column, rows: IntArray) -> IntArray:
    again = np.r_[False, _same(table, clock, rows[1:], rows[:-1])][: len(rows)]
    lengths = np.diff(np.flatnonzero(~again), append=len(rows))
    copies = int(np.gcd.reduce(lengths)) if len(lengths) >= _FEWEST_COPIED_ROWS else 1
    if 1 < copies <= _MOST_COPIES:
        rows, again = rows[::copies], again[::copies]
    repeats = again.any() and _are_repeats(table, clock.values[rows], rows, again)
    return rows[~again] if repeats else rows


def with_twins_noted(part: Part) -> Part:
    """Add a note if every value comes twice in a row.

    Without a clock nothing tells repeats from beats of equal length, so all stay.
    """
    steps = part.table.columns[-1].steps
    if steps[::2].any() or np.count_nonzero(steps) < _FEWEST_COPIED_ROWS:
        return part
    note = "Every value comes twice in a row. No clock shows why, so all are kept."
    return replace(part, notes=(note,))


def _same(table: Table, clock: Column, these: IntArray, those: IntArray) -> BoolArray:
    """Row numbers and second clocks are left aside: each export has its own."""
    same: BoolArray = clock.values[these] == clock.values[those]
    for column in table.data:
        a, b = column.values[these], column.values[those]
        same &= (a == b) | (np.isnan(a) & np.isnan(b))
        for at in np.flatnonzero(same).tolist() if column.lists else ():
            same[at] = column.lists.get(int(these[at])) == column.lists.get(int(those[at]))
    return same


def _are_repeats(table: Table, stamps: FloatArray, rows: IntArray, again: BoolArray) -> bool:
    """Two beats of one length can share a rounded stamp. Where others do, the clock decides."""
    if np.sum(np.diff(stamps[~again]) == 0) < _SHARED_STAMPS * np.sum(~again):
        return True
    data = [c for c in table.data if c.hint in ("intervals", None) and c.median > 0]
    if table.is_sampled or not data or np.isnan(stamps).any() or again.sum() < _FEWEST_SHOWN:
        return False
    column = max(data, key=lambda c: (c.hint == "intervals", len(c.sample)))
    intervals = np.nan_to_num(column.values[rows], nan=column.median)
    if not (ratio := agreement(intervals[~again], stamps[~again]).ratio):
        return False
    with_them, without = (
        _slip_at(np.flatnonzero(again), stamps - stamps[0] - ratio * np.cumsum(counted))
        for counted in (intervals, np.where(again, 0, intervals))
    )
    return without < with_them / 2


def _slip_at(rows: IntArray, lateness: FloatArray) -> float:
    """How far the clock typically falls behind, or runs ahead, across these rows."""
    first, stop = np.maximum(rows - _NEAR_ROWS, 0), np.minimum(rows + _NEAR_ROWS, len(lateness))
    area = np.r_[0, np.cumsum(lateness)]
    after = (area[stop] - area[rows]) / (stop - rows)
    return float(np.median(np.abs(after - (area[rows] - area[first]) / (rows - first))))
