"""Transinformation with one signal taken from other times."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.chance.comparison import FEWEST_SURROGATES, Comparison, one_sided
from rhythm.series import Series
from rhythm.slow.transinformation import Transinformation, scaled

_TIMES = FEWEST_SURROGATES + 1
_POINTS_PER_TIME = 15


def information_test(first: Series, second: Series, found: Transinformation) -> Comparison | None:
    """Test the mean of `found` against that with `second` from 19 other times.

    Each mean is over the same 300 evenly spread moments, as all would take 20 times as long.
    None if one of the means has no moment with a neighbour.
    """
    span = found.delay * (found.dimension - 1) + 1
    step = len(found.bits) // _TIMES
    count = step * _TIMES
    offsets = np.unique(np.arange(_POINTS_PER_TIME) * step // _POINTS_PER_TIME)
    asked = (np.arange(_TIMES)[:, np.newaxis] * step + offsets).ravel()
    apart = np.abs(asked[:, np.newaxis] - np.arange(count))
    distant = np.minimum(apart, count - apart) > span
    tables = []
    for series in (first, second):
        usable = np.asarray(sliding_window_view(series.known, span).all(axis=1))[:count]
        pairs = distant & usable & usable[asked, np.newaxis]
        tables.append(np.array([pairs, pairs & _near(scaled(series.values), asked, count, found)]))
    (pairs_1, near_1), means = tables[0], []
    for turn in range(_TIMES):
        pairs_2, near_2 = np.roll(tables[1], (turn * len(offsets), turn * step), axis=(1, 2))
        both, others, one, two = (
            np.bitwise_count(np.packbits(a & b, axis=1)).sum(axis=1, dtype=float)
            for a, b in ((near_1, near_2), (pairs_1, pairs_2), (near_1, pairs_2), (near_2, pairs_1))
        )
        if not (met := both > 0).any():
            return None
        means.append(np.log2((both * others)[met] / (one * two)[met]).mean())
    return one_sided(np.array(means))


def _near(values: FloatArray, asked: IntArray, count: int, found: Transinformation) -> BoolArray:
    near, single = np.ones((len(asked), count), bool), values.astype(np.float32)
    for offset in range(0, found.delay * found.dimension, found.delay):
        moved = single[offset : offset + count]
        near &= np.abs(moved[asked, np.newaxis] - moved) <= found.radius
    return near
