"""Whether samples hold a beat that repeats, found without knowing their rate.

A *stroke* is the steepest step within some reach: a QRS complex, or the rise of a pulse wave.
`benchmarks.reading` measures how often intervals pass for samples, and the reverse.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import FloatArray, IntArray

# Rows averaged into one, and the reach in such blocks: one of them suits a beat of any length.
_SCALES = ((1, 8), (1, 12), *((2**power, reach) for power in range(7) for reach in (18, 27)))
_EXCERPT_BLOCKS = 1500
_FEWEST_ROWS = 240  # in fewer, a heart that breathes deeply can repeat one shape too
_FEWEST_BEATS = 6
_SHORTEST_BEAT = 11  # blocks; shorter ones are too like the waves of breathing to be sure of
_HINT_REACHES, _SHORTEST_HINT = (5, 9, 14), 8
_STEADY, _STEADY_SHARE = 0.25, 0.6  # so many spacings lie so near the usual one
_BEFORE, _AFTER = 0.3, 0.55  # the shares of a beat around its stroke that are compared
_STROKE_ROWS = 2  # to either side
_STROKE_LEAD = 1.25  # over the steepest step of the rest of the beat
_JUMP_NEIGHBOUR = 0.25
_FEWEST_LEVELS = 16  # a rhythm that someone typed has fewer
# A stroke as a multiple of the median step, which for a sine is 1.4.
# A sleeper's pulse can leap as steeply a dozen times, so few complexes must be steeper.
_QRS_STEEPNESS, _STEEPNESS_BY_CHANCE, _PULSE_STEEPNESS = 4.0, 140, 2.5
_QRS_RETURN = 0.5  # of its stroke, at once. The swings of a sleeper's pulse return slowly
# The share of their variance that the beats have in common. Few beats must have more.
_BODY_LIKENESS, _LIKENESS_BY_CHANCE = 0.2, 4.0
_PULSE_LIKENESS, _UNLIKE_BREATHS = 0.8, 0.9  # the second where a beat is as short as a deep breath
_LONGEST_BREATH = 16  # rows


def rows_per_beat(values: FloatArray) -> float | None:
    """The rows from one stroke to the next, if the strokes recur and their beats look alike."""
    if not _has_strokes(values):
        return None
    for block, reach in _SCALES:
        count = min(len(values) // block, _EXCERPT_BLOCKS)
        if count <= reach * _FEWEST_BEATS:
            continue
        start = (len(values) - count * block) // 2
        wave = values[start : start + count * block].reshape(count, block).mean(axis=1)
        likeness = _PULSE_LIKENESS if reach > _LONGEST_BREATH else _UNLIKE_BREATHS
        if period := _period(wave, reach, _SHORTEST_BEAT, likeness):
            return period * block
    return None


def hints_at_beats(values: FloatArray) -> bool:
    """Whether a shape repeats, if too briefly or too loosely for `rows_per_beat`."""
    return _has_strokes(values) and any(
        _period(values, reach, _SHORTEST_HINT, _PULSE_LIKENESS) for reach in _HINT_REACHES
    )


def _has_strokes(values: FloatArray) -> bool:
    """Levels and counters change in one row. A stroke takes several, or comes back."""
    if len(values) < _FEWEST_ROWS or len(np.unique(values)) < _FEWEST_LEVELS:
        return False
    steps = np.abs(np.diff(values))
    steepest = np.flatnonzero(steps >= np.percentile(steps, 99.5))
    offsets = np.r_[-_STROKE_ROWS:0, 1 : _STROKE_ROWS + 1]
    beside = _around(steps, steepest, offsets).max(axis=1)
    return bool(np.median(beside) > _JUMP_NEIGHBOUR * np.median(steps[steepest]))


def _period(wave: FloatArray, reach: int, shortest: int, pulse_likeness: float) -> float | None:
    slope = np.diff(wave)
    steps = np.abs(slope)
    strokes = np.flatnonzero(steps == sliding_window_view(np.pad(steps, reach), len(steps)).max(0))
    strokes = strokes[np.diff(strokes, prepend=-np.inf) > reach]
    if len(strokes) < _FEWEST_BEATS:
        return None
    spacing = np.diff(strokes)
    period = float(np.median(spacing))
    steady = np.abs(spacing / period - 1) < _STEADY
    stroke, usual = np.median(steps[strokes]), np.median(steps)
    if period < shortest or steady.mean() < _STEADY_SHARE:
        return None
    beat = np.arange(-round(_BEFORE * period), round(_AFTER * period))
    body = beat[np.abs(beat) > (_STROKE_ROWS if period >= _SHORTEST_BEAT else 1)]
    # Among intervals, early or misplaced beats are strokes with nothing around them, no T wave.
    if _likeness(wave, strokes, body) < _BODY_LIKENESS + _LIKENESS_BY_CHANCE / len(strokes):
        return None
    if stroke < _STROKE_LEAD * np.median(_around(steps, strokes, body).max(axis=1)):
        return None
    near = _around(slope, strokes, np.arange(-_STROKE_ROWS, _STROKE_ROWS + 1))
    returns = np.median(np.minimum(near.max(axis=1), -near.min(axis=1))) > _QRS_RETURN * stroke
    is_ecg = stroke > (_QRS_STEEPNESS + _STEEPNESS_BY_CHANCE / len(strokes)) * usual and returns
    is_pulse = (
        stroke > _PULSE_STEEPNESS * usual and _likeness(slope, strokes, beat) > pulse_likeness
    )
    return float(spacing[steady].mean()) if is_ecg or is_pulse else None


def _around(wave: FloatArray, rows: IntArray, offsets: IntArray) -> FloatArray:
    return wave[np.clip(rows[:, np.newaxis] + offsets, 0, len(wave) - 1)]


def _likeness(wave: FloatArray, strokes: IntArray, offsets: IntArray) -> float:
    shapes = _around(wave, strokes, offsets)
    # A drift is the same around every stroke, and no shape.
    tilt = offsets - offsets.mean()
    shapes = (
        shapes - shapes.mean(axis=1, keepdims=True) - np.outer(shapes @ tilt / (tilt @ tilt), tilt)
    )
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True) + np.finfo(float).tiny
    return float(np.sum(shapes.mean(axis=0) ** 2))
