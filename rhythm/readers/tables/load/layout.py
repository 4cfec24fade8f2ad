"""Where a text table's data starts, what separates its cells, and what its columns are called."""

import re
from dataclasses import dataclass
from itertools import islice

import numpy as np

from rhythm.errors import ReadError
from rhythm.readers.headers import meaning
from rhythm.readers.tables.load.cells import (
    is_comment,
    is_list,
    is_missing,
    is_number,
    is_value,
    lists,
    split,
    tidy,
)
from rhythm.readers.tables.load.names import column_names

NO_SEPARATOR = "\x1f"
_SEPARATORS = ("\t", ";", "|", ",", " ", NO_SEPARATOR)
_ENCLOSED = re.compile(r'\s*("[^"]*"|\[[^][]*\])\s*')
_PROBE_LINES = 400


@dataclass(frozen=True)
class Layout:
    """`first_row` counts lines from 0; `names` has "" for a column without a header."""

    separator: str
    first_row: int
    names: list[str]
    preamble: str
    sample: list[list[str]]
    dense: list[int]  # the columns that nearly always hold a value

    def is_data(self, cells: list[str]) -> bool:
        return _is_data(cells, self.dense)

    def repeats_header(self, line: str) -> bool:
        header = self.preamble.rpartition("\n")[2].strip()
        return bool(header) and line.strip() == header

    @property
    def holds_packets(self) -> bool:
        """Whether the first rows show several intervals in a cell, or a ragged edge of them."""
        if "intervals" in map(meaning, self.names[:-1]) and not self.names[-1]:
            return True
        columns = ([row[i] for row in self.sample if i < len(row)] for i in range(len(self.names)))
        return any(map(lists, columns))


def find_layout(lines: list[str], separator: str | None = None) -> Layout:
    written = (
        (row, line)
        for row, line in enumerate(lines)
        if line.strip(' \t,;|"\x1a\0') and not is_comment(line)
    )
    filled = list(islice(written, _PROBE_LINES))
    numeric = [line for _, line in filled if _mostly_digits(line)] or [line for _, line in filled]
    body = numeric[len(numeric) // 3 :]
    separator = separator or _find_separator(body, [line for _, line in filled])
    rows = [split(line, separator) for line in body]
    width = max(map(len, rows), default=0)
    dense = [
        column
        for column in range(width)
        if sum(column < len(row) and _holds_numbers(row[column]) for row in rows) > 0.6 * len(rows)
    ]
    starts = (
        i
        for i in range(len(filled))
        if all(_is_data(split(line, separator), dense) for _, line in filled[i : i + 2])
    )
    if (start := next(starts, None)) is None:
        first = filled[0][1].strip().replace("\t", " ")[:40] if filled else ""
        legible = first and first.isprintable() and "\ufffd" not in first
        shown = f" (line {filled[0][0] + 1} reads {first!r})" if legible else ""
        raise ReadError(
            f"It holds no column of numbers{shown}. Heartdrum needs beat-to-beat (RR) "
            "intervals, beat times or an ECG, one value on each line."
        )
    before = [split(line, separator) for _, line in filled[max(0, start - 2) : start]]
    if len(before) == 2 and _is_spoilt_first_row(before[0], before[1], dense):
        start -= 1
    first_row = filled[start][0]
    sample = [split(line, separator) for line in lines[first_row : first_row + 1000]]
    width = max(width, *(len(row) for row in sample[: max(1, len(sample) // 2)]))
    above = [line for line in lines[:first_row] if line.strip(' \t,;|"-=')]
    if separator not in (" ", NO_SEPARATOR):
        # A separator at the end of each row adds no column.
        width = max(dense[-1], *(i for row in sample for i, cell in enumerate(row) if cell)) + 1
    names = column_names(above, separator, width, dense[-1] + 1)
    return Layout(separator, first_row, names, "\n".join(above), sample, dense)


def _mostly_digits(line: str) -> bool:
    return sum(map(str.isdigit, line)) > sum(map(str.isalpha, line)) / 2


def _holds_numbers(cell: str) -> bool:
    return is_value(cell) or is_list(cell)


def _is_data(cells: list[str], dense: list[int]) -> bool:
    present = [cells[c] for c in dense if c < len(cells) and not is_missing(cells[c])]
    return bool(present) and all(map(_holds_numbers, present))


def _is_spoilt_first_row(header: list[str], row: list[str], dense: list[int]) -> bool:
    """A row with a bad cell, right under the header, must not be taken for the header."""
    if (
        len(header) != len(row)
        or len(row) <= dense[-1]
        or not all(header)
        or any(map(is_value, header))
    ):
        return False
    return any(
        is_value(cell)
        or (cell and is_missing(cell))
        or (meaning(title) == "intervals" and not meaning(cell) and re.search(r"\d\d", cell))
        for title, cell in ((header[column], row[column]) for column in dense)
    )


def _find_separator(body: list[str], lines: list[str]) -> str:
    def quality(separator: str) -> float:
        if separator not in (" ", NO_SEPARATOR) and not any(separator in line for line in body):
            return -1
        rows = [split(line, separator) for line in body]
        if separator != NO_SEPARATOR and sum(len(row) > 1 for row in rows) < 0.7 * len(rows):
            return -1
        cells = [cell for row in rows for cell in row if cell]
        # Words (labels, flags) are fine in a table; digits that make no value are not.
        broken = 1.0 * sum(not is_value(c) and len(re.findall(r"\d+", c)) > 1 for c in cells)
        if separator != NO_SEPARATOR and len({len(row) for row in rows}) == 1:
            broken -= 0.9 * sum(is_list(cell) and not is_value(cell) for cell in cells)
        return round(1 - broken / len(cells), 1) if any(map(is_value, cells)) else 0

    if sum(bool(_ENCLOSED.fullmatch(line)) for line in body) >= 0.9 * len(body):
        return NO_SEPARATOR
    best = max(_SEPARATORS, key=quality)
    if best in ", " and all(is_number(tidy(line)) for line in body[:-3] or body):
        return best if _are_two_columns(body, lines, best) else NO_SEPARATOR
    return best


def _are_two_columns(body: list[str], lines: list[str], separator: str) -> bool:
    """Whether lines such as "12,850" are two numbers, or one with a mark in it."""
    rows = [row for line in body if len(row := split(line, separator)) > 1]
    if any(cell.isalpha() for cell in rows[0]):
        return False
    if max(map(len, rows)) > 2 or any("." in row[0] for row in rows):
        return True
    if any("." in row[1] and (len(row[0]) > 4 or row[1].index(".") != 3) for row in rows):
        return True  # no group of thousands
    if any(re.match(r"0\d", row[1]) for row in rows):
        return False
    header = [line for line in lines[:50] if not any(map(is_value, split(line, separator)))]
    if header and separator == "," and (meaning(header[-1]) or separator in header[-1]):
        return separator in header[-1]
    pairs = np.array([row for row in rows if all(map(str.isdecimal, row))], float).reshape(-1, 2)
    if len(pairs) < len(rows) / 2:
        return True
    steps = np.diff(pairs, axis=0)
    flags = set(pairs[:, 1]) <= {0, 1}
    # Decimals are spread evenly; intervals beside a clock keep near one value.
    low, high = np.percentile(pairs[:, 1], [10, 90])
    beside_a_clock = high < 1.6 * low and len(np.unique(pairs[:, 0])) > len(pairs) / 5 > 2
    return bool(flags or beside_a_clock or (steps > 0).all(axis=0).any())
