"""The one parser: which lines of a table are its rows, and their cells into columns."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import IntArray
from rhythm.errors import ReadError
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.tables.load.cells import is_blank, is_comment
from rhythm.readers.tables.load.decimals import plain_decimals
from rhythm.readers.tables.load.filling import Filling
from rhythm.readers.tables.load.layout import Layout
from rhythm.readers.tables.load.lines import BORDER, bordered
from rhythm.readers.tables.load.store import Store

_MOST_UNNAMED_EXTRAS = 12  # more intervals than a packet holds
_LONGEST_FOOTER = 200  # rows; more of them are data with an unusual first cell
# A line that could be anything but a row begins like a comment, or has no number.
_UNUSUAL = r'(?![-",; \t]*+\d)(?:[ \t]*+[#%/]|(?![^\n]*?\b\d))'


class Rows:
    """Takes a table's chunks in turn. Blank lines, comments, headers and footers are no rows.

    A footer is what stands between the last row of data and the next header or the file's end.
    Here a line feed stands before each line, and a line's place counts from the first row's.
    """

    def __init__(self, layout: Layout, decimal: str | None, *, single: bool = False) -> None:
        self.count = 0
        self.columns: list[Filling] = []
        self.block_starts: list[int] = []  # the rows that follow a repeated header
        self.places = Store()  # of the rows; empty for as long as no line was left out
        self._layout, self._decimal, self._single = layout, decimal, single
        self._lines = 0  # taken so far
        self._held: list[tuple[str, IntArray]] = []  # perhaps a footer: lines and their places
        self._since_data = 0  # rows
        self._other_header = 0  # its line in the file
        header = f"[ \\t]*+{re.escape(layout.header)}|" if layout.header else ""
        self._unusual = re.compile(rf"\n(?={header}{_UNUSUAL})(.*)")

    def add(self, chunk: str) -> None:
        text, first = "\n" + chunk, self._lines
        pieces, left_out, start = [], [], 0
        for match in self._unusual.finditer(text) if self._may_be_unusual(text) else ():
            repeats = match[1].strip() == (self._layout.header or None)
            skipped = not repeats and (is_blank(match[1]) or is_comment(match[1]))
            if not (repeats or skipped or self._layout.is_other_header(match[1])):
                continue
            pieces.append(text[start : match.start()])
            left_out.append(self._lines + pieces[-1].count("\n") - first)
            self._lines, start = first + left_out[-1] + 1, match.end()
            if not skipped:
                self._take("".join(pieces), np.delete(np.arange(first, self._lines), left_out))
                pieces, left_out, first, self._held, self._since_data = [], [], self._lines, [], 0
                self._other_header = 0 if repeats else self._layout.first_line + self._lines
                self.block_starts += [self.count] * repeats
        self._lines += text.count("\n", start)
        places = np.delete(np.arange(first, self._lines), left_out)
        self._take("".join([*pieces, text[start:]]), places)

    def _may_be_unusual(self, text: str) -> bool:
        """False where each line begins with a number, which is seen faster than by a search."""
        codes = np.frombuffer(f"{text}\n00".encode(errors="replace"), np.uint8)
        digits, signs = codes - ord("0") <= 9, (codes == ord("-")) | (codes == ord('"'))
        wordy = (codes[:-2] == ord("\n")) & ~(digits[1:-1] | (signs[1:-1] & digits[2:]))
        return bool(wordy.any() or (self._layout.header and self._layout.header in text))

    def _take(self, text: str, places: IntArray) -> None:
        """The last lines are held back until data follows them."""
        end, count = len(text), len(places)
        while count and not self._layout.may_end_data(text[text.rindex("\n", 0, end) + 1 : end]):
            end, count = text.rindex("\n", 0, end), count - 1
        self._since_data = len(places) - count + (0 if count else self._since_data)
        if self._since_data > _LONGEST_FOOTER:
            end, count = len(text), len(places)
        if count:
            for held in (*self._held, (text[:end], places[:count])):
                self._write(*held)
            self._held = []
        if count < len(places):
            self._held.append((text[end:], places[count:]))

    def _write(self, text: str, places: IntArray) -> None:
        if self._other_header:
            raise ReadError(
                f"Line {self._other_header} starts another table, with other columns than "
                "the first. Put each table in a file of its own."
            )
        self._fill(bordered(text[1:], self._layout.separator) + "\n")
        if places[-1] != self.count + len(places) - 1:
            while (known := len(self.places)) < self.count:
                self.places.extend(np.arange(known, min(self.count, known + 2**16), dtype=float))
            self.places.extend(places.astype(float))
        self.count += len(places)
        check_limit(self.count, MAX_SAMPLES, "rows or more")

    def _fill(self, lines: str) -> None:
        """Cells that the quick way leaves go to their column as text."""
        lines = lines.replace(BORDER + " ", BORDER) if " " in lines else lines
        data = lines.encode(errors="replace")
        codes, flat = np.frombuffer(data, np.uint8), data.replace(BORDER.encode(), b"\n")
        ends = np.flatnonzero(np.frombuffer(flat, np.uint8) == ord("\n"))
        mark = "," if any(column.mark == "," for column in self.columns) else "."
        values, marked = plain_decimals(flat, ends, mark.encode())
        texts = cache(lambda: flat.decode().split("\n"))
        names = self._layout.names
        for at, (rows, cells) in zip(
            range(len(names) + _MOST_UNNAMED_EXTRAS), _filled_cells(codes, ends), strict=False
        ):
            if at == len(self.columns):
                name, alone = names[at] if at < len(names) else "", len(names) == 1
                self.columns.append(Filling(name, self._decimal, alone=alone, single=self._single))
            column, own = self.columns[at], values[cells]
            if column.kind != "numbers" or column.mark != mark:
                own[marked[cells] if column.kind == "numbers" else ...] = np.nan
            left = cells[np.isnan(own)].tolist()
            column.add(self.count + rows, own, list(map(texts().__getitem__, left)) if left else [])


def _filled_cells(codes: NDArray[np.uint8], ends: IntArray) -> Iterator[tuple[IntArray, IntArray]]:
    """For each column, the rows in which it is not empty, and those cells' places in `ends`."""
    lasts, filled = np.flatnonzero(codes.take(ends) == ord("\n")), np.diff(ends, prepend=-1) > 1
    rows, cells = np.arange(len(lasts)), np.concatenate([[0], lasts[:-1] + 1])
    while True:
        yield (rows, cells) if filled.all() else (rows[own := filled[cells]], cells[own])
        if not (longer := cells < lasts).any():
            return
        rows, cells, lasts = rows[longer], cells[longer] + 1, lasts[longer]
