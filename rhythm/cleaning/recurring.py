"""Early beats that come at a fixed count: every second, every third, and so on.

One of them alone may be too slight to tell from sinus arrhythmia. But a breath drifts against
the beats, and does not cut the same notch at the same count a dozen times running.
"""

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.cleaning.neighbours import earlier, later

_COUNTS = range(2, 9)
# Drops are natural logarithms of the ratio of two intervals.
_NOTCH, _REPAID_SHARE = 0.03, 0.5
# A wave of two or three beats has the very shape of an early beat, so only size and length tell.
_SHAPELESS_COUNT, _SHAPELESS_DROP, _SHAPELESS_TOTAL = 3, 0.14, 3.0
# At higher counts a wave moves between its troughs too, and between early beats the pace is even.
_SUDDEN_DROP, _SUDDEN_SHARE = 0.07, 0.4
_FEWEST = 10


def early_at_a_fixed_count(jump: FloatArray) -> BoolArray:
    """Flag the early beats that come at a fixed count, and the interval after each."""
    notches = np.flatnonzero((jump < -_NOTCH) & (later(jump) > -_REPAID_SHARE * jump))
    early = np.zeros(len(jump), bool)
    for count in _COUNTS:
        for series in _unbroken_series(notches, count):
            drop = -np.median(jump[series])
            if count <= _SHAPELESS_COUNT:
                found = drop > max(_SHAPELESS_DROP, _SHAPELESS_TOTAL / len(series))
            else:
                # The steps from the first punctual beat after one pause to the next early beat.
                between = jump[series[:-1, np.newaxis] + np.arange(3, count)]
                swell = np.abs(np.median(between, axis=0)).max()
                found = drop > max(_SUDDEN_DROP, swell / _SUDDEN_SHARE)
            early[series] |= found
    return np.asarray(early | earlier(early))


def _unbroken_series(places: IntArray, count: int) -> list[IntArray]:
    """The long runs of `places` that lie exactly `count` apart."""
    ordered = places[np.argsort((places % count).astype(np.uint8), kind="stable")]
    edges = np.r_[0, np.flatnonzero(np.diff(ordered) != count) + 1, len(ordered)]
    return [ordered[edges[i] : edges[i + 1]] for i in np.flatnonzero(np.diff(edges) >= _FEWEST)]
