"""A table as columns of numbers, and what each column does by itself."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.headers import meaning
from rhythm.readers.tables.beat_period import rows_per_beat

SAMPLE_ROWS = 200_000


@dataclass(frozen=True)
class Calendar:
    """What a column of stamps says beyond their differences."""

    first_day: date | None = None  # the day of 0 s, if the year is written first
    has_hours: bool = True  # not so for 58:00.8, which may be hours and minutes too
    is_utc: bool = False  # then the local hour is unknown
    has_zone: bool = False


@dataclass(eq=False)
class Column:
    """NaN stands for an empty or unreadable cell; `unreadable` has the latter's text by row.

    A cell with several numbers has its first in `values` and all of them in `lists`. A column of
    words has a number for each word, which `words` spells. One of stamps has a `calendar`.
    The `values` of a long wave are in single precision.
    """

    header: str
    number: int
    values: FloatArray
    calendar: Calendar | None = None
    unreadable: dict[int, str] = field(default_factory=dict)
    lists: dict[int, list[float]] = field(default_factory=dict)
    words: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.header or f"column {self.number}"

    @property
    def title(self) -> str:
        """The name as the subject of a sentence."""
        return f'Column "{self.header[:60]}"' if self.header else f"Column {self.number}"

    @property
    def hint(self) -> str | None:
        return meaning(self.header)

    def load(self) -> FloatArray:
        """All values, for a reader that takes the column as a channel."""
        return self.values

    def take(self, rows: IntArray) -> Column:
        return replace(
            self,
            values=self.values[rows],
            unreadable=_moved(self.unreadable, rows),
            lists=_moved(self.lists, rows),
        )

    @cached_property
    def sample(self) -> FloatArray:
        """The first numbers, enough to tell what the column is."""
        start = self.values[:SAMPLE_ROWS].astype(np.float64, copy=False)
        return start[np.isfinite(start)]

    @cached_property
    def median(self) -> float:
        return float(np.median(self.sample)) if len(self.sample) else 0.0

    @cached_property
    def is_whole(self) -> bool:
        return bool((self.sample == np.round(self.sample)).all())

    @cached_property
    def rows_per_beat(self) -> float | None:
        """The period of the beat that repeats in it, if it is a wave with one."""
        return rows_per_beat(self.sample)

    @cached_property
    def steps(self) -> FloatArray:
        return np.diff(self.sample)

    @cached_property
    def step(self) -> float:
        """The typical rise between rows that differ."""
        rises = self.steps[self.steps > 0]
        return float(np.median(rises)) if len(rises) else 0.0

    @cached_property
    def pace(self) -> float:
        """The mean rise a row, gaps aside. Unlike `step`, it suits stamps that rows share."""
        steps = self.steps[(self.steps >= 0) & (self.steps <= self._longest_usual_step)]
        return float(steps.mean()) if len(steps) else 0.0

    @property
    def _longest_usual_step(self) -> float:
        # Stamps that come in bursts spend most of their time in a few long steps.
        rises = self.steps[self.steps > 0]
        return 3 * float(np.percentile(rises, 95)) if len(rises) else 0.0

    @cached_property
    def direction(self) -> int:
        """1 if it counts up, as a clock or a row number does, -1 if it counts down, else 0."""
        ups, downs = int(np.sum(self.steps > 0)), int(np.sum(self.steps < 0))
        sign, along, against = (1, ups, downs) if ups >= downs else (-1, downs, ups)
        if self.calendar:
            return sign
        timed = self.hint == "time"
        if along < 2 or along < (0.0005 if timed else 0.15) * len(self.steps):
            return 0
        # Clocks step back where one export ends and the next begins, but seldom.
        if against > (0.2 if timed else 0.04) * along:
            return 0
        # Intervals can creep up too, but by far less than their own size.
        low, high = self.sample.min(), self.sample.max()
        creeps = 0 < low < 2500 and high < 1.5 * low and (high - low) / along < 0.1 * low
        return 0 if creeps and len(self.steps) < 100 and not timed else sign

    @cached_property
    def counts_rows(self) -> bool:
        ones = len(self.steps) > 0 and np.mean(np.abs(self.steps) == 1) > 0.95 and self.steps.all()
        return bool(self.direction and not self.calendar and self.is_whole and ones)


@dataclass(eq=False)
class Table:
    """`labels` are the columns of words. `blocks` numbers each row by the headers above it."""

    columns: list[Column]
    first_line: int = 1
    preamble: str = ""
    details: dict[str, str] = field(default_factory=dict)
    labels: list[Column] = field(default_factory=list)
    blocks: IntArray | None = None
    origins: IntArray | None = None  # each row's place in the file, once rows have been moved

    def __len__(self) -> int:
        return len(self.columns[0].values)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def data(self) -> list[Column]:
        """The columns that are no clock and no row number."""
        return [column for column in self.columns if not column.direction]

    def line(self, row: int) -> int:
        return self.first_line + (row if self.origins is None else int(self.origins[row]))

    def take(self, rows: IntArray) -> Table:
        return replace(
            self,
            columns=[column.take(rows) for column in self.columns],
            labels=[column.take(rows) for column in self.labels],
            blocks=None if self.blocks is None else self.blocks[rows],
            origins=rows if self.origins is None else self.origins[rows],
        )

    def with_values(self, column: Column, values: FloatArray) -> Table:
        changed = replace(column, values=values)
        return replace(self, columns=[changed if c is column else c for c in self.columns])

    @cached_property
    def is_sampled(self) -> bool:
        """Whether the rows seem to be samples of a wave rather than beats."""
        hints = {column.hint for column in self.data}
        if "intervals" in hints and "ecg" not in hints:
            return False
        named = bool(hints & {"ecg", "breathing"})
        return named or any(column.rows_per_beat for column in self.data[:12])


def _moved(by_row: dict[int, Any], rows: IntArray) -> dict[int, Any]:
    if not by_row:
        return {}
    kept = np.flatnonzero(np.isin(rows, list(by_row)))
    return {new: by_row[old] for new, old in zip(kept.tolist(), rows[kept].tolist(), strict=True)}
