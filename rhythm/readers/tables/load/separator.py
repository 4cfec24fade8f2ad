"""What stands between the cells of a table."""

import re

import numpy as np

from rhythm.readers.headers import meaning
from rhythm.readers.tables.load.cells import holds_numbers, is_number, is_value, tidy
from rhythm.readers.tables.load.lines import BORDER, split, split_all

NO_SEPARATOR = BORDER
_SEPARATORS = ("\t", ";", "|", ",", " ", NO_SEPARATOR)  # of equally good ones, the first counts
_ENCLOSED = re.compile(r'\s*+("[^"]*+"|\[[^][]*+\])\s*+')
_MOST, _NEARLY_ALL = 0.7, 0.9  # of the lines
_LIST_EXCUSE = 0.9  # lists in even rows are fine, but a separator that needs none is better
_NEAR = 1.6  # the ninth decile of a heart's intervals over the first


def find_separator(body: list[str], lines: list[str]) -> str:
    """Choose the separator that best cuts a table's lines into values.

    `body` are lines of data, and `lines` the first of the file.
    """

    def quality(separator: str) -> float:
        if separator not in (" ", NO_SEPARATOR) and not any(separator in line for line in body):
            return -1
        rows = split_all(body, separator)
        if separator != NO_SEPARATOR and sum(len(row) > 1 for row in rows) < _MOST * len(rows):
            return -1
        cells = [cell for row in rows for cell in row if cell]
        # Words (labels, flags) are fine in a table; digits that make no value are not.
        broken = 1.0 * sum(not is_value(c) and len(re.findall(r"\d+", c)) > 1 for c in cells)
        if separator != NO_SEPARATOR and len({len(row) for row in rows}) == 1:
            broken -= _LIST_EXCUSE * sum(holds_numbers(c) and not is_value(c) for c in cells)
        return round(1 - broken / len(cells), 1) if any(map(is_value, cells)) else 0

    if sum(bool(_ENCLOSED.fullmatch(line)) for line in body) >= _NEARLY_ALL * len(body):
        return NO_SEPARATOR
    best = max(_SEPARATORS, key=quality)
    if best in ", " and all(is_number(tidy(line)) for line in body[:-3] or body):
        return best if _are_two_columns(body, lines, best) else NO_SEPARATOR
    return best


def _are_two_columns(body: list[str], lines: list[str], separator: str) -> bool:
    """Whether lines such as "12,850" are two numbers, or one with a mark in it."""
    rows = [row for row in split_all(body, separator) if len(row) > 1]
    if not rows or any(cell.isalpha() for cell in rows[0]):
        return False
    if max(map(len, rows)) > 2 or any("." in row[0] for row in rows):
        return True
    if any("." in row[1] and (len(row[0]) > 4 or row[1].index(".") != 3) for row in rows):
        return True  # no group of thousands
    if any(re.match(r"0\d", row[1]) for row in rows):
        return False
    header = [line for line in lines[:50] if not any(map(is_value, split(line, separator)))]
    if header and separator == "," and (meaning(header[-1][:200]) or separator in header[-1]):
        return separator in header[-1]
    pairs = np.array([row for row in rows if all(map(str.isdecimal, row))], float).reshape(-1, 2)
    if len(pairs) < len(rows) / 2:
        return True
    steps = np.diff(pairs, axis=0)
    flags = set(pairs[:, 1]) <= {0, 1}
    # Decimals are spread evenly; intervals beside a clock keep near one value.
    low, high = np.percentile(pairs[:, 1], [10, 90])
    beside_a_clock = high < _NEAR * low and len(np.unique(pairs[:, 0])) > len(pairs) / 5 > 2
    return bool(flags or beside_a_clock or (steps > 0).all(axis=0).any())
