"""Artefacts that show in the intervals alone."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from rhythm.arrays import BoolArray, FloatArray
from rhythm.cleaning.neighbours import SPREAD_BEATS, earlier, later, running
from rhythm.cleaning.recurring import early_at_a_fixed_count
from rhythm.cleaning.sway import beyond_the_sway, glides_deeply, leaps_unprovoked
from rhythm.recording import Mask
from rhythm.series import moving_mean

_MEDIAN_BEATS = 11
# Jumps, as natural logarithms of the ratio of two intervals.
_SMALLEST_JUMP = 0.08
# Sinus arrhythmia deepens as the pulse slows: the drop it cannot explain, at two intervals.
_SURE_DROP = {650.0: 0.13, 1050.0: 0.38}
_CROWDED = 0.12
_LEEWAY = 0.3  # of the sure drop, for a beat to count as punctual
_DEEP_DROP = 0.35
_SPREAD_FACTOR = 7.0
_HALVED = 0.5  # short of log(2), as neighbouring intervals differ anyway
_REPAID_SHARE = 0.8
# A slow rhythm between quick runs: how slow, how much slower than the runs, and how common.
_SLOW_MS, _SLOW_RATIO, _SLOW_SHARE = 1200.0, 1.6, 0.1
_NEARLY_DOUBLE = 0.15
# The limits of a plausible interval, which widen for a heart that is usually near them.
_SHORTEST_MS, _LONGEST_MS = 200, 3000


def reasons_by_timing(
    intervals_ms: FloatArray, touching: BoolArray, follows_breath: BoolArray
) -> NDArray[np.uint8]:
    """A `Mask` for each interval. `touching` says which ones start where the last ended."""
    level: NDArray[Any] = np.log(np.clip(intervals_ms, 1e-9, 1e12)).astype(np.float32)
    jump = np.where(touching, np.diff(level, prepend=level[0]), 0)
    windows = sliding_window_view(np.pad(level, _MEDIAN_BEATS // 2, "reflect"), _MEDIAN_BEATS)
    offset = level - np.sort(windows, axis=1)[:, _MEDIAN_BEATS // 2]
    threshold = np.maximum(_SPREAD_FACTOR * running(np.abs(jump), 0.35), _SMALLEST_JUMP)
    swing = np.maximum(threshold, _SPREAD_FACTOR * running(np.abs(offset), 0.5))

    reasons = np.zeros(len(level), np.uint8)
    sudden = (np.abs(jump) > threshold) | (np.abs(later(jump)) > threshold)
    # The vagus can slow the heart within a beat, so a long interval gets more benefit of the doubt.
    far = (-offset > np.clip(swing, 0.25, 0.55)) | (offset > np.clip(1.3 * swing, 0.3, 0.55))
    reasons[sudden & far] = Mask.LONG_OR_SHORT
    typical_ms = intervals_ms / np.exp(offset)
    reasons[_ectopic(intervals_ms, jump, threshold, typical_ms)] = Mask.ECTOPIC
    reasons[early_at_a_fixed_count(jump)] = Mask.ECTOPIC
    pair = np.abs(np.log((intervals_ms + later(intervals_ms)) / typical_ms))
    split = (
        (pair < np.minimum(threshold, 0.2))
        & later(touching)
        & (np.minimum(offset, later(offset)) < -_HALVED)
    )
    reasons[split | earlier(split)] = Mask.EXTRA
    doubled = (jump > _HALVED) & (later(jump) < -_HALVED) & (offset > _HALVED)
    reasons[doubled | ((reasons > 0) & (offset > 0.55))] = Mask.MISSED
    swayed = follows_breath | glides_deeply(jump) | leaps_unprovoked(intervals_ms, jump)
    if reasons[swayed].any():
        reasons[swayed & ~beyond_the_sway(level, jump)] = Mask.NONE
    reasons[_slow_rhythm(intervals_ms, jump) & touching] = Mask.NONE
    usual_ms = np.median(intervals_ms)
    shortest_ms, longest_ms = min(_SHORTEST_MS, usual_ms / 2.5), max(_LONGEST_MS, 2 * usual_ms)
    reasons[(intervals_ms > longest_ms) | (intervals_ms < shortest_ms)] = Mask.IMPLAUSIBLE
    return reasons


def _slow_rhythm(intervals_ms: FloatArray, jump: FloatArray) -> BoolArray:
    """Slow intervals after slow ones, where they are common between runs of quick beats.

    Missed beats can be as common, but most of them last twice as long as a quick beat.
    """
    quick_ms = running(intervals_ms, 0.2)
    slow = intervals_ms > np.maximum(_SLOW_MS, _SLOW_RATIO * quick_ms)
    if not (again := slow & earlier(slow)).any():
        return np.asarray(again)
    double = slow & (np.abs(np.log(intervals_ms / (2 * quick_ms))) < _NEARLY_DOUBLE)
    slows, doubles, leaps = (
        moving_mean(flags, SPREAD_BEATS) for flags in (slow, double, np.abs(jump) > _HALVED)
    )
    return np.asarray(again & (np.minimum(slows, leaps) > _SLOW_SHARE) & (doubles < slows / 3))


def _ectopic(
    intervals_ms: FloatArray, jump: FloatArray, threshold: FloatArray, typical_ms: FloatArray
) -> BoolArray:
    """The short intervals of premature beats, and the pause after them."""
    repaid = later(jump) > -_REPAID_SHARE * jump
    # Drops that the next beat does not repay are the heart's own way of speeding up.
    second_repaid = later(jump) + later(later(jump)) > -1.2 * jump
    after_rise = earlier(jump) > -_REPAID_SHARE * jump
    own_drop = running(np.where(repaid | second_repaid | after_rise, 0, -jump), 0.95)
    sure = np.interp(typical_ms, list(_SURE_DROP), list(_SURE_DROP.values()))
    bar = np.maximum(np.minimum(np.maximum(threshold, 0.6 * sure), sure), 1.5 * own_drop)
    single = (jump < -bar) & repaid & (later(jump) > bar)
    rebound = later(later(jump))
    couplet = (jump < -np.maximum(bar, 0.2)) & ~repaid & (rebound > -jump) & (later(jump) < 0.1)
    early = single | couplet | earlier(couplet)
    # Among many premature beats, the milder ones and the runs of them are suspect too.
    crowded = running(early.astype(np.float32), 1 - _CROWDED / 2) > 0
    crowded &= running(np.abs(jump), 0.85) > 1.5 * sure
    pause = later(jump) > sure
    dropped = (jump < -sure / 2) & ((intervals_ms < typical_ms) | later(pause))
    # After a pause even a punctual beat is a drop. Pauses repay early beats, so the mean is
    # the heart's own interval, which the median of such a mixture is not.
    punctual = np.log(intervals_ms / moving_mean(intervals_ms, _MEDIAN_BEATS)) > -_LEEWAY * sure
    # Where premature beats are barely early, a punctual one may be fused with a normal one.
    maybe_fused = (later(jump) < -sure / 2) & (later(jump) > -_DEEP_DROP)
    resumed = earlier(earlier(pause)) & punctual & ~pause & ~maybe_fused
    early = (early | crowded & (pause | dropped)) & ~(resumed & ~single)
    return np.asarray(early | earlier(early))
