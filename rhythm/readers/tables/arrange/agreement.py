"""How a clock agrees with a column of intervals."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import FloatArray

_MOST_COMPARED_ROWS = 10_000
_BELOW_GAPS = 35  # a percentile of steps; gaps only lengthen them
# A step this near its interval has no gap in it. An exact clock needs enough of those.
_TOUCHING, _TOUCHING_SHARE, _FEWEST_TOUCHING = 0.1, 0.4, 5
_EXACT_MISFIT = 0.4  # of the intervals' own spread
_COARSE_ROWS = 12  # under one stamp
_LAG_STAMPS = 10  # over which lateness and rounding even out
_GAP_BEATS, _GAP_STEPS = 2.5, 1.5  # a step that is off by more than both is a gap
_FEWEST_SLOPE_ROWS, _SLOPE_ROWS = 6, 80


@dataclass(frozen=True)
class Agreement:
    """`ratio` is how far the clock runs for each unit of interval, gaps aside, and `error` its
    relative standard error. An `exact` clock steps by the very intervals, row by row."""

    ratio: float
    error: float
    exact: bool


def agreement(intervals: FloatArray, stamps: FloatArray) -> Agreement | None:
    """Both may be in any unit. None if the clock does not move."""
    intervals, stamps = intervals[:_MOST_COMPARED_ROWS], stamps[:_MOST_COMPARED_ROWS]
    if len(intervals) < 3:
        return None
    steps = np.diff(stamps)
    for own in (intervals[1:], intervals[:-1]):  # a stamp marks the interval's end, or its start
        if ratio := _exact_ratio(own, steps):
            return Agreement(ratio, 0.0, True)
    return _by_slope(intervals, stamps)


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


def _by_slope(intervals: FloatArray, stamps: FloatArray) -> Agreement | None:
    """Late or rounded stamps still rise with the sum of the intervals, between the gaps."""
    steps, elapsed = np.diff(stamps), np.cumsum(intervals)
    if not (rises := steps[steps > 0]).size:
        return None
    rows_per_stamp = len(steps) / len(rises)
    if rows_per_stamp > _COARSE_ROWS:
        # A stamp in whole minutes is true only in the row where it changes.
        changes = np.flatnonzero(steps > 0) + 1
        ratios = np.diff(stamps[changes]) / np.diff(elapsed[changes])
        ratio = float(np.percentile(ratios, _BELOW_GAPS)) if len(ratios) else 0.0
        return Agreement(ratio, 3 / rows_per_stamp, False) if ratio > 0 else None
    lag = max(1, min(round(_LAG_STAMPS * rows_per_stamp), len(steps) // 3))
    rough = np.median((stamps[lag:] - stamps[:-lag]) / (elapsed[lag:] - elapsed[:-lag]))
    jitter = max(_GAP_BEATS * rough * np.median(intervals), _GAP_STEPS * np.median(rises))
    stretch = np.r_[0, np.cumsum(np.abs(steps - rough * intervals[1:]) > jitter)]
    slopes, errors, weights = [], [], []
    for rows in np.split(np.arange(len(stamps)), np.flatnonzero(np.diff(stretch)) + 1):
        pieces = max(1, len(rows) // _SLOPE_ROWS)
        for piece in np.array_split(rows, pieces) if len(rows) >= _FEWEST_SLOPE_ROWS else ():
            x, y = elapsed[piece] - elapsed[piece].mean(), stamps[piece] - stamps[piece].mean()
            slopes.append(slope := x @ y / (x @ x))
            errors.append(np.std(y - slope * x) / np.sqrt(x @ x))
            weights.append(x @ x)
    if not slopes:
        return Agreement(float(rough), 1.0, False) if rough > 0 else None
    order = np.argsort(slopes)
    middle = order[np.searchsorted(np.cumsum(np.array(weights)[order]), sum(weights) / 2)]
    if slopes[middle] <= 0:
        return None
    # Rounding errors follow one another, so a fit's own error is doubled.
    error = 2 * errors[middle] / slopes[middle] / np.sqrt(sum(weights) / max(weights))
    return Agreement(float(slopes[middle]), float(error), False)
