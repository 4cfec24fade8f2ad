"""From the text of a table to its columns."""

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import blocks
from rhythm.errors import ReadError
from rhythm.readers.damage import damaged
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.tables.load.filling import Filling
from rhythm.readers.tables.load.layout import Layout, find_layout, plain_layout
from rhythm.readers.tables.load.lines import head
from rhythm.readers.tables.load.rows import Grid, stretches
from rhythm.readers.tables.load.separator import NO_SEPARATOR

_MOST_UNNAMED_EXTRAS = 12  # more intervals than a packet holds
_SEPARATOR_NAMES = {"\t": "tab", " ": "space", ",": "comma", ";": "semicolon", NO_SEPARATOR: "none"}


def load_table(source: Source, options: ReadOptions) -> Table:
    """Parse a text file into its columns, working its layout out first."""
    layout = find_layout(head(source), options.separator)
    table = _parsed(source, layout, options.decimal)
    table.labels = [column for column in table.columns if column.words]
    table.columns = list(filter(_has_numbers, table.columns))
    if not table.columns:
        raise ReadError(
            "None of its columns holds numbers. Check the separator and the decimal mark."
        )
    separator = _SEPARATOR_NAMES.get(layout.separator, layout.separator)
    table.details = {"Encoding": source.encoding, "Separator": separator}
    if layout.start_time:
        table.details["Passed over"] = f"{layout.start_time}, a start time above the data"
    return table


def read_grid(
    source: Source, what: str, *, separator: str, skip: int = 0, decimal: str = "."
) -> NDArray[np.float32]:
    """The samples of a format whose layout is known, a row for each line. NaN is missing."""
    table = _parsed(source, plain_layout(head(source), separator, skip), decimal, single=True)
    numeric = [_has_numbers(column) and not column.calendar for column in table.columns]
    if not any(numeric):
        raise damaged(what, "it holds no numbers")
    gaps = table.skipped[table.skipped < len(table)].astype(np.intp)
    grid = np.empty((len(table) + len(gaps), len(numeric)), np.float32, order="F")
    for at in reversed(range(len(numeric))):
        values = table.columns.pop().values  # each is let go once it has been copied
        values = np.insert(values, gaps, np.nan) if len(gaps) else values
        grid[:, at] = values if numeric[at] else np.nan
    grid[np.isinf(grid)] = np.nan
    return grid


@np.errstate(over="ignore")
def _parsed(source: Source, layout: Layout, decimal: str | None, *, single: bool = False) -> Table:
    """The one parser. `single` keeps all numbers in single precision."""
    table = Table([], layout.first_line + 1, layout.preamble)
    names, columns = layout.names + [""] * _MOST_UNNAMED_EXTRAS, list[Filling]()
    count, other_header, block_starts = 0, 0, [0]
    for text, header in stretches(source, layout):
        grid = Grid(text, layout.separator)
        if other_header and len(grid.widths):
            raise ReadError(
                f"Line {other_header} starts another table, with other columns than the first. "
                "Put each table in a file of its own."
            )
        for name in names[len(columns) : grid.widths.max(initial=0)]:
            columns.append(Filling(name, decimal, alone=len(layout.names) == 1, single=single))
        for index, column in enumerate(columns):
            for rows, cells in grid.column(index):
                column.add(count + rows, cells)
        table.skipped.extend(count + grid.skipped)
        count += len(grid.widths)
        check_limit(count, MAX_SAMPLES, "rows or more")
        if header and header == layout.header:
            other_header = 0
            block_starts.append(count)
        elif header:
            other_header = layout.first_line + count + len(table.skipped)
    table.columns = [column.column(number, count) for number, column in enumerate(columns, 1)]
    if len(block_starts) > 1:
        numbers = np.arange(len(block_starts), dtype=np.min_scalar_type(len(block_starts)))
        table.blocks = np.repeat(numbers, np.diff([*block_starts, count]))
    return table


def _has_numbers(column: Column) -> bool:
    return not column.words and any(np.isfinite(own).any() for _, own in blocks(column.values))
