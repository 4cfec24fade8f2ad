"""Rows that hold several intervals, as a Bluetooth packet does, into a row for each."""

import re
from dataclasses import replace

import numpy as np

from rhythm.readers.headers import words
from rhythm.readers.tables.arrange.clock import agreement
from rhythm.readers.tables.columns import Column, Table


def unpacked(table: Table, clock: Column | None) -> Table:
    """Every interval of a packet gets the packet's other cells, its stamp among them."""
    for column in table.data:
        if column.hint not in ("intervals", None):
            continue
        followers = _followers(table, column, clock)
        if column.lists or followers:
            return _spread(table, column, followers)
    return table


def _followers(table: Table, first: Column, clock: Column | None) -> list[Column]:
    """The columns to its right that continue it: unnamed or numbered, and filled from the left."""
    found, last = [], first
    for column in table.columns[table.columns.index(first) + 1 :]:
        filled = column.values > 0
        continues = (
            column.number == last.number + 1
            and (not column.header or _stem(column) in (_stem(first), "interval", "intervals"))
            and not column.direction
            and not np.any(filled & ~(last.values > 0))
        )
        ratios = column.values[filled] / last.values[filled]
        if not continues or (len(ratios) and not 0.6 < np.median(ratios) < 1.6):
            break
        found.append(last := column)
    if not any(np.any(column.values > 0) for column in found):
        return []
    # People side by side fill their columns from the top; packets leave holes anywhere.
    rows = np.flatnonzero(first.values > 0)
    ragged = any(np.any(np.diff((c.values[rows] > 0).astype(int)) > 0) for c in found)
    beyond_the_header = bool(first.header) and not found[0].header
    return found if ragged or beyond_the_header or _fill_the_clock(first, found, clock) else []


def _stem(column: Column) -> str:
    return re.sub(r"[\d\s]", "", words(column.header))


def _fill_the_clock(first: Column, others: list[Column], clock: Column | None) -> bool:
    if clock is None:
        return False
    totals = np.nansum([column.values for column in (first, *others)], axis=0)
    known = (totals > 0) & np.isfinite(clock.values)
    if (fit := agreement(totals[known], clock.values[known])) is None:
        return False
    thousands = np.log10(fit.ratio) / 3
    return bool(abs(thousands - round(thousands)) < 0.01)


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
    own = spread.columns[kept.columns.index(column)]
    own.values, own.lists = values, {}
    return spread
