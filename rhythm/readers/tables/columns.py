"""A table as columns of numbers, and what each column does by itself."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, cast

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray, blocks
from rhythm.readers.headers import meaning
from rhythm.readers.tables.beat_period import rows_per_beat
from rhythm.readers.tables.packed import Packed

SAMPLE_ROWS = 200_000
SMALLEST_OVERFLOW = 2**15  # of a clock; a counter that wraps sooner numbers packets
_LONGEST_ODD_CYCLE = 16  # too short for a recording, so it need be no power of two
_COUNTING_SHARE = 0.95  # of the steps; the others are lost rows
# Of a column that counts, and of one that is also named as time: the least share of rows at which
# it moves on, and the most steps back for each of those, where one export ends and the next begins.
_COUNTS, _TIME_COUNTS = (0.15, 0.04), (0.0005, 0.2)
_MOST_BY_CHANCE = 20  # values in a row that rise or fall
_MOST_JUDGED_COLUMNS = 12


@dataclass(frozen=True)
class Calendar:
    """What a column of stamps says beyond their differences."""

    first_day: date | None = None  # the day of 0 s, if the year is written first
    has_hours: bool = True  # not so for 58:00.8, which may be hours and minutes too
    is_utc: bool = False  # then the local hour is unknown
    has_zone: bool = False


@dataclass(eq=False)
class Column:
    """One column of a table, as numbers.

    NaN stands for an empty or unreadable cell; `unreadable` has the latter's text by row. A cell
    with several numbers has its first in `values` and all of them in `lists`. A column of words has
    a number for each word, which `words` spells. One of stamps has a `calendar`. The `values` of a
    long wave are in single precision. `settled_direction` overrules `direction`.
    """

    header: str
    number: int
    values: FloatArray
    calendar: Calendar | None = None
    unreadable: dict[int, str] = field(default_factory=dict)
    lists: dict[int, list[float]] = field(default_factory=dict)
    words: tuple[str, ...] = ()
    settled_direction: int | None = None

    @property
    def name(self) -> str:
        """The header, or "column 3" for a third column without one."""
        return self.header or f"column {self.number}"

    @property
    def title(self) -> str:
        """The name as the subject of a sentence."""
        return f'Column "{self.header[:60]}"' if self.header else f"Column {self.number}"

    @property
    def hint(self) -> str | None:
        """What the header says that it holds, such as "intervals"; None if it says nothing."""
        return meaning(self.header)

    def load(self) -> FloatArray:
        """All values, for a reader that takes the column as a channel."""
        return self.values

    def take(self, rows: IntArray) -> Column:
        """Keep these rows, in this order."""
        return replace(
            self,
            values=self.values[rows],
            unreadable=_moved(self.unreadable, rows),
            lists=_moved(self.lists, rows),
        )

    @property
    def known(self) -> BoolArray:
        """The rows that have a number."""
        known = np.empty(len(self.values), bool)
        for start, block in blocks(self.values):
            np.isfinite(block, out=known[start : start + len(block)])
        return known

    @cached_property
    def sample(self) -> FloatArray:
        """The first numbers, enough to tell what the column is."""
        start = self.values[:SAMPLE_ROWS].astype(np.float64, copy=False)
        return start[np.isfinite(start)]

    @cached_property
    def median(self) -> float:
        """The median of `sample`; 0 if that is empty."""
        return float(np.median(self.sample)) if len(self.sample) else 0.0

    @cached_property
    def is_whole(self) -> bool:
        """Whether `sample` has only whole numbers."""
        return bool((self.sample == np.round(self.sample)).all())

    @cached_property
    def rows_per_beat(self) -> float | None:
        """The period of the beat that repeats in it, if it is a wave with one."""
        return rows_per_beat(self.sample)

    @cached_property
    def steps(self) -> FloatArray:
        """The change from each number of `sample` to the next."""
        return np.diff(self.sample)

    @cached_property
    def step(self) -> float:
        """The typical rise between rows that differ."""
        rises = self.steps[self.steps > 0]
        return float(np.median(rises)) if len(rises) else 0.0

    @cached_property
    def pace(self) -> float:
        """The mean rise a row, gaps aside. Unlike `step`, it suits stamps that rows share."""
        if not self.step:
            return 0.0
        # Stamps that come in bursts spend most of their time in a few long steps.
        longest = 3 * np.percentile(self.steps[self.steps > 0], 95)
        return float(self.steps[(self.steps >= 0) & (self.steps <= longest)].mean())

    @cached_property
    def direction(self) -> int:
        """1 if it counts up, as a clock or a row number does, -1 if it counts down, else 0."""
        if self.settled_direction is not None:
            return self.settled_direction
        ups, downs = int(np.sum(self.steps > 0)), int(np.sum(self.steps < 0))
        sign, along, against = (1, ups, downs) if ups >= downs else (-1, downs, ups)
        moving, returning = _TIME_COUNTS if self.hint == "time" else _COUNTS
        counts = along >= max(2, moving * len(self.steps)) and against <= returning * along
        return (
            sign if (counts and not self._in_order_by_chance) or self.calendar or self.wraps else 0
        )

    @property
    def _in_order_by_chance(self) -> bool:
        """As the few second intervals of packets can be."""
        sparse = len(self.sample) < min(_MOST_BY_CHANCE, len(self.values) / 2)
        return bool(sparse and self.hint != "time" and np.ptp(self.sample) < self.median / 2)

    @cached_property
    def wraps(self) -> bool:
        """Whether it counts packets: 0, 1, 2 up to a small limit, and from 0 again."""
        moves = self.steps[self.steps != 0]
        if self.calendar or not (self.is_whole and np.any(moves < 0) and self.sample.min() == 0):
            return False
        cycle = int(self.sample.max()) + 1
        likely = 2 < cycle <= _LONGEST_ODD_CYCLE or (cycle > 2 and cycle.bit_count() == 1)
        counts = np.mean(moves % cycle == 1) > _COUNTING_SHARE
        return bool(likely and cycle < SMALLEST_OVERFLOW and counts)

    @cached_property
    def counts_rows(self) -> bool:
        """Whether it numbers rows or packets: whole numbers that step by 1."""
        ones = np.sum(np.abs(self.steps) == 1) > _COUNTING_SHARE * len(self.steps)
        counts = self.wraps or (ones and self.steps.all())
        return bool(self.direction and not self.calendar and self.is_whole and counts)


@dataclass(eq=False)
class Table:
    """A table's columns of numbers, with what else the file says about its rows.

    `labels` are the columns of words. `blocks` numbers each row by the headers above it.
    """

    columns: list[Column]
    first_line: int = 1
    preamble: str = ""
    details: dict[str, str] = field(default_factory=dict)
    labels: list[Column] = field(default_factory=list)
    blocks: IntArray | None = None
    origins: IntArray | None = None  # each row's first place, once rows have been moved
    skipped: Packed = field(default_factory=Packed)  # for each line that is no row, the rows above

    def __len__(self) -> int:
        return len(self.columns[0].values)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def data(self) -> list[Column]:
        """The columns that are no clock and no row number."""
        return [column for column in self.columns if not column.direction]

    @property
    def written(self) -> BoolArray:
        """The rows that have a number in any column."""
        written = self.columns[0].known
        for column in self.columns[1:]:
            written |= column.known
        return written

    def column(self, number: int) -> Column:
        """Find a column of numbers or of words by its number in the file, from 1."""
        return next(c for c in self.columns + self.labels if c.number == number)

    def line(self, row: int) -> int:
        """The line of the file that a row came from, however the rows have been moved."""
        row = row if self.origins is None else int(self.origins[row])
        return self.first_line + row + bisect_right(self.skipped, row)

    def take(self, rows: IntArray) -> Table:
        """Keep these rows, in this order, and remember where each came from."""
        return replace(
            self,
            columns=[column.take(rows) for column in self.columns],
            labels=[column.take(rows) for column in self.labels],
            blocks=None if self.blocks is None else self.blocks[rows],
            origins=rows if self.origins is None else self.origins[rows],
        )

    def with_column(self, new: Column) -> Table:
        """Put `new` in place of the column that has its number."""
        return replace(self, columns=[new if c.number == new.number else c for c in self.columns])

    @cached_property
    def is_sampled(self) -> bool:
        """Whether the rows seem to be samples of a wave rather than beats."""
        hints = {column.hint for column in self.data}
        if "intervals" in hints and "ecg" not in hints:
            return False
        named = bool(hints & {"ecg", "breathing"})
        return named or any(column.rows_per_beat for column in self.data[:_MOST_JUDGED_COLUMNS])


def rebuilt(values: FloatArray, change: Callable[[IntArray, FloatArray], FloatArray]) -> FloatArray:
    """Apply `change(rows, values)` a block at a time. A `Packed` column stays packed."""
    changed = (change(start + np.arange(len(block)), block) for start, block in blocks(values))
    if not isinstance(values, Packed):
        return np.concatenate(list(changed))
    packed = Packed()
    for block in changed:
        packed.extend(block)
    return cast("FloatArray", packed)


def _moved(by_row: dict[int, Any], rows: IntArray) -> dict[int, Any]:
    if not by_row:
        return {}
    kept = np.flatnonzero(np.isin(rows, list(by_row)))
    return {new: by_row[old] for new, old in zip(kept.tolist(), rows[kept].tolist(), strict=True)}
