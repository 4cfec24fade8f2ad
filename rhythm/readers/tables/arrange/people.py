"""Whose each row is."""

import re

import numpy as np

from rhythm.arrays import BoolArray, IntArray, blocks
from rhythm.errors import AmbiguousFileError
from rhythm.readers.draft import FEWEST_INTERVALS
from rhythm.readers.options import NO_COLUMN, ReadOptions, find_column
from rhythm.readers.tables.arrange.clock import find_clock
from rhythm.readers.tables.columns import SAMPLE_ROWS, Column, Table

_FEWEST_SAMPLES, _FEWEST_BEATS = 500, 2 * FEWEST_INTERVALS  # of the average person
_MOST_PEOPLE = 2000
_FILLED_SHARE = 0.9  # a column that is emptier than this holds remarks
_TAKING_TURNS = 0.3  # of the rows; people alternate this often, and beat labels do not
_RUNS_ON_STEPS = 10
_LONGEST_NAME = 40
_LIKE_AN_ID = re.compile(r"(?!N[1-4]$)[^\W\d]+[-_ ]?\d+")  # P01, but not a sleep stage


class WhoseRowsError(AmbiguousFileError):
    """The user must say whether a column tells people apart, or stages of one recording."""

    def __init__(self, column: Column) -> None:
        super().__init__(
            f"{column.title} sorts the rows into groups. They could be different "
            "people, or stages of one recording. Say which.",
            "id_column",
        )
        self.column = column


def by_person(table: Table, options: ReadOptions) -> list[tuple[str, Table]]:
    """Each person's name and rows, in the file's order. A table of one person has no name."""
    groups = [("", table)]
    for column in _id_columns(table, options):
        groups = [
            (f"{name} {value}".strip(), rows)
            for name, group in groups
            for value, rows in _grouped(group, group.column(column.number))
        ]
    return groups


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
    if not column.is_whole:
        return 0
    seen = np.zeros(0)
    for _, block in blocks(column.values):
        if len(seen := np.union1d(seen, block[np.isfinite(block)])) > _MOST_PEOPLE:
            return 0
    fewest = _FEWEST_SAMPLES if table.is_sampled else _FEWEST_BEATS
    return len(seen) if len(seen) * fewest <= len(table) else 0


def _tells_apart(column: Column, table: Table, options: ReadOptions, settled: bool) -> bool:
    """For a column whose header does not say that it names people. `settled` if another's does."""
    is_group = column.hint == "group"
    if len(column.sample) < _FILLED_SHARE * min(len(table), SAMPLE_ROWS):
        return False
    if not (is_group or column.words):
        comes_back = np.count_nonzero(column.steps) >= len(np.unique(column.sample))
        if comes_back or set(column.sample) <= {0, 1} or table.data == [column]:
            return False  # a measurement or a switch, known without going through all rows
    if (groups := _count_groups(column, table)) < 2:
        return False
    if column.words and not is_group and all(map(_LIKE_AN_ID.fullmatch, column.words)):
        return True
    rows = np.flatnonzero(column.known)
    changes = np.diff(column.values[rows]) != 0
    may_be_names = True
    if changes.sum() >= groups:
        spelt_out = min(map(len, column.words), default=0) > 1
        may_be_names = spelt_out and changes.mean() > _TAKING_TURNS
    elif clock := find_clock(table, options):
        return not _runs_on(clock, rows, changes)
    if may_be_names and not (is_group or settled):
        raise WhoseRowsError(column)
    return is_group


def _runs_on(clock: Column, rows: IntArray, changes: BoolArray) -> bool:
    steps = np.diff(clock.values[rows]) * clock.direction
    usual = np.median(np.abs(clock.steps[clock.steps != 0])) if clock.steps.any() else 0
    return not np.any((steps[changes] < 0) | (steps[changes] > _RUNS_ON_STEPS * usual))


def _grouped(table: Table, column: Column) -> list[tuple[str, Table]]:
    if not (known := column.known).any():
        return [("", table)]
    # An id is often written in a group's first row only.
    above = np.maximum.accumulate(np.where(known, np.arange(len(table)), known.argmax()))
    values, firsts, groups = np.unique(column.values[above], True, True)
    members = np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])
    names = [f"{column.name} {value:.15g}" for value in values]
    if column.words:
        names = [column.words[int(value)][:_LONGEST_NAME] for value in values]
    return [(names[g], table.take(members[g])) for g in np.argsort(firsts)]
