"""One table as the recordings that it holds, each with its rows in order and once."""

import re
from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, IntArray
from rhythm.errors import AmbiguousFileError
from rhythm.readers.draft import FEWEST_INTERVALS
from rhythm.readers.options import NO_COLUMN, ReadOptions, find_column
from rhythm.readers.tables.arrange.clock import find_clock
from rhythm.readers.tables.arrange.order import ordered_runs
from rhythm.readers.tables.columns import Column, Table

_FEWEST_SAMPLES = 500
_MOST_PARTS = 2000
_RUNS_ON_STEPS = 10
_LIKE_AN_ID = re.compile(r"(?!N[1-4]$)[^\W\d]+[-_ ]?\d+")  # P01, but not a sleep stage


@dataclass(frozen=True)
class Part:
    name: str
    table: Table
    notes: tuple[str, ...]


class WhoseRowsError(AmbiguousFileError):
    """A column may tell people apart, or only the stages of one recording."""

    def __init__(self, column: Column) -> None:
        super().__init__(
            f"{column.title} sorts the rows into groups. They could be different "
            "people, or stages of one recording. Say which.",
            "id_column",
        )
        self.column = column


def parts_of(table: Table, options: ReadOptions) -> list[Part]:
    groups = [("", table)]
    for column in _id_columns(table, options):
        groups = [
            (f"{name} {value}".strip(), rows)
            for name, group in groups
            for value, rows in _grouped(group, column.number)
        ]
    parts = []
    for name, group in groups:
        runs, notes = ordered_runs(group, options)
        for number, run in enumerate(runs, 1):
            title = f"{name} part {number}".strip() if len(runs) > 1 else name
            parts.append(Part(title, run, tuple(notes)))
    return parts


def _id_columns(table: Table, options: ReadOptions) -> list[Column]:
    columns = sorted(table.columns + table.labels, key=lambda column: column.number)
    if options.id_column == NO_COLUMN or len(columns) == 1:
        return []
    if options.id_column:
        return [columns[find_column([c.name for c in columns], options.id_column)]]
    found = [c for c in columns if c.hint == "person" and _count_groups(c, table) > 1]
    for column in columns:
        if column.hint in ("group", None) and _tells_apart(column, table, options, bool(found)):
            found.append(column)
    return found


def _count_groups(column: Column, table: Table) -> int:
    """0 if there are too many for each to be a recording."""
    if not column.is_whole or len(np.unique(column.sample[:20_000])) > _MOST_PARTS:
        return 0
    count = len(np.unique(column.values[np.isfinite(column.values)]))
    fewest = _FEWEST_SAMPLES if table.is_sampled else 2 * FEWEST_INTERVALS
    return count if count * fewest <= len(table) else 0


def _tells_apart(column: Column, table: Table, options: ReadOptions, settled: bool) -> bool:
    """For a column whose header does not say that it names people."""
    if len(column.sample) < 0.9 * min(len(table), 200_000) or not column.is_whole:
        return False
    unnamed = not (column.hint or column.words)
    if unnamed and np.count_nonzero(column.steps) >= len(np.unique(column.sample)):
        return False  # values that come back, as a measurement's do
    if (groups := _count_groups(column, table)) < 2:
        return False
    if column.words and all(map(_LIKE_AN_ID.fullmatch, column.words)) and not column.hint:
        return True
    rows = np.flatnonzero(np.isfinite(column.values))
    changes = np.diff(column.values[rows]) != 0
    if changes.sum() >= groups:  # the groups take turns
        spelt_out = bool(column.words) and min(map(len, column.words)) > 1
        if not column.hint and spelt_out and changes.mean() > 0.3 and not settled:
            raise WhoseRowsError(column)
        return column.hint == "group"
    is_switch = not column.words and set(column.values[rows]) <= {0, 1}
    if not column.hint and (is_switch or table.data == [column]):
        return False
    if (clock := find_clock(table, options)) is not None:
        return not _runs_on(clock, rows, changes)
    if column.hint == "group" or settled:
        return column.hint == "group"
    raise WhoseRowsError(column)


def _runs_on(clock: Column, rows: IntArray, changes: BoolArray) -> bool:
    steps = np.diff(clock.values[rows]) * clock.direction
    usual = np.median(np.abs(steps[np.isfinite(steps) & (steps != 0)]))
    return not np.any((steps[changes] < 0) | (steps[changes] > _RUNS_ON_STEPS * usual))


def _grouped(table: Table, number: int) -> list[tuple[str, Table]]:
    column = next(c for c in table.columns + table.labels if c.number == number)
    known = np.isfinite(column.values)
    if not known.any():
        return [("", table)]
    # An id is often written in a group's first row only.
    above = np.maximum.accumulate(np.where(known, np.arange(len(table)), known.argmax()))
    values, firsts, groups = np.unique(column.values[above], True, True)
    members = np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])
    return [(_spelt(column, values[g]), table.take(members[g])) for g in np.argsort(firsts)]


def _spelt(column: Column, value: float) -> str:
    return column.words[int(value)][:40] if column.words else f"{column.name} {value:.15g}"
