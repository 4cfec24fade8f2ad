"""The quick way to the cells that are plain decimals, such as 12, -0.145 or 1.45e-01.

NumPy reads whole numbers three times as fast as fractions, so the marks are dropped and then made
up for. That rounds only once, and so gives what `float` gives, while both factors are exact.
"""

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray

_MOST_DIGITS = 18  # that always fit into 64 bits
_LARGEST_EXACT, _LARGEST_POWER = 2**53, 22
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_LARGEST_POWER + 1)])
_NO_DIGITS = bytes(range(256)).translate(None, b"0123456789\n")


def plain_decimals(text: bytes, ends: IntArray, mark: bytes) -> tuple[FloatArray, BoolArray]:
    """Each cell's number or NaN, and whether it has the mark. Line feeds at `ends` end them."""
    if b"e" not in text and b"E" not in text:
        values, places, marked = _without_marks(text, ends, mark)
    else:
        text = text.translate(bytes.maketrans(b"eE", b"\n\n"))
        piece_ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
        values, places, marked = _without_marks(text, piece_ends, mark)
        lasts = np.searchsorted(piece_ends, ends)
        firsts = np.r_[0, lasts[:-1] + 1]
        exponents = np.where(lasts > firsts, values[lasts], 0)
        odd = (lasts > firsts + 1) | (marked[lasts] & (lasts > firsts))
        odd |= ~(np.abs(exponents - places[firsts]) <= _LARGEST_POWER)
        places = np.where(odd, 0, places[firsts] - exponents).astype(np.intp)
        values, marked = np.where(odd, np.nan, values[firsts]), marked[firsts]
    values[(np.abs(values) >= _LARGEST_EXACT) & (places != 0)] = np.nan
    if places.min() < 0:
        values, places = values * _POWERS_OF_TEN[np.maximum(-places, 0)], np.maximum(places, 0)
    return values / _POWERS_OF_TEN.take(places, mode="clip"), marked


def _without_marks(
    text: bytes, ends: IntArray, mark: bytes
) -> tuple[FloatArray, IntArray, BoolArray]:
    """The whole numbers that the digits spell, their decimal places, and which had a mark."""
    codes, starts = np.frombuffer(text, np.uint8), np.concatenate([[0], ends[:-1] + 1])
    signs, points = codes.take(starts), np.flatnonzero(codes == ord(mark))
    if len(points) == len(ends) and ((starts <= points) & (points < ends)).all():
        marked, places = np.ones(len(ends), bool), ends - points - 1  # without a search
    else:
        marked, places = np.zeros(len(ends), bool), np.zeros(len(ends), np.intp)
        cells = np.searchsorted(ends, points)
        marked[cells], places[cells] = True, ends[cells] - points - 1
    unsigned = text.translate(None, _NO_DIGITS)
    digits = ends - starts - ((signs == ord("-")) | (signs == ord("+"))) - marked
    if len(unsigned) != digits.sum() + len(ends):  # some cells hold other characters too
        found = np.flatnonzero(np.frombuffer(unsigned, np.uint8) == ord("\n"))
        digits[np.diff(found, prepend=-1) - 1 != digits] = 0
    odd = (digits < 1) | (digits > _MOST_DIGITS)
    if odd.any():
        unsigned = b"0" + unsigned.replace(b"\n", b"\n0")[:-1]
    values = np.where(signs == ord("-"), -1.0, 1.0)
    values *= np.fromstring(unsigned, np.int64, sep="\n")
    values[odd] = np.nan
    return values, places, marked
