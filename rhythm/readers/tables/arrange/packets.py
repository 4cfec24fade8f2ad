"""Packets: a row with several intervals, or several samples under one stamp."""

import math
import re
from dataclasses import replace

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.headers import words
from rhythm.readers.limits import MAX_BEATS
from rhythm.readers.tables.arrange.agreement import agreement
from rhythm.readers.tables.arrange.part import Part
from rhythm.readers.tables.columns import SAMPLE_ROWS, Column, Table, rebuilt

_NEXT_BEAT = (0.6, 1.6)  # of the one before, typically
_SAME_UNIT = 0.01  # in powers of 1,000, which lets 1/1024 s pass for ms


def with_every_stamp(part: Part) -> Part:
    """Copy a packet's stamp to all its samples, where only its first or last has one."""
    table, clock = part.table, part.key
    if 2 * len(clock.sample) > min(len(table), SAMPLE_ROWS) + 1 or not table.is_sampled:
        return part
    stamped, written = np.flatnonzero(clock.known), table.written
    if len(stamped) < 2 or np.median(np.diff(stamped)) == 1:
        return part  # the shorter clock of another column
    stamps = clock.values[stamped]
    on_the_last = not clock.known[written.argmax()] and not written[stamped[-1] + 1 :].any()
    starts = stamped[:-1] + 1 if on_the_last else stamped[1:]  # of all packets but the first

    def filled(rows: IntArray, _: FloatArray) -> FloatArray:
        return np.where(written[rows], stamps[np.searchsorted(starts, rows, "right")], np.nan)

    return part.with_stamps(rebuilt(clock.values, filled))


def unpacked(part: Part) -> Part:
    """Give each interval of a packet its own row, with the packet's stamp and other cells."""
    for column in part.table.data:
        if column.hint in ("intervals", None) and len(part.table) <= MAX_BEATS:
            followers = _followers(part.table, column, part.clock)
            if column.lists or followers:
                return part.with_table(_spread(part.table, column, followers))
    return part


def _followers(table: Table, first: Column, clock: Column | None) -> list[Column]:
    """The columns to its right that continue it: unnamed or numbered, and filled from the left."""
    found, last = [], first
    for column in table.columns[table.columns.index(first) + 1 :]:
        if column is clock or not _continues(column, last, _stem(first)):
            break
        found.append(last := column)
    if not any(np.any(column.values > 0) for column in found):
        return []
    # People side by side fill their columns from the top; packets leave holes anywhere.
    rows = np.flatnonzero(first.values > 0)
    ragged = any(np.any(np.diff((c.values[rows] > 0).astype(int)) > 0) for c in found)
    beyond_the_header = bool(first.header) and not found[0].header
    return found if ragged or beyond_the_header or _fill([first, *found], clock) else []


def _continues(column: Column, last: Column, stem: str) -> bool:
    named_alike = not column.header or _stem(column) in (stem, "interval", "intervals")
    if column.number != last.number + 1 or column.direction or not named_alike:
        return False
    filled = column.values > 0
    if not np.all(last.values[filled] > 0):
        return False
    ratios = column.values[filled] / last.values[filled]
    return not len(ratios) or bool(_NEXT_BEAT[0] < np.median(ratios) < _NEXT_BEAT[1])


def _stem(column: Column) -> str:
    return re.sub(r"[\d\s]", "", words(column.header))


def _fill(columns: list[Column], clock: Column | None) -> bool:
    """Whether the columns together add up to the clock's time."""
    if clock is None:
        return False
    totals = np.nansum([column.values for column in columns], axis=0)
    known = (totals > 0) & clock.known
    ratio = agreement(totals[known], clock.values[known]).ratio
    return ratio > 0 and abs(math.remainder(math.log(ratio, 1000), 1)) < _SAME_UNIT


def _spread(table: Table, column: Column, followers: list[Column]) -> Table:
    packets = dict(column.lists)
    for follower in followers:
        for row in np.flatnonzero(follower.values > 0).tolist():
            packets[row] = [*packets.get(row, [column.values[row]]), follower.values[row]]
    counts = np.ones(len(table), np.intp)
    counts[list(packets)] = [len(packet) for packet in packets.values()]
    starts, values = np.cumsum(counts) - counts, np.repeat(column.values, counts)
    for row, packet in packets.items():
        values[starts[row] : starts[row] + len(packet)] = packet
    kept = replace(table, columns=[c for c in table.columns if c not in followers])
    spread = kept.take(np.repeat(np.arange(len(table)), counts))
    return spread.with_column(replace(spread.column(column.number), values=values, lists={}))
