"""Cells that differ only in their digits, such as -0.145 and -1.020, are read together.

A column of millions has a handful of such shapes. A pattern is matched once against each, and
NumPy reads the digits that it points to.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import IntArray
from rhythm.readers.tables.load.cells import tidy

Cells = NDArray[np.bytes_]  # in UTF-8, padded to a multiple of `WORD_BYTES`
MOST_DIGITS = 19  # that always fit into 64 bits
WORD_BYTES = 8
_FIRST_BYTES = np.array([256**count - 1 for count in range(WORD_BYTES + 1)], np.uint64)  # masks


@dataclass(frozen=True)
class Shape:
    """The cells of a column that differ only in their digits."""

    text: str  # tidy, and with 0 for each digit
    rows: IntArray  # the cells that have it
    digits: NDArray[np.uint8]  # a row for each of them, with 0 for any other character
    places: IntArray  # where in such a row each digit of the text stands

    def whole(self, span: tuple[int, int]) -> NDArray[np.uint64]:
        """The number that each cell's first `MOST_DIGITS` spell in a span of the text, or 0."""
        start, stop = (self.text.count("0", 0, max(0, end)) for end in span)
        places = self.places[start:stop][:MOST_DIGITS]
        number = np.zeros(len(self.rows), np.min_scalar_type(10 ** len(places) - 1))
        for place in places:
            number *= 10
            number += self.digits[:, place]
        return number.astype(np.uint64, copy=False)


def shapes_of(cells: Cells) -> Iterator[Shape]:
    """Group cells by their shape, in order of first appearance."""
    codes = cells.view(np.uint8).reshape(len(cells), cells.itemsize)
    digits = codes - ord("0")
    digits *= digits < 10
    shapes = codes - digits
    words = shapes.view(np.uint64).T.copy()  # to compare eight characters at a time
    left = np.ones(len(cells), bool)
    while left.any():
        first = left.argmax()
        alike = (words == words[:, first, None]).all(axis=0)
        left &= ~alike
        text, rows = tidy(shapes[first].tobytes().decode(errors="replace")), np.flatnonzero(alike)
        yield Shape(text, rows, digits.take(rows, 0), np.flatnonzero(shapes[first] == ord("0")))


def texts_of(cells: Cells) -> list[str]:
    """Decode cells into tidy texts."""
    return [tidy(cell.decode(errors="replace")) for cell in cells.tolist()]


def cells_of(written: list[bytes], longest: int) -> Cells:
    """Pack texts into an array of cells, in whole words just wide enough for `longest` bytes."""
    words = min(longest, max(map(len, written), default=0)) // WORD_BYTES + 1
    return np.array(written, f"S{words * WORD_BYTES}")


def cut(data: bytes, starts: IntArray, lengths: IntArray) -> Cells:
    """Cut cells out of `data` by their starts and lengths.

    After the last cell, the data must go on for the longest cell's length and one more word.
    """
    size = math.ceil(lengths.max() / WORD_BYTES) * WORD_BYTES
    cells: Cells = np.ndarray(len(data) - size, f"S{size}", data, strides=(1,))[starts]
    words = cells.view("<u8").reshape(len(cells), -1)
    for at in range(lengths.min() // WORD_BYTES, words.shape[1]):
        words[:, at] &= _FIRST_BYTES.take(lengths - at * WORD_BYTES, mode="clip")
    return cells
