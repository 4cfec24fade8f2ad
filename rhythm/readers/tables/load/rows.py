"""Which lines of a table are its rows, and their cells by column."""

import re
from collections.abc import Iterator

import numpy as np

from rhythm.arrays import IntArray
from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import is_blank, is_comment, normalised
from rhythm.readers.tables.load.layout import Layout
from rhythm.readers.tables.load.lines import BORDER, bordered, chunks
from rhythm.readers.tables.load.shapes import WORD_BYTES, Cells, cut

_LONGEST_FOOTER = 200  # rows; more of them are data with an unusual first cell
_MOST_HELD = 2**22  # characters; a sheet's million empty rows fit under a footer
_MOST_CELL_BYTES = 2**19  # at once; each cell takes as many as the longest
_LEADING = b'-",; \t'  # what may stand before a row's first digit
# A line that could be anything but a row begins like a comment, or has no number.
_UNUSUAL = rf"(?![{_LEADING.decode()}]*+\d)(?:[ \t]*+[#%/]|(?=.)(?!.*?\b\d))"


def stretches(source: Source, layout: Layout) -> Iterator[tuple[str, str]]:
    """The text in pieces, each with the header that ends it, or "". A line feed begins each line.

    Blank lines, comments, headers and footers are left empty, so that lines can still be counted.
    A footer is what stands between the last row of data and the next header or the file's end.
    """
    repeated = f"[ \\t]*+{re.escape(layout.header)}|" if layout.header else ""
    unusual = re.compile(rf"\n(?={repeated}{_UNUSUAL})(.*)")
    numeric_header = _is_numeric("\n" + layout.header)
    held = ""  # perhaps a footer, until data follows
    for text in chunks(source, layout.first_line, len(layout.names)):
        pieces, start = [held], 0
        for match in unusual.finditer(text) if numeric_header or not _is_numeric(text) else ():
            line = match[1].strip()
            repeats = bool(line) and line == layout.header
            skipped = not repeats and (is_blank(line) or is_comment(match[1]))
            if repeats or skipped or layout.is_other_header(match[1]):
                pieces.append(text[start : match.start(1)])
                start = match.end()
                if not skipped:
                    yield _without_footer("".join(pieces), layout), line
                    pieces = []
        text, held, _ = _split_footer("".join([*pieces, text[start:]]), layout)
        yield text, ""
    yield _without_footer(held, layout), ""


def _is_numeric(text: str) -> bool:
    """Whether each line begins with a number or NaN, which is seen faster than by a search."""
    data = f"{text}\n".encode(errors="replace").translate(None, _LEADING)
    if b"a" in data:
        data = data.replace(b"NaN", b"0").replace(b"nan\n", b"0\n")
    codes = np.frombuffer(data, np.uint8)
    return not np.any((codes[:-1] == ord("\n")) & (codes[1:] - ord("0") > 9))


def _split_footer(text: str, layout: Layout) -> tuple[str, str, bool]:
    """What is surely data, the last rows that may not be, and whether those are few enough."""
    data, rows = text, 0
    while rows <= _LONGEST_FOOTER and len(text) - len(data) < _MOST_HELD:
        above, _, last = data.rstrip("\n").rpartition("\n")
        if not last or layout.may_end_data(last):
            return data, text[len(data) :], True
        data, rows = above, rows + 1
    return (data, text[len(data) :], False) if rows > _LONGEST_FOOTER else (text, "", False)


def _without_footer(text: str, layout: Layout) -> str:
    data, rest, is_footer = _split_footer(text, layout)
    return data + "\n" * rest.count("\n") if is_footer else text


class Grid:
    """The cells of one of the `stretches`. Its rows are the lines that are not empty."""

    def __init__(self, text: str, separator: str) -> None:
        self._data = normalised(bordered(text, separator)).encode(errors="replace") + b"\n"
        codes = np.frombuffer(self._data, np.uint8)
        self._edges = np.flatnonzero((codes == ord("\n")) | (codes == ord(BORDER)))
        self._lengths = np.diff(self._edges) - 1  # of the cell after each edge
        self._data += bytes(WORD_BYTES + self._lengths.max(initial=0))
        firsts = np.flatnonzero(codes.take(self._edges) == ord("\n"))
        written = np.diff(self._edges.take(firsts)) > 1
        empty = np.flatnonzero(~written)
        self.skipped = empty - np.arange(len(empty))  # for each empty line, the rows above it
        self._firsts, self.widths = firsts[:-1][written], np.diff(firsts)[written]

    def column(self, index: int) -> Iterator[tuple[IntArray, Cells]]:
        """Yield one column's filled cells in batches, each with their rows."""
        places = self._firsts + index
        lengths = self._lengths.take(places, mode="clip")
        filled = (self.widths > index) & (lengths > 0)
        rows, places, lengths = np.flatnonzero(filled), places[filled], lengths[filled]
        step = max(1, _MOST_CELL_BYTES // lengths.max(initial=1))
        for own in (slice(first, first + step) for first in range(0, len(rows), step)):
            starts = self._edges.take(places[own]) + 1
            yield rows[own], cut(self._data, starts, lengths[own])
