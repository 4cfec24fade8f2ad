"""Where a text table's data starts, what separates its cells, and what its columns are called."""

import csv
import re
from dataclasses import dataclass

import numpy as np

from rhythm.errors import ReadError
from rhythm.readers.tables.cells import is_comment, is_missing, is_number, is_value, tidy
from rhythm.readers.tables.headers import meaning

NO_SEPARATOR = "\x1f"
_SEPARATORS = ("\t", ";", "|", ",", " ", NO_SEPARATOR)
_UNIT = re.compile(r"[\[(']*(?:m?s|m?sec|seconds|bpm|[mµμu]?v|hz|1/min|-|)[\])']*", re.IGNORECASE)
_PROBE_LINES = 400


@dataclass(frozen=True)
class Layout:
    """`first_row` counts lines from 0; `names` has "" for a column without a header."""

    separator: str
    first_row: int
    names: list[str]
    preamble: str
    sample: list[list[str]]


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        cells = re.sub(r"(?<=\d[-/]\d\d) (?=\d\d?:)", "T", line).split()
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [tidy(cell) for cell in cells]


def find_layout(lines: list[str], separator: str | None = None) -> Layout:
    filled = [
        (row, line)
        for row, line in enumerate(lines)
        if line.strip(' \t,;|"\x1a\0') and not is_comment(line)
    ][:_PROBE_LINES]
    numeric = [line for _, line in filled if _mostly_digits(line)] or [line for _, line in filled]
    body = numeric[len(numeric) // 3 :]
    separator = separator or _find_separator(body, [line for _, line in filled])
    rows = [split(line, separator) for line in body]
    width = max(map(len, rows), default=0)
    dense = [
        column
        for column in range(width)
        if sum(column < len(row) and is_value(row[column]) for row in rows) > 0.6 * len(rows)
    ]
    is_data = [_is_data(split(line, separator), dense) for _, line in filled]
    starts = (i for i, data in enumerate(is_data) if data and all(is_data[i + 1 : i + 2]))
    if (start := next(starts, None)) is None:
        shown = f" (line {filled[0][0] + 1} reads {filled[0][1].strip()[:40]!r})" if filled else ""
        raise ReadError(
            f"It holds no column of numbers{shown}. Heartdrum needs beat-to-beat (RR) "
            "intervals, beat times or an ECG, one value on each line."
        )
    before = [split(line, separator) for _, line in filled[max(0, start - 2) : start]]
    if len(before) == 2 and _is_spoilt_first_row(before[0], before[1], dense):
        start -= 1
    first_row = filled[start][0]
    sample = [split(line, separator) for line in lines[first_row : first_row + 2000]]
    width = max(width, *(len(row) for row in sample[: max(1, len(sample) // 2)]))
    above = [line for line in lines[:first_row] if line.strip(' \t,;|"-=')]
    names = _names(above, separator, width, dense[-1] + 1)
    return Layout(separator, first_row, names, "\n".join(above), sample)


def _mostly_digits(line: str) -> bool:
    return sum(map(str.isdigit, line)) > sum(map(str.isalpha, line)) / 2


def _is_data(cells: list[str], dense: list[int]) -> bool:
    present = [cells[c] for c in dense if c < len(cells) and not is_missing(cells[c])]
    return bool(present) and all(map(is_value, present))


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
        rows = [split(line, separator) for line in body]
        if separator != NO_SEPARATOR and sum(len(row) > 1 for row in rows) < 0.7 * len(rows):
            return -1
        cells = [cell for row in rows for cell in row if cell]
        # Words (labels, flags) are fine in a table; digits that make no value are not.
        broken = sum(not is_value(cell) and len(re.findall(r"\d+", cell)) > 1 for cell in cells)
        return round(1 - broken / len(cells), 1) if any(map(is_value, cells)) else 0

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
    if any(re.match(r"0\d", row[1]) for row in rows):
        return False
    header = [line for line in lines[:50] if not any(map(is_value, split(line, separator)))]
    if header and separator == ",":
        return len(split(header[-1], separator)) > 1
    pairs = np.array([row for row in rows if all(map(str.isdecimal, row))], float).reshape(-1, 2)
    if len(pairs) < len(rows) / 2:
        return True
    steps = np.diff(pairs, axis=0)
    flags = set(pairs[:, 1]) <= {0, 1}
    return bool(flags or (steps[:, 0] > 0).all() or (steps[:, 1] > 0).all())


def _names(above: list[str], separator: str, width: int, needed: int) -> list[str]:
    def cells(line: str) -> list[str]:
        line = line.lstrip("#%/ ")
        if separator == " ":
            line = re.sub(r"\s+(?=[\[(])", "", line)
        return [tidy(cell) + "]" * ("[" in tidy(cell)) for cell in split(line, separator)]

    names = cells(above[-1]) if above else []
    if len(above) > 1 and all(_UNIT.fullmatch(name) for name in names):
        titles = cells(above[-2])
        if len(titles) == len(names):
            names = [f"{title} {unit}".strip() for title, unit in zip(titles, names, strict=True)]
    if len(names) < needed or (separator == " " and len(names) > width):
        names = []
    return names + [""] * (width - len(names))
