"""Exports whose rows hold a time and a value."""

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.tables.load.cells import numbers, tidy


def pairs_in(text: str, separator: str) -> FloatArray:
    """The first two columns below the header, in double precision. NaN is no number."""
    rows = [line.split(separator) for line in text.strip().split("\n")[1:] if separator in line]
    cells = [tidy(cell).replace(",", ".") for row in rows for cell in row[:2]]
    return np.reshape(numbers(cells, "."), (-1, 2)).T
