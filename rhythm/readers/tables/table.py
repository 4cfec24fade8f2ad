"""A text table as columns of numbers."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.errors import ReadError
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables import cells
from rhythm.readers.tables.layout import NO_SEPARATOR, Layout, find_layout, split

_LARGE_BYTES = 8 * 2**20
_SEPARATOR_NAMES = {"\t": "tab", " ": "space", ",": "comma", ";": "semicolon", NO_SEPARATOR: "none"}


@dataclass(eq=False)
class Column:
    """NaN stands for an empty or unreadable cell; `unreadable` has the latter's text by row."""

    header: str
    number: int
    values: FloatArray
    is_stamp: bool = False
    first_day: date | None = None
    unreadable: dict[int, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.header or f"column {self.number}"

    def load(self) -> FloatArray:
        """All values, for a reader that takes the column as a channel."""
        return self.values

    @cached_property
    def sample(self) -> FloatArray:
        """The first numbers, enough to tell what the column is."""
        start = self.values[:200_000]
        return start[np.isfinite(start)]

    @cached_property
    def median(self) -> float:
        return float(np.median(self.sample)) if len(self.sample) else 0.0

    @cached_property
    def step(self) -> float:
        """The typical rise from one row to the next."""
        steps = np.diff(self.sample)
        return float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0

    @cached_property
    def rises(self) -> bool:
        """Whether it counts up, as a clock or a row number does."""
        steps = np.diff(self.sample)
        if self.is_stamp or len(steps) < 2:
            return self.is_stamp
        span = self.sample[-1] - self.sample[0]
        far = span > 0.25 * self.step * len(steps) and np.mean(steps > 0) > 0.25
        # Intervals can creep up too, but by far less than their own size.
        creeps = (
            self.sample[0] < 2500 and span < self.sample[0] / 2 and self.step < 0.1 * self.sample[0]
        )
        return bool(np.mean(steps < 0) < 0.03 and far and not (creeps and len(steps) < 100))


@dataclass(eq=False)
class Table:
    columns: list[Column]
    first_line: int
    preamble: str
    details: dict[str, str]

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]


def load_table(source: Source, options: ReadOptions) -> Table:
    """The columns of a text file that hold numbers or time stamps."""
    layout = find_layout(source.head_lines, options.separator)
    if source.size > _LARGE_BYTES:
        columns = _load_large(source, layout, options.decimal)
    else:
        columns = _load_small(source, layout, options.decimal)
    if not (columns := [column for column in columns if len(column.sample)]):
        raise ReadError(
            "None of its columns holds numbers. Check the separator and the decimal mark."
        )
    separator = _SEPARATOR_NAMES.get(layout.separator, layout.separator)
    details = {"Encoding": source.encoding, "Separator": separator}
    return Table(columns, layout.first_row + 1, layout.preamble, details)


def _load_small(source: Source, layout: Layout, decimal: str | None) -> list[Column]:
    lines = source.read_text().split("\n")[layout.first_row :]
    if decimal != "," and (plain := _load_plain(lines, layout)) is not None:
        return plain
    header = layout.preamble.rpartition("\n")[2]
    rows = [
        [] if line == header or cells.is_comment(line) else split(line, layout.separator)
        for line in lines
    ]
    _drop_footer(rows)
    return [
        _column(name, index, [row[index] if index < len(row) else "" for row in rows], decimal)
        for index, name in enumerate(layout.names)
    ]


def _load_plain(lines: list[str], layout: Layout) -> list[Column] | None:
    """The quick way, for a full grid of numbers with decimal points and nothing else."""
    if any(
        cells.decimal_mark(column) != "."
        for column in zip(*filter(any, layout.sample), strict=False)
    ):
        return None
    try:
        separator = None if layout.separator == " " else layout.separator
        grid = np.loadtxt(lines, delimiter=separator, comments=None, ndmin=2)
    except ValueError:
        return None
    if not np.isfinite(grid).all() or grid.shape[1] != len(layout.names):
        return None
    return [Column(name, index + 1, grid[:, index]) for index, name in enumerate(layout.names)]


def _drop_footer(rows: list[list[str]]) -> None:
    """Totals and remarks under the data begin with a word where the data has a value."""
    filled = list(islice(filter(any, rows), 1000))
    if sum(cells.is_value(row[0]) for row in filled) > 0.7 * len(filled):
        while len(rows) > 1 and not (rows[-1] and cells.is_value(rows[-1][0])):
            rows.pop()


def _column(name: str, index: int, texts: list[str], decimal: str | None) -> Column:
    probe = [text for text in texts[:200] if text]
    if sum(map(cells.is_stamp, probe)) > len(probe) / 2:
        values, first_day = cells.stamps(texts)
        return Column(name, index + 1, values, True, first_day)
    values = cells.numbers(texts, decimal)
    values[~np.isfinite(values)] = np.nan
    bad: BoolArray = np.isnan(values)
    unreadable = {row: texts[row] for row in np.flatnonzero(bad).tolist() if texts[row]}
    return Column(name, index + 1, values, unreadable=unreadable)


def _load_large(source: Source, layout: Layout, decimal: str | None) -> list[Column]:
    import pandas as pd

    texts = [
        [row[i] if i < len(row) else "" for row in layout.sample] for i in range(len(layout.names))
    ]
    probes = [_column(name, i, texts[i], decimal) for i, name in enumerate(layout.names)]
    plain = [p for p in probes if len(p.sample) and not p.is_stamp]
    # Millions of written stamps are slow to read, and needless beside a numeric clock.
    used = plain if any(p.rises for p in plain) else [p for p in probes if len(p.sample)]
    if not used:
        return []
    decimal = decimal or cells.decimal_mark([t for p in plain for t in texts[p.number - 1]])
    parts: dict[int, list[Any]] = {p.number - 1: [] for p in used}
    unreadable: dict[int, dict[int, str]] = {index: {} for index in parts}
    rows = 0
    with (
        source.open_text() as stream,
        pd.read_csv(
            stream,
            sep=r"\s+" if layout.separator == " " else layout.separator,
            decimal=decimal,
            skiprows=layout.first_row,
            names=range(len(layout.names)),
            index_col=False,
            on_bad_lines="skip",
            skipinitialspace=True,
            low_memory=False,
            chunksize=500_000,
        ) as chunks,
    ):
        for chunk in chunks:
            check_limit(rows := rows + len(chunk), MAX_SAMPLES, "rows or more")
            for index, found in parts.items():
                if chunk[index].dtype.kind in "iufb":
                    found.append(chunk[index].to_numpy(np.float64))
                    continue
                words = [cells.tidy(str(text)) for text in chunk[index].tolist()]
                if probes[index].is_stamp:
                    found.append(words)
                    continue
                found.append((part := _column("", index, words, decimal)).values)
                unreadable[index] |= {
                    rows - len(chunk) + r: t for r, t in part.unreadable.items() if t != "nan"
                }
    return [
        _column(p.header, p.number - 1, [w for part in parts[p.number - 1] for w in part], None)
        if p.is_stamp
        else Column(
            p.header,
            p.number,
            np.concatenate(parts.pop(p.number - 1)),
            unreadable=unreadable[p.number - 1],
        )
        for p in used
    ]
