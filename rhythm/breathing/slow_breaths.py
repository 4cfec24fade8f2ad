"""Estimated breaths that the blood pressure's slow wave would explain as well."""

import numpy as np

from rhythm.breathing.breaths import Breaths
from rhythm.series import band_pass

_SLOW_BREATH_S = 6.0
_SLOWEST_HZ = 1 / 60
_SLOW_SHARE = 0.5
_SURE_SWING = 0.16  # of the interval; the blood pressure's wave seldom moves the pulse so far


def may_be_slow_wave(found: Breaths) -> bool:
    """Whether an estimate rests mostly on a slow wave of middling size.

    The pulse alone cannot tell that from slow breathing; a recorded breath can.
    """
    if not found.estimated or found.too_weak:
        return False
    lengths_s = found.ends_s - found.starts_s
    interval_ms = 1000 * lengths_s.sum() / found.prq.sum()
    slow_share = np.average(lengths_s > _SLOW_BREATH_S, weights=lengths_s)
    if found.method == "paper":
        # Its rule splits a small slow wave at each ripple, so the breaths' lengths do not tell.
        slow = band_pass(found.curve, _SLOWEST_HZ, 1 / _SLOW_BREATH_S)
        slow_share = slow.var() / found.curve.values.var()
    return bool(slow_share > _SLOW_SHARE and found.swing < _SURE_SWING * interval_ms)
