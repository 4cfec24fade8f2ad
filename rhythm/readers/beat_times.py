"""Beat times from intervals and whatever clock a file has."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import FloatArray

_EXACT_S = 0.02
_ARRIVAL_JITTER_S = 3.0
_LOOK_AHEAD = 30
_FEWEST_AHEAD = 5
_JUDGED_BEATS = 2000


def beat_times(steps_s: FloatArray, stamps_s: FloatArray) -> tuple[FloatArray, str]:
    """End times of the intervals `steps_s` on the stamps' clock, and how the stamps were read.

    Stamps that step by the intervals are beat times. Others, such as a phone's, only tell when
    data arrived; the intervals then keep the time and the stamps show where it ran on without them.
    """
    steps = np.diff(stamps_s)
    as_ends, as_starts = np.abs(steps - steps_s[1:]), np.abs(steps - steps_s[:-1])
    error, ends, meaning = (
        (as_starts, stamps_s + steps_s, "the start of each interval")
        if np.sum(as_starts < as_ends - 1e-6) > np.sum(as_ends < as_starts - 1e-6)
        else (as_ends, stamps_s, "the end of each interval")
    )
    # Steps well above the interval are gaps, which say nothing about how exact the clock is.
    touching = steps < 1.3 * np.maximum(steps_s[1:], steps_s[:-1])
    exact = touching.any() and np.mean(error[touching] <= _EXACT_S) > 0.9
    if exact and not _in_whole_seconds(stamps_s, steps_s) and (np.diff(ends) >= 0).all():
        return ends, meaning
    return _by_arrival(steps_s, stamps_s), "arrival times, used only to find gaps"


def _in_whole_seconds(stamps_s: FloatArray, steps_s: FloatArray) -> bool:
    stamp_steps_s = np.round(np.diff(stamps_s[:_JUDGED_BEATS]), 4)
    return bool(not np.any(stamp_steps_s % 1) and np.any(steps_s[:_JUDGED_BEATS] % 1))


def _by_arrival(steps_s: FloatArray, stamps_s: FloatArray) -> FloatArray:
    elapsed = np.cumsum(steps_s)
    changes = np.flatnonzero(np.diff(stamps_s) != 0) + 1
    tick_s = np.median(np.abs(stamps_s[changes] - stamps_s[changes - 1])) if len(changes) else 0
    if coarse := tick_s > _ARRIVAL_JITTER_S:
        # A stamp in whole minutes is true only in the row where it changes.
        above = np.searchsorted(changes, np.arange(len(stamps_s)), "right") - 1
        latest = changes[np.maximum(above, 0)]
        stamps_s = stamps_s[latest] + elapsed - elapsed[latest]
    # Data is late by a varying amount but never early, so the least lateness ahead is the true one.
    lateness = np.r_[_without_slips(stamps_s - elapsed, stamps_s), np.full(_LOOK_AHEAD - 1, np.inf)]
    floor = sliding_window_view(lateness, _LOOK_AHEAD).min(axis=1)
    rises = np.diff(floor, prepend=floor[0])
    # Stamps that are seldom late show even one lost beat.
    jitter_s = 1.5 * np.percentile(lateness[: len(floor)] - floor, 99) + _EXACT_S
    if _in_whole_seconds(stamps_s, steps_s):
        jitter_s = max(jitter_s, 1 + _EXACT_S)
    sudden = (rises > np.maximum(jitter_s, steps_s / 2)) & (not coarse)
    sudden[-_FEWEST_AHEAD:] = False
    lost = np.zeros(len(floor))
    settled, since = floor[0], 0
    for beat in np.flatnonzero(rises).tolist():
        if floor[beat] <= settled:
            settled, since = floor[beat], beat
        elif sudden[beat] or floor[beat] - settled > _ARRIVAL_JITTER_S:
            # Several short dropouts can add up to this; each rise of half a beat or more is one.
            recent = rises[since + 1 : beat + 1]
            alone = recent.max() > _ARRIVAL_JITTER_S or sudden[beat]
            least = max(steps_s[beat] / 2, jitter_s if alone else 0)
            share = np.where(recent >= min(recent.max(), least), recent, 0)
            lost[since + 1 : beat + 1] = share * (floor[beat] - settled) / share.sum()
            settled, since = floor[beat], beat
    return np.asarray(floor[0] + elapsed + np.cumsum(lost))


def _without_slips(lateness: FloatArray, stamps_s: FloatArray) -> FloatArray:
    """Stamps that step back and soon catch up again must not make the catching up a gap."""
    for beat in np.flatnonzero(np.diff(stamps_s) < 0).tolist():
        ahead = lateness[beat + 1 : beat + 1 + _LOOK_AHEAD]
        if (caught_up := ahead > lateness[beat] - _ARRIVAL_JITTER_S / 2).any():
            ahead[: caught_up.argmax()] = lateness[beat]
    return lateness
