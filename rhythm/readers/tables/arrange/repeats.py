"""Rows that a table holds more than once."""

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.readers.tables.arrange.clock import agreement
from rhythm.readers.tables.columns import Column, Table

_FEWEST_RUNS = 16
_MOST_COPIES = 4  # a value held for longer is a slow sensor's
_NEAR_ROWS = 9
_JUDGED_ROWS = 200_000


def overlap(table: Table, clock: Column, one: IntArray, other: IntArray) -> IntArray | None:
    """The rows of two exports as one, if one of them begins with rows that the other has."""
    one, other = (rows[np.isfinite(clock.values[rows])] for rows in (one, other))
    for earlier, later in ((one, other), (other, one)):
        if not (len(earlier) and len(later)):
            break
        for start in np.flatnonzero(clock.values[earlier] == clock.values[later[0]])[:200].tolist():
            count = min(len(earlier) - start, len(later))
            if _same(table, clock, earlier[start : start + count], later[:count]).all():
                return np.concatenate([earlier, later[count:]])
    return None


def without_doubles(table: Table, clock: Column | None, notes: list[str]) -> Table:
    """Leave out rows that repeat the one above, unless they can be beats of equal length."""
    if clock is None and table.is_sampled:
        return table  # equal samples are common, and nothing tells them from repeats
    start = np.arange(min(len(table), _JUDGED_ROWS))
    share = _same(table, clock, start[1:], start[:-1]).mean() if len(start) > 1 else 0
    # A long wave is not worth going through for a stray row or two.
    if share < (0.05 if table.is_sampled else 1e-9 if len(table) == len(start) else 0):
        return table
    rows = np.flatnonzero(np.any([np.isfinite(c.values) for c in table.columns], axis=0))
    kept = rows
    again = np.r_[False, _same(table, clock, rows[1:], rows[:-1])]
    lengths = np.diff(np.flatnonzero(~again), append=len(rows))
    copies = int(np.gcd.reduce(lengths)) if len(lengths) >= _FEWEST_RUNS else 1
    if 1 < copies <= _MOST_COPIES:
        kept, again = rows[::copies], again[::copies]
    if clock is not None and again.any() and _are_repeats(table, clock.values[kept], kept, again):
        kept = kept[~again]
    if len(kept) == len(rows):
        return table
    notes.append(f"{len(rows) - len(kept):,} rows repeat the one above, and are left out.")
    return table.take(kept)


def _same(table: Table, clock: Column | None, these: IntArray, those: IntArray) -> BoolArray:
    """Row numbers and second clocks are left aside: each export has its own."""
    same = np.ones(len(these), bool)
    for column in table.columns:
        if column is clock or not column.direction:
            a, b = column.values[these], column.values[those]
            same &= (a == b) | (np.isnan(a) & np.isnan(b))
        for at in np.flatnonzero(same).tolist() if column.lists else ():
            same[at] = column.lists.get(int(these[at])) == column.lists.get(int(those[at]))
    return same


def _are_repeats(table: Table, stamps: FloatArray, rows: IntArray, again: BoolArray) -> bool:
    """Two beats of one length can share a rounded stamp. Where others do, the clock decides."""
    if np.mean(np.diff(stamps[~again]) == 0) < 0.002:
        return True
    data = [c for c in table.data if c.hint in ("intervals", None) and c.median > 0]
    if table.is_sampled or not data or np.isnan(stamps).any():
        return False
    column = max(data, key=lambda c: (c.hint == "intervals", np.isfinite(c.values).sum()))
    intervals = np.nan_to_num(column.values[rows], nan=column.median)
    if (fit := agreement(intervals[~again], stamps[~again])) is None:
        return False
    with_them, without = (
        _slip_at(np.flatnonzero(again), stamps - stamps[0] - fit.ratio * np.cumsum(counted))
        for counted in (intervals, np.where(again, 0, intervals))
    )
    return without < 0.5 * with_them and again.sum() >= 3


def _slip_at(rows: IntArray, lateness: FloatArray) -> float:
    """How far the clock typically falls behind, or runs ahead, across these rows."""
    first, stop = np.maximum(rows - _NEAR_ROWS, 0), np.minimum(rows + _NEAR_ROWS, len(lateness))
    area = np.r_[0, np.cumsum(lateness)]
    after = (area[stop] - area[rows]) / (stop - rows)
    return float(np.median(np.abs(after - (area[rows] - area[first]) / (rows - first))))
