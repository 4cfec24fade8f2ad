"""Frequency f and stability s of every class."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.patterns.classes import (
    MIN_PULSES,
    PAPER_PULSES,
    PatternClass,
    class_table,
    pattern_classes,
)
from rhythm.patterns.symbols import INVALID, Symbols, symbols
from rhythm.recording import Recording


@dataclass(frozen=True, eq=False)
class PatternStatistics:
    """Counts by class, on the last axis in the order of `classes`.

    `counts` is the paper's F, `windows` its N (for each class's length), and `runs` the number
    of stretches in which the window only rotates.
    """

    classes: tuple[PatternClass, ...]
    counts: IntArray
    runs: IntArray
    windows: IntArray

    @property
    def f(self) -> FloatArray:
        """Frequency relative to coin flips; 0 where there is no window."""
        f_max = np.array([pattern.f_max for pattern in self.classes])
        return np.asarray(self.counts * f_max / np.maximum(self.windows, 1))

    @property
    def s(self) -> FloatArray:
        """Mean number of steps for which a run goes on; 0 for a class that never occurs."""
        return np.asarray((self.counts - self.runs) / np.maximum(self.runs, 1))


def pattern_statistics(
    recording: Recording, *, max_pulses: int = PAPER_PULSES
) -> PatternStatistics:
    """Measure each class's frequency f (1 for coin flips) and stability s (in beats).

    Inferred, as the paper does not say: N counts all-0 and all-1 windows too, and a run goes on
    only while the next window is a rotation of this one, not of its complement. The only departure
    is that the paper counts hour by hour, as `predominance` does.

    >>> found = pattern_statistics(Recording.from_intervals([800, 850, 800, 750] * 5))
    >>> found.classes[2].word, float(found.f[2]), float(found.s[2])
    ('0011', 4.0, 15.0)
    """
    return count_patterns(symbols(recording), max_pulses)


def count_patterns(series: Symbols, max_pulses: int = PAPER_PULSES) -> PatternStatistics:
    """Statistics of a symbol series, or of each row of a two-dimensional stack of them."""
    classes = pattern_classes(max_pulses)
    rows = np.atleast_2d(series)
    counts, runs, windows = np.zeros((3, len(rows), len(classes) + 1), np.int64)
    # One histogram of the longest words holds every shorter word and every continued run.
    histogram = _word_histogram(rows, max_pulses + 1)
    for pulses in range(max_pulses, MIN_PULSES - 1, -1):
        longer = histogram[:, 2 ** (pulses + 1) : 2 ** (pulses + 2)]
        histogram[:, 2**pulses : 2 ** (pulses + 1)] += (
            longer[:, : 2**pulses] + longer[:, 2**pulses :]
        )
        words = histogram[:, 2**pulses : 2 ** (pulses + 1)]
        order, edges, numbers, rotated = _grouping(pulses)
        counts[:, numbers] = np.add.reduceat(words[:, order], edges, axis=1)
        runs[:, numbers] = np.add.reduceat((words - longer[:, rotated])[:, order], edges, axis=1)
        windows[:, numbers] = words.sum(axis=1, keepdims=True)
    shape = (*series.shape[:-1], len(classes))
    return PatternStatistics(classes, *(a[:, 1:].reshape(shape) for a in (counts, runs, windows)))


def _history(rows: Symbols, longest: int) -> IntArray:
    """At each place, the valid symbols that end there (up to `longest`) behind a leading 1."""
    start = np.full((len(rows), longest), INVALID, np.uint8)
    padded = np.concatenate([start, rows], axis=1)
    words, breaks = (padded == 1).astype(np.uint16), (padded == INVALID).astype(np.uint16)
    for doubling in range((longest - 1).bit_length()):
        back = 2**doubling
        for packed in (words, breaks):
            packed[:, back:] |= packed[:, :-back] << back
    breaks = breaks[:, longest:] | (1 << longest)
    lead = breaks & -breaks  # its lowest bit is the latest invalid symbol
    return np.asarray(lead | (words[:, longest:] & (lead - 1)))


def _word_histogram(rows: Symbols, longest: int) -> IntArray:
    size = 2 ** (longest + 1)
    places = _history(rows, longest) + size * np.arange(len(rows))[:, np.newaxis]
    return np.bincount(places.ravel(), minlength=size * len(rows)).reshape(len(rows), size)


@cache
def _grouping(pulses: int) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """Words sorted by class, where each class starts, its number, and for each word the
    one-longer word in which it continues a run."""
    table = class_table(pulses)
    order = np.argsort(table, kind="stable")
    numbers, edges = np.unique(table[order], return_index=True)
    words = np.arange(2**pulses)
    return order, edges, numbers, words | (words & 1) << pulses
