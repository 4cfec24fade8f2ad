"""How a clock agrees with a column of intervals."""

from typing import NamedTuple

import numpy as np

from rhythm.arrays import FloatArray

_MOST_COMPARED_ROWS = 10_000
_BELOW_GAPS = 35  # a percentile of steps; gaps only lengthen them
# A step this near its interval has no gap in it. An exact clock needs enough of those.
_TOUCHING, _TOUCHING_SHARE, _FEWEST_TOUCHING = 0.1, 0.4, 5
_EXACT_MISFIT = 0.4  # of the intervals' own spread
_WILDEST = 1e4  # times the usual interval; one beyond it would swallow the others in a sum
_LAG_BEATS = 15  # over which lateness and rounding even out
_GAP_BEATS, _GAP_MISFITS = 2.5, 5  # a step that is off by more than both is a gap
_FEWEST_SLOPE_STEPS, _SLOPE_STAMPS = 5, 80
_ROUGH_BEATS = 3  # the error of a few stamps, for each of their steps


class Agreement(NamedTuple):
    """How a clock agrees with a column of intervals.

    `ratio` is how far the clock runs for each unit of interval, gaps aside, or 0 if it stands.
    `error` is its relative standard error. An `exact` clock steps by the very intervals.
    """

    ratio: float = 0.0
    error: float = 0.0
    exact: bool = False


def agreement(intervals: FloatArray, stamps: FloatArray) -> Agreement:
    """Measure how a clock's stamps agree with a column of intervals. Both may be in any unit."""
    intervals, stamps = intervals[:_MOST_COMPARED_ROWS], stamps[:_MOST_COMPARED_ROWS]
    if len(intervals) < 3 or not 0 < (beat := float(np.median(intervals))) < np.inf:
        return Agreement()
    intervals = intervals.clip(beat / _WILDEST, beat * _WILDEST)
    steps = np.diff(stamps)
    for own in (intervals[1:], intervals[:-1]):  # a stamp marks the interval's end, or its start
        if ratio := _exact_ratio(own, steps):
            return Agreement(ratio, exact=True)
    # A stamp that rows share, such as one in whole minutes, is true only where it changes.
    rows = np.flatnonzero(steps > 0) + 1
    if len(rows) < 2:
        return Agreement()
    return _by_slope(np.cumsum(intervals)[rows], stamps[rows] - stamps[0], beat)


def _exact_ratio(intervals: FloatArray, steps: FloatArray) -> float | None:
    if (rough := float(np.percentile(steps / intervals, _BELOW_GAPS))) <= 0:
        return None
    touching = np.abs(steps / (rough * intervals) - 1) < _TOUCHING
    if touching.mean() < _TOUCHING_SHARE or touching.sum() < _FEWEST_TOUCHING:
        return None
    intervals, steps = intervals[touching], steps[touching]
    ratio = float(steps.sum() / intervals.sum())
    misfit = np.abs(steps / ratio - intervals).mean()
    return ratio if misfit < _EXACT_MISFIT * np.abs(intervals - intervals.mean()).mean() else None


def _by_slope(elapsed: FloatArray, stamps: FloatArray, beat: float) -> Agreement:
    """Late or rounded stamps still rise with the sum of the intervals, between the gaps."""
    beats_a_stamp = float(np.median(np.diff(elapsed)) / beat)
    lag = max(1, min(round(_LAG_BEATS / max(beats_a_stamp, 1)), len(stamps) // 3))
    ratios = (stamps[lag:] - stamps[:-lag]) / (elapsed[lag:] - elapsed[:-lag])
    if (rough := float(np.percentile(ratios, _BELOW_GAPS))) <= 0:
        return Agreement()
    misfits = np.abs(np.diff(stamps / rough - elapsed))
    cuts = misfits > max(_GAP_BEATS * beat, _GAP_MISFITS * np.percentile(misfits, _BELOW_GAPS))
    cuts[_SLOPE_STAMPS::_SLOPE_STAMPS] = True  # so that a single lost beat weighs little
    piece = np.r_[0, np.cumsum(cuts)]
    x, y = (v - (np.bincount(piece, v) / np.bincount(piece))[piece] for v in (elapsed, stamps))
    if np.sum(~cuts) < _FEWEST_SLOPE_STEPS or (slope := x @ y / (x @ x)) <= 0:
        return Agreement(rough, _ROUGH_BEATS / beats_a_stamp)
    # Rounding errors follow one another, so the fit's own error is doubled.
    return Agreement(float(slope), float(2 * np.std(y / slope - x) / np.sqrt(x @ x)))
