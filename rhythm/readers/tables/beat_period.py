"""Whether samples hold a beat that repeats, found without knowing their rate."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import FloatArray, IntArray

_BLOCKS = (1, 2, 4, 8, 16, 32, 64)
_EXCERPT = 2000
_SHORTEST, _LONGEST = 11, 130  # blocks from beat to beat
_FEWEST_BEATS = 5
# The steepest step as a multiple of the mean one, which for a sine is 1.57.
_UPSTROKE, _SPIKE = 2.3, 4.5


def rows_per_beat(values: FloatArray) -> float | None:
    """The rows from one steep stroke to the next, if the strokes recur and look alike."""
    for block in _BLOCKS:
        count = min(len(values) // block, _EXCERPT)
        if count < _SHORTEST * _FEWEST_BEATS:
            break
        start = (len(values) - count * block) // 2
        wave = values[start : start + count * block].reshape(count, block).mean(axis=1)
        if period := _period(wave):
            return period * block
    return None


def _period(wave: FloatArray) -> float | None:
    slope = np.diff(wave)
    down, up = np.percentile(slope, [0.7, 99.3])
    lopsided = max(up, -down) > 1.3 * min(up, -down)
    slope = slope if up >= -down else -slope
    steepest = np.maximum.reduce([*sliding_window_view(np.pad(slope, 7), len(slope))])
    strokes = np.flatnonzero((slope == steepest) & (slope > 0.6 * max(up, -down)))
    strokes = strokes[np.diff(strokes, prepend=-_SHORTEST) > 7]
    if len(strokes) < _FEWEST_BEATS:
        return None
    spacing = np.diff(strokes)
    period = float(np.median(spacing))
    if not (_SHORTEST <= period <= _LONGEST and len(strokes) * period > 0.6 * len(wave)):
        return None
    near = np.abs(spacing / period - 1) < 0.25
    # A heart in fibrillation keeps no pace, but it still never beats twice at once.
    rests = len(strokes) >= 10 and spacing.min() > 0.4 * period and spacing.max() < 2.2 * period
    if not (near.mean() >= 0.7 or rests):
        return None
    steepness = np.median(slope[strokes]) / np.abs(slope).mean()
    likeness = _likeness(slope, strokes, period)
    spike = steepness > _SPIKE and likeness > 0.8
    # Slow breathing makes waves among intervals too, but rounder and less alike than a pulse's.
    upstroke = steepness > _UPSTROKE and likeness > 0.93 and lopsided
    found = (spike or upstroke) and near.any() and _has_body(wave, strokes, period)
    return float(spacing[near].mean()) if found else None


def _around(wave: FloatArray, strokes: IntArray, offsets: IntArray) -> FloatArray:
    return wave[np.clip(strokes[:, np.newaxis] + offsets, 0, len(wave) - 1)]


def _likeness(slope: FloatArray, strokes: IntArray, period: float) -> float:
    shapes = _around(slope, strokes, np.arange(-round(0.3 * period), round(0.4 * period)))
    usual = np.median(shapes, axis=0)
    sizes = np.linalg.norm(shapes, axis=1) * np.linalg.norm(usual) + 1e-300
    return float(np.median(shapes @ usual / sizes))


def _has_body(wave: FloatArray, strokes: IntArray, period: float) -> bool:
    """Whether the rows away from the stroke repeat too, as a T wave does.

    Among intervals, premature or missed beats are strokes with nothing around them.
    """
    offsets = np.arange(-round(0.3 * period), round(0.55 * period))
    shapes = _around(wave, strokes, offsets[np.abs(offsets) > 2])
    shapes = shapes - shapes.mean(axis=1, keepdims=True)
    shared = np.mean(shapes.mean(axis=0) ** 2) / (np.mean(shapes**2) + 1e-300)
    return bool(shared > 0.25 + 1 / len(strokes))
