"""From the text of a table to its columns."""

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import blocks
from rhythm.errors import ReadError
from rhythm.readers.damage import damaged
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.tables.load.layout import Layout, find_layout, plain_layout
from rhythm.readers.tables.load.lines import chunks, head
from rhythm.readers.tables.load.rows import Rows
from rhythm.readers.tables.load.separator import NO_SEPARATOR

_SEPARATOR_NAMES = {"\t": "tab", " ": "space", ",": "comma", ";": "semicolon", NO_SEPARATOR: "none"}


def load_table(source: Source, options: ReadOptions) -> Table:
    """The columns of a text file."""
    layout = find_layout(head(source), options.separator)
    rows, columns = _parsed(source, layout, options.decimal)
    if not (numeric := [c for c in columns if not c.words and _has_numbers(c)]):
        raise ReadError(
            "None of its columns holds numbers. Check the separator and the decimal mark."
        )
    separator = _SEPARATOR_NAMES.get(layout.separator, layout.separator)
    details = {"Encoding": source.encoding, "Separator": separator}
    if layout.start_time:
        details["Passed over"] = f"{layout.start_time}, a start time above the data"
    labels = [column for column in columns if column.words]
    table = Table(numeric, layout.first_line + 1, layout.preamble, details, labels)
    if rows.block_starts:
        lengths = np.diff([0, *rows.block_starts, rows.count])
        numbers = np.arange(len(lengths), dtype=np.min_scalar_type(len(lengths)))
        table.blocks = np.repeat(numbers, lengths)
    table.origins = rows.places.values if len(rows.places) else None  # type: ignore[assignment]
    return table


def read_grid(
    source: Source, what: str, *, separator: str, skip: int = 0, decimal: str = "."
) -> NDArray[np.float32]:
    """The samples of a format whose layout is known, a row for each line. NaN is missing."""
    rows, columns = _parsed(source, plain_layout(head(source), separator, skip), decimal, True)
    places, rows.columns = rows.places.values, []
    length = int(places[-1]) + 1 if len(places) else rows.count
    grid, has_numbers = np.empty((length, len(columns)), np.float32, order="F"), False
    while columns:  # each is let go once it has been copied
        column = columns.pop()
        own = grid[:, len(columns)]
        own[:] = np.nan
        if not (column.words or column.calendar) and _has_numbers(column):
            own[places.astype(np.intp) if len(places) else ...] = column.values
            has_numbers = True
    if not has_numbers:
        raise damaged(what, "it holds no numbers")
    grid[np.isinf(grid)] = np.nan
    return grid


def _parsed(
    source: Source, layout: Layout, decimal: str | None, single: bool = False
) -> tuple[Rows, list[Column]]:
    rows = Rows(layout, decimal, single=single)
    with np.errstate(over="ignore"):
        for text in chunks(source, layout.first_line):
            rows.add(text)
        return rows, [own.column(number, rows.count) for number, own in enumerate(rows.columns, 1)]


def _has_numbers(column: Column) -> bool:
    return any(np.isfinite(block).any() for _, block in blocks(column.values))
