"""Rows into the order of time, and cut where the clock restarts."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.options import NO_COLUMN, ReadOptions
from rhythm.readers.tables.arrange.clock import known_unit_s
from rhythm.readers.tables.arrange.jumps import jumps_of, without_jumps
from rhythm.readers.tables.arrange.packets import with_every_stamp
from rhythm.readers.tables.arrange.part import Part
from rhythm.readers.tables.arrange.repeats import joined, with_twins_noted, without_repeats
from rhythm.readers.tables.columns import SAMPLE_ROWS, Column, Table

_SHUFFLED_SHARE = 0.15  # of the steps go back
_DISTINCT_SHARE = 0.98  # rows that share a stamp cannot be sorted by it
# A clock that steps back by less has slipped, and not restarted. Rows count if it has no unit.
_SLIP_S, _SLIP_BEATS, _SLIP_SAMPLES = 10, 12, 2000
_MOST_STEPS_BACK = 2000
_NEAR_THE_START = 0.2  # of the time so far
_SETTLING_STAMPS, _SETTLING_ROWS = 5, 20
_PAUSE_BETWEEN_EXPORTS = 60  # steps


def in_order(part: Part, options: ReadOptions) -> list[Part]:
    """Put one person's rows in order of time, and split them where the clock restarts.

    Without a clock or row numbers, no row is moved.
    """
    if key := part.clock or _row_numbers(part.table, options):
        rising = with_every_stamp(without_jumps(_forwards(replace(part, clock=key))))
        found = [without_repeats(run) for run in _cut(rising, options)]
    elif (headers := part.table.blocks) is not None:
        cuts = np.flatnonzero(np.diff(headers)) + 1
        found = [part.take(rows) for rows in np.split(np.arange(len(headers)), cuts)]
    else:
        return [with_twins_noted(part)]
    if len(found) > 1:
        found = [replace(p, name=f"{part.name} part {n}".strip()) for n, p in enumerate(found, 1)]
    return found if part.clock else [replace(run, clock=None) for run in found]


def _row_numbers(table: Table, options: ReadOptions) -> Column | None:
    # The counters beside a wave number its packets, and start again all the time.
    if options.time_column == NO_COLUMN or not table.data or table.is_sampled:
        return None
    counters = (c for c in table.columns if c.direction and not c.wraps)
    return next((c for c in counters if c.hint in ("index", "group", None)), None)


def _forwards(part: Part) -> Part:
    clock = part.key
    # It stays the clock, however few or alike the stamps that a part is left with.
    part = part.with_table(part.table.with_column(replace(clock, settled_direction=1)))
    against = np.sum(clock.steps * (clock.direction or 1) < 0) > _SHUFFLED_SHARE * len(clock.steps)
    if against and len(np.unique(clock.sample)) >= _DISTINCT_SHARE * len(clock.sample):
        note = "The rows were not in the order of time, and have been sorted."
        return part.take(np.argsort(clock.values[:], kind="stable"), note)
    if clock.direction < 0:
        note = "The rows run from the newest to the oldest, and have been turned round."
        return part.take(np.arange(len(part.table))[::-1], note)
    return part


def _cut(part: Part, options: ReadOptions) -> list[Part]:
    """Where the clock steps back or the header repeats, the rows overlap, carry on or restart."""
    table, clock = part.table, part.key
    unit_s, rows = known_unit_s(clock, options), _SLIP_SAMPLES if table.is_sampled else _SLIP_BEATS
    slip = max(_SLIP_S / unit_s if unit_s else rows * clock.pace, 2 * clock.step)
    cuts, before, after = jumps_of(clock.values)
    if len(cuts) > _MOST_STEPS_BACK or (len(table) > SAMPLE_ROWS and table.is_sampled):
        cuts = cuts[before - after > slip]  # the others are jitter
    if table.blocks is not None:
        stamped = np.flatnonzero(clock.known)
        cuts = np.union1d(cuts, stamped[1:][np.diff(table.blocks[stamped]) != 0])
    if not len(cuts):
        return [part]
    runs, repeats = [np.arange(cuts[0])], 0
    for first, stop in pairwise([*cuts.tolist(), len(table)]):
        new = np.arange(first, stop)
        if (both := joined(table, clock, runs[-1], new)) is not None:
            repeats += np.isfinite(clock.values[np.r_[runs[-1], new]]).sum() - len(both)
            runs[-1] = both
        elif _carries_on(table, clock, runs[-1], first, slip):
            runs[-1] = np.r_[runs[-1], new]
        else:
            runs.append(new)
    notes = [f"{repeats:,} rows repeat earlier ones, and are left out."] if repeats else []
    if len(runs) > 1:
        notes.append(f"The table holds {len(runs)} recordings, one below the other.")
    return [part.take(run, *notes) for run in runs]


def _carries_on(table: Table, clock: Column, before: IntArray, first: int, slip: float) -> bool:
    """Whether the rows from `first` belong with those before."""
    start = _settled(clock.values[before[:_SETTLING_ROWS]])
    last = _settled(clock.values[before[-_SETTLING_ROWS:]][::-1])
    following = _settled(clock.values[first : first + _SETTLING_ROWS])
    # The header's own row counts to either block, so an earlier row is compared.
    earlier = before[-_SETTLING_ROWS:][0]
    if table.blocks is not None and table.blocks[earlier] != table.blocks[first]:
        return 0 <= following - last <= _PAUSE_BETWEEN_EXPORTS * clock.step
    restarts = following - start < _NEAR_THE_START * (last - start) and len(before) > _SLIP_BEATS
    return not (restarts or last - following > slip)


def _settled(stamps: FloatArray) -> float:
    """The median of the first few, so that one wrong stamp decides nothing."""
    known = stamps[np.isfinite(stamps)][:_SETTLING_STAMPS]
    return float(np.median(known)) if len(known) else np.nan
