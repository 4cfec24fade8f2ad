"""Long gaps, which must cost neither time nor disk."""

import numpy as np

from rhythm.recording import Recording

_LONG_GAP_S = 600.0
_CHEAP_TO_BRIDGE_S = 6 * 3600.0


def sittings(recording: Recording) -> list[Recording]:
    """Split a recording at its long gaps, or leave it whole if they add up to little.

    Filters work on an even grid, which across weeks without beats has millions of points.
    """
    ends_s = recording.end_times_s[recording.valid]
    steps_s = np.diff(ends_s)
    gaps = np.flatnonzero(steps_s > _LONG_GAP_S)
    if steps_s[gaps].sum() < _CHEAP_TO_BRIDGE_S:
        return [recording]
    firsts_s, lasts_s = ends_s[np.r_[0, gaps + 1]], ends_s[np.r_[gaps, -1]]
    return [
        recording.select(np.nextafter(first_s, -np.inf), last_s)
        for first_s, last_s in zip(firsts_s.tolist(), lasts_s.tolist(), strict=True)
    ]
