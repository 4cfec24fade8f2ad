"""Where the clock ran on without beats.

Intervals carry no time of their own. At each reading of the clock, the sum of the intervals so far
lags behind it by a varying amount. A late packet raises that lag for a moment; a dropout, for good.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import BoolArray, FloatArray, IntArray

_WINDOW = 20  # readings within which a late packet has caught up
_SHORTEST_S = 1.5
_SHORTEST_BEATS = 1.5
# Close to the end, a late packet has had no time to catch up.
_FEW_READINGS, _LATE_PACKET_S = 5, 1.5


def timing(
    steps_s: FloatArray, counts: IntArray, clock_s: FloatArray, *, stamped: bool
) -> tuple[FloatArray, BoolArray]:
    """Place intervals on a clock, given that `counts` of them (above 0) had come by `clock_s`.

    Returns their ends on that clock, and the unplaced ones: a dropout lies somewhere among those.
    If `stamped`, each reading is the stamp of the intervals since the last, which are unbroken.
    """
    elapsed_s = np.cumsum(steps_s)
    counts, first, repeats = np.unique(counts, return_index=True, return_counts=True)
    lag_s = clock_s[first] - elapsed_s[counts - 1]
    last_lag_s = clock_s[first + repeats - 1] - elapsed_s[counts - 1]
    padding = np.full(_WINDOW - 1, np.inf)
    ahead_s = sliding_window_view(np.r_[lag_s, padding], _WINDOW).min(axis=1)
    behind_s = sliding_window_view(np.r_[padding, lag_s], _WINDOW).min(axis=1)
    shortest_s = np.full(len(counts), max(_SHORTEST_S, _SHORTEST_BEATS * float(np.median(steps_s))))
    shortest_s[-_FEW_READINGS:] += _LATE_PACKET_S

    lost_s, unplaced = np.zeros(len(steps_s)), np.zeros(len(steps_s), bool)
    since = 0
    for at in (np.flatnonzero(ahead_s[1:] - behind_s[:-1] > shortest_s[1:]) + 1).tolist():
        if at <= since:
            continue
        settled_s = lag_s[max(since, at - _WINDOW) : at].min()
        if ahead_s[at] - settled_s <= shortest_s[at]:
            continue
        was_silent = repeats[at - 1] > 1 and last_lag_s[at - 1] - settled_s > shortest_s[at]
        if not (stamped or was_silent):
            if at + 1 < len(counts) and ahead_s[at + 1] - ahead_s[at] > shortest_s[at]:
                at += 1  # this reading fell inside the dropout
            else:
                unplaced[counts[at - 1] : counts[at]] = True
        lost_s[counts[at - 1]] = ahead_s[at] - settled_s
        since = at
    lost_s = np.cumsum(lost_s)
    start_s = np.min((lag_s - lost_s[counts - 1])[:_WINDOW])
    return start_s + elapsed_s + lost_s, unplaced
