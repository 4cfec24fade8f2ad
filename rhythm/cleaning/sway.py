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
_LEAP, _LEAP_SHARE = 0.15, 0.12
_CREST_MS = 900.0  # a faster heart has too little vagal tone to leap
_DOUBLED = 0.62  # as by a missed beat
_FOLLOWING = 0.7  # correlation with the recorded breathing
_LAGS_BEATS = (0.0, 0.5, 1.0, 1.5)
_TREND_BEATS = 11
# What even a deep sway does not do.
_BELOW_FLOOR, _ABOVE_CEILING = 0.2, 0.3
_SHALLOWEST_NOTCH, _NOTCH_FACTOR = 0.2, 2.0
_PLUNGE, _FLAT = 0.3, 0.15
_STEADY, _HELD_SHARE = 0.06, 0.14


def glides_deeply(jump: FloatArray) -> BoolArray:
    """Flag the intervals that are part of large, smooth waves."""
    one, two = np.abs(jump), np.abs(jump + later(jump))
    gliding = moving_mean(two - _GLIDING * one, SPREAD_BEATS) > 0
    return np.asarray(gliding & (moving_mean(two > _WIDE, _WIDE_BEATS) > _WIDE_SHARE))


def leaps_unprovoked(intervals_ms: FloatArray, jump: FloatArray) -> BoolArray:
    """Flag where the heart often slows by more than the pause after an early beat explains.

    This finds breaths of about three beats, which are too short for a glide.
    """
    # A full pause is as much too long as the beat was early, so it rises by twice the drop.
    unowed = jump + 2 * np.minimum(earlier(jump), 0)
    misplaced = later(jump) <= -2 * jump  # such a beat repays its leap at once
    leaps = (unowed > _LEAP) & (intervals_ms > _CREST_MS) & ~misplaced
    doubled = jump > _DOUBLED
    surplus = (leaps & ~doubled).astype(int) - doubled
    return np.asarray(moving_mean(surplus, SPREAD_BEATS) > _LEAP_SHARE)


def follows_breathing(
    intervals_ms: FloatArray, end_times_s: FloatArray, breathing: Signal | None
) -> BoolArray:
    """Flag the intervals that a recorded breath explains, however few beats it lasts."""
    follows = np.zeros(len(intervals_ms), bool)
    if breathing is None or not len(breathing.values):
        return follows
    pulse = _detrended(np.log(intervals_ms))
    pulse_power = moving_mean(pulse**2, SPREAD_BEATS)
    for lag in _LAGS_BEATS:
        places = (end_times_s - lag * intervals_ms / 1000 - breathing.start_s) * breathing.rate_hz
        samples = breathing.values.take(np.round(places).astype(int), mode="clip")
        breath = _detrended(np.where(np.isfinite(samples), samples, 0).astype(float))
        shared, power = (moving_mean(breath * other, SPREAD_BEATS) for other in (pulse, breath))
        follows |= (power > 0) & (shared**2 > _FOLLOWING**2 * power * pulse_power)
    return follows


def _detrended(values: FloatArray) -> FloatArray:
    return np.asarray(values - moving_mean(values, _TREND_BEATS))


def beyond_the_sway(level: FloatArray, jump: FloatArray) -> BoolArray:
    """Flag the intervals that even a deep sway cannot explain, and the pause after early ones."""
    floor, ceiling = running(level, 0.1), running(level, 0.9)
    notch = np.minimum(-jump, later(jump))
    # Each breath has its trough, so a high quantile of the notches is a usual trough.
    notched = notch > np.maximum(_NOTCH_FACTOR * running(notch, 0.9), _SHALLOWEST_NOTCH)
    # A wave falls from its crest, but a pair of premature beats from a pace that the heart holds.
    held = (np.abs(jump) < _STEADY) & (level > floor + _PLUNGE)
    held[0] = False  # it has no jump
    from_a_pace = earlier(held & (level < ceiling)) | (
        moving_mean(held, SPREAD_BEATS) > _HELD_SHARE
    )
    rebound = later(later(jump))
    couplet = from_a_pace & (jump < -_PLUNGE) & (rebound > _PLUNGE) & (np.abs(later(jump)) < _FLAT)
    early = notched | couplet | earlier(couplet) | (level < floor - _BELOW_FLOOR)
    return np.asarray(early | earlier(early) | (level > ceiling + _ABOVE_CEILING))
