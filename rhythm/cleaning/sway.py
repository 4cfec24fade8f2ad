"""Deep sinus arrhythmia, whose leaps are no artefacts.

A young heart can double its interval within a beat as the breath goes out, and then glides back.
A premature beat is a sudden shortening that the next interval repays.
"""

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.cleaning.neighbours import SPREAD_BEATS, earlier, later, running
from rhythm.recording import Signal
from rhythm.series import moving_mean

# Sizes are natural logarithms of the ratio of two intervals.
# A wave goes further in two beats than in one. Premature beats and fibrillation give about 1.
_GLIDING = 1.25
# A deep sway goes this far in two beats, for this share of so many beats.
_WIDE, _WIDE_SHARE, _WIDE_BEATS = 0.1, 0.55, 31
_FOLLOWING = 0.7  # correlation with the recorded breathing
_LAGS_BEATS = (0.0, 0.5, 1.0, 1.5)
_TREND_BEATS = 11
_BELOW_FLOOR, _ABOVE_CEILING = 0.2, 0.3
_SHALLOWEST_NOTCH, _NOTCH_FACTOR = 0.2, 2.0
_PLUNGE, _STEADY = 0.35, 0.06


def glides_deeply(jump: FloatArray) -> BoolArray:
    """Where the intervals keep moving, far and in waves."""
    one, two = np.abs(jump), np.abs(jump + later(jump))
    gliding = moving_mean(two - _GLIDING * one, SPREAD_BEATS) > 0
    return np.asarray(gliding & (moving_mean(two > _WIDE, _WIDE_BEATS) > _WIDE_SHARE))


def follows_breathing(
    intervals_ms: FloatArray, end_times_s: FloatArray, breathing: Signal | None
) -> BoolArray:
    """Where a recorded breath explains the intervals, however few beats it lasts."""
    follows = np.zeros(len(intervals_ms), bool)
    if breathing is None or not len(breathing.values):
        return follows
    pulse = _detrended(np.log(intervals_ms))
    pulse_power = moving_mean(pulse**2, SPREAD_BEATS)
    for lag in _LAGS_BEATS:
        places = (end_times_s - lag * intervals_ms / 1000 - breathing.start_s) * breathing.rate_hz
        places = np.clip(np.round(places), 0, len(breathing.values) - 1).astype(int)
        breath = _detrended(np.nan_to_num(breathing.values[places].astype(float), False, 0, 0, 0))
        shared, power = (moving_mean(breath * other, SPREAD_BEATS) for other in (pulse, breath))
        follows |= (power > 0) & (shared**2 > _FOLLOWING**2 * power * pulse_power)
    return follows


def _detrended(values: FloatArray) -> FloatArray:
    return np.asarray(values - moving_mean(values, _TREND_BEATS))


def beyond_the_sway(level: FloatArray, jump: FloatArray) -> BoolArray:
    """Intervals that even a deep sway does not explain, and the pause after an early one."""
    floor, ceiling = running(level, 0.1), running(level, 0.9)
    notch = np.minimum(-jump, later(jump))
    # Each breath has its trough, so a high quantile of the notches is a usual trough.
    notched = notch > np.maximum(_NOTCH_FACTOR * running(notch, 0.9), _SHALLOWEST_NOTCH)
    # Only from its crest does a wave fall far; a pair of premature beats falls from a steady pace.
    plunge = (jump < -_PLUNGE) & (np.abs(earlier(jump)) < _STEADY) & (earlier(level) < ceiling)
    couplet = plunge & (later(later(jump)) > -jump)
    early = notched | couplet | earlier(couplet) | (level < floor - _BELOW_FLOOR)
    return np.asarray(early | earlier(early) | (level > ceiling + _ABOVE_CEILING))
