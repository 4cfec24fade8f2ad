"""From the text of a table to its columns."""

from itertools import islice

import numpy as np

from rhythm.arrays import IntArray, blocks
from rhythm.errors import ReadError
from rhythm.readers.headers import meaning
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.tables.load import cells
from rhythm.readers.tables.load.cells import split
from rhythm.readers.tables.load.large import load_large
from rhythm.readers.tables.load.layout import NO_SEPARATOR, Layout, find_layout
from rhythm.readers.tables.load.parsing import column_of

_LARGE_BYTES = 8 * 2**20
_MOST_UNNAMED_EXTRAS = 12
_SEPARATOR_NAMES = {"\t": "tab", " ": "space", ",": "comma", ";": "semicolon", NO_SEPARATOR: "none"}


def load_table(source: Source, options: ReadOptions) -> Table:
    """The columns of a text file."""
    layout = find_layout(source.head_lines, options.separator)
    # The quick reader for large files needs a plain grid.
    if source.size > _LARGE_BYTES and not layout.holds_packets:
        columns, sections = load_large(source, layout, options.decimal)
    else:
        columns, sections = _load_small(source, layout, options.decimal)
    if not (numeric := [c for c in columns if not c.words and _has_numbers(c)]):
        raise ReadError(
            "None of its columns holds numbers. Check the separator and the decimal mark."
        )
    separator = _SEPARATOR_NAMES.get(layout.separator, layout.separator)
    details = {"Encoding": source.encoding, "Separator": separator}
    labels = [column for column in columns if column.words]
    return Table(numeric, layout.first_row + 1, layout.preamble, details, labels, sections)


def _has_numbers(column: Column) -> bool:
    return any(np.isfinite(block).any() for _, block in blocks(column.values))


def _load_small(
    source: Source, layout: Layout, decimal: str | None
) -> tuple[list[Column], IntArray | None]:
    lines = source.read_text().split("\n")[layout.first_row :]
    if decimal != "," and (plain := _load_plain(lines, layout)) is not None:
        return plain, None
    rows = [[] if cells.is_comment(line) else split(line, layout.separator) for line in lines]
    headers = _blank_later_headers(rows, lines, layout)
    _drop_footer(rows)
    width = min(max(map(len, rows)), len(layout.names) + _MOST_UNNAMED_EXTRAS)
    names = layout.names + [""] * (width - len(layout.names))
    columns = [
        column_of(name, index, [row[index] if index < len(row) else "" for row in rows], decimal)
        for index, name in enumerate(names)
    ]
    return columns, np.searchsorted(headers, np.arange(len(rows))) if headers else None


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


def _blank_later_headers(rows: list[list[str]], lines: list[str], layout: Layout) -> list[int]:
    """Empty the title and header rows of exports that were pasted below the first; list them."""
    titles = layout.preamble.count("\n")
    headers = []
    for row in [row for row, line in enumerate(lines) if not line[:1].isdigit() and line.strip()]:
        if layout.repeats_header(lines[row]):
            headers.append(row)
            rows[row] = []
            above = [r for r in range(row - 1, max(-1, row - 2 * titles - 3), -1) if rows[r]]
            for title in above[:titles]:
                if layout.is_data(rows[title]):
                    break
                rows[title] = []
        elif _is_another_header(rows[row]) and any(map(layout.is_data, rows[row + 1 : row + 4])):
            raise ReadError(
                f"Line {layout.first_row + row + 1} starts another table, with other columns than "
                "the first. Put each table in a file of its own."
            )
    return headers


def _is_another_header(row: list[str]) -> bool:
    hints = {meaning(cell) for cell in row} if len(row) > 1 else set()
    return {"intervals", "time"} <= hints and not any(map(cells.is_value, row))


def _drop_footer(rows: list[list[str]]) -> None:
    """Totals and remarks under the data begin with a word where the data has a value."""

    def starts_with_value(row: list[str]) -> bool:
        return bool(row) and (cells.is_value(row[0]) or cells.is_list(row[0]))

    filled = list(islice(filter(any, rows), 1000))
    if sum(map(starts_with_value, filled)) > 0.7 * len(filled):
        while len(rows) > 1 and not starts_with_value(rows[-1]):
            rows.pop()
