"""Cutting a score into bars and lines."""

from itertools import pairwise

import numpy as np

from rhythm.arrays import IntArray
from sonify.score import Score

BEATS_PER_LINE = 24


def line_starts(score: Score, beats_per_line: int = BEATS_PER_LINE) -> IntArray:
    """The first beat of each line, then the score's length. No bar is split."""
    edges = [*np.flatnonzero(score.metre.bar_starts).tolist(), len(score)]
    starts = [0]
    for start, stop in pairwise(edges):
        if stop - starts[-1] > beats_per_line and start > starts[-1]:
            starts.append(start)
    return np.array([*starts, len(score)])


def bars(score: Score, start: int, stop: int) -> list[range]:
    """The beats of each bar from `start` up to `stop`."""
    inner = np.flatnonzero(score.metre.bar_starts[start + 1 : stop]) + start + 1
    return [range(a, b) for a, b in pairwise([start, *inner.tolist(), stop])]
