"""Rows into the order of time: turned round, rid of repeats, and cut where the clock restarts."""

from itertools import pairwise

import numpy as np

from rhythm.arrays import FloatArray, IntArray, blocks
from rhythm.readers.options import NO_COLUMN, ReadOptions
from rhythm.readers.tables.arrange.clock import find_clock, known_unit_s
from rhythm.readers.tables.arrange.jumps import without_clock_changes, without_wraps
from rhythm.readers.tables.arrange.repeats import overlap, without_doubles
from rhythm.readers.tables.columns import Column, Table

# A clock that steps back by fewer rows than this has slipped, and not restarted.
_SLIP_BEATS, _SLIP_SAMPLES = 12, 2000
_MOST_STEPS_BACK = 2000
_SETTLING_ROWS = 5
_PAUSE_BETWEEN_EXPORTS = 60  # steps


def ordered_runs(table: Table, options: ReadOptions) -> tuple[list[Table], list[str]]:
    """The table's recordings, and notes on what was done to its rows."""
    notes: list[str] = []
    if (key := _order_column(table, options)) is None:
        runs = [table]
        if table.blocks is not None:
            cuts = np.flatnonzero(np.diff(table.blocks)) + 1
            runs = _taken(table, np.split(np.arange(len(table)), cuts))
        return [without_doubles(run, None, notes) for run in runs], notes
    place = table.columns.index(key)
    if key.direction < 0:
        table = table.take(np.arange(len(table))[::-1])
        notes.append("The rows run from the newest to the oldest, and have been turned round.")
    if not _is_sorted(table.columns[place].values):
        table = _unshuffled(table, place, notes)
        table = without_wraps(table, table.columns[place])
    if key.calendar and key.calendar.has_hours and not key.calendar.has_zone:
        table = without_clock_changes(table, table.columns[place], notes)
    runs = [table]
    if table.blocks is not None or not _is_sorted(table.columns[place].values):
        runs = _taken(table, _runs(table, table.columns[place], options, notes))
    return [without_doubles(run, run.columns[place], notes) for run in runs], notes


def _order_column(table: Table, options: ReadOptions) -> Column | None:
    if (clock := find_clock(table, options)) or options.time_column == NO_COLUMN:
        return clock
    # The counters beside a wave number its packets, and start again all the time.
    counters = [c for c in table.columns if c.direction and c.hint in ("index", "group", None)]
    return counters[0] if counters and table.data and not table.is_sampled else None


def _is_sorted(stamps: FloatArray) -> bool:
    last = stamps[:0]
    for _, block in blocks(stamps):
        known = np.concatenate([last, block[np.isfinite(block)]])
        if np.any(known[1:] < known[:-1]):
            return False
        last = known[-1:]
    return True


def _taken(table: Table, runs: list[IntArray]) -> list[Table]:
    if len(runs) == 1 and len(runs[0]) == len(table):
        return [table]
    return [table.take(rows) for rows in runs]


def _unshuffled(table: Table, place: int, notes: list[str]) -> Table:
    """A spreadsheet that was sorted by another column is sorted back."""
    clock = table.columns[place]
    if np.mean(clock.steps < 0) < 0.15 or len(np.unique(clock.sample)) < 0.98 * len(clock.sample):
        return table
    notes.append("The rows were not in the order of time, and have been sorted.")
    return table.take(np.argsort(clock.values, kind="stable"))


def _runs(table: Table, clock: Column, options: ReadOptions, notes: list[str]) -> list[IntArray]:
    rows = np.flatnonzero(np.isfinite(clock.values))
    steps = np.diff(clock.values[rows])
    breaks = steps < 0
    if breaks.sum() > _MOST_STEPS_BACK:  # jitter all along, so only far steps can be restarts
        breaks = steps < -_slip(table, clock, options)
    if table.blocks is not None:
        breaks |= np.diff(table.blocks[rows]) != 0
    edges = [0, *rows[np.flatnonzero(breaks) + 1].tolist(), len(table)]
    runs: list[IntArray] = []
    repeated = 0
    for first, stop in pairwise(edges):
        new = np.arange(first, stop)
        if runs and (joined := overlap(table, clock, runs[-1], new)) is not None:
            repeated += len(runs[-1]) + len(new) - len(joined)
            runs[-1] = joined
        elif runs and _carries_on(table, clock, runs[-1], first, options):
            runs[-1] = np.r_[runs[-1], new]
        else:
            runs.append(new)
    if repeated:
        notes.append(f"{repeated:,} rows repeat earlier ones, and are left out.")
    if len(runs) > 1:
        notes.append(f"The table holds {len(runs)} recordings, one below the other.")
    return runs


def _slip(table: Table, clock: Column, options: ReadOptions) -> float:
    rows = _SLIP_SAMPLES if table.is_sampled else _SLIP_BEATS
    unit_s = known_unit_s(clock, options)
    return max(10 / unit_s if unit_s else rows * clock.pace, 2 * clock.step)


def _carries_on(
    table: Table, clock: Column, before: IntArray, first: int, options: ReadOptions
) -> bool:
    """Whether the rows from `first` belong with those before. One wrong stamp decides nothing."""
    last = _settled(clock.values[before[-4 * _SETTLING_ROWS :]][::-1])
    following = _settled(clock.values[first : first + 4 * _SETTLING_ROWS])
    # The header's own row counts to either block, so the rows before it are compared.
    earlier = before[max(0, len(before) - 4 * _SETTLING_ROWS)]
    if table.blocks is not None and table.blocks[earlier] != table.blocks[first]:
        return 0 <= following - last <= _PAUSE_BETWEEN_EXPORTS * clock.step
    start = _settled(clock.values[before[: 4 * _SETTLING_ROWS]])
    back_at_the_start = following - start < 0.2 * (last - start) and len(before) > _SLIP_BEATS
    return not (last - following > _slip(table, clock, options) or back_at_the_start)


def _settled(stamps: FloatArray) -> float:
    known = stamps[np.isfinite(stamps)][:_SETTLING_ROWS]
    return float(np.median(known)) if len(known) else np.nan
