"""Beat times from intervals and whatever clock a file has."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import FloatArray

_EXACT_S, _EXACT_SHARE = 0.02, 0.9
_TOUCHING = 1.3  # of an interval; longer steps are gaps, which say nothing of a clock's exactness
_ARRIVAL_JITTER_S = 3.0  # the most by which a phone's stamps come late
_JITTER_PERCENTILE, _JITTER_MARGIN = 99, 1.5
_LOOK_AHEAD = 30  # beats, among which one arrives on time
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
    touching = steps < _TOUCHING * np.maximum(steps_s[1:], steps_s[:-1])
    exact = touching.any() and np.mean(error[touching] <= _EXACT_S) > _EXACT_SHARE
    if exact and not _in_whole_seconds(stamps_s, steps_s) and (np.diff(ends) >= 0).all():
        return ends, meaning
    return _by_arrival(steps_s, stamps_s), "arrival times, used only to find gaps"


def _in_whole_seconds(stamps_s: FloatArray, steps_s: FloatArray) -> bool:
    stamp_steps_s = np.round(np.diff(stamps_s[:_JUDGED_BEATS]), 4)
    return bool(not np.any(stamp_steps_s % 1) and np.any(steps_s[:_JUDGED_BEATS] % 1))


def _by_arrival(steps_s: FloatArray, stamps_s: FloatArray) -> FloatArray:
    elapsed = np.cumsum(steps_s)
    lateness, jitter_s = stamps_s - elapsed, _EXACT_S
    changes = np.flatnonzero(np.diff(stamps_s)) + 1
    if len(changes) and np.median(np.abs(np.diff(stamps_s)[changes - 1])) > _ARRIVAL_JITTER_S:
        # A stamp in whole minutes is true only in the row where it changes.
        above = np.searchsorted(changes, np.arange(len(stamps_s)), "right") - 1
        lateness, jitter_s = lateness[changes[np.maximum(above, 0)]], _ARRIVAL_JITTER_S
    elif _in_whole_seconds(stamps_s, steps_s):
        jitter_s += 1
    lateness = _without_slips(lateness, np.round(lateness + elapsed, 6))
    # Data is late by a varying amount but never early, so the least lateness ahead is the true one.
    floor = sliding_window_view(np.pad(lateness, (0, _LOOK_AHEAD - 1), "edge"), _LOOK_AHEAD).min(1)
    # Stamps that are seldom late show even one lost beat.
    usual_s = _JITTER_MARGIN * np.percentile(lateness - floor, _JITTER_PERCENTILE) + _EXACT_S
    return np.asarray(floor[0] + elapsed + np.cumsum(_lost(floor, steps_s, max(jitter_s, usual_s))))


def _lost(floor: FloatArray, steps_s: FloatArray, jitter_s: float) -> FloatArray:
    """The seconds without beats before each, from the lasting rises of the least lateness."""
    rises, lost = np.diff(floor, prepend=floor[0]), np.zeros(len(floor))
    sudden = rises > np.maximum(jitter_s, steps_s / 2)
    sudden[-_FEWEST_AHEAD:] = False
    since = 0  # the beat at which the lateness was last accounted for
    for beat in np.flatnonzero(rises).tolist():
        if (behind_s := floor[beat] - floor[since]) <= 0:
            since = beat
        elif sudden[beat] or behind_s > _ARRIVAL_JITTER_S:
            # Several short dropouts can add up to this; each rise of half a beat or more is one.
            recent = rises[since + 1 : beat + 1]
            alone = recent.max() > _ARRIVAL_JITTER_S or sudden[beat]
            least = max(steps_s[beat] / 2, jitter_s if alone else 0)
            share = np.where(recent >= min(recent.max(), least), recent, 0)
            lost[since + 1 : beat + 1], since = share * behind_s / share.sum(), beat
    return lost


def _without_slips(lateness: FloatArray, stamps_s: FloatArray) -> FloatArray:
    """Stamps that step back and soon catch up again must not make the catching up a gap."""
    for beat in np.flatnonzero(np.diff(stamps_s) < 0).tolist():
        ahead = lateness[beat + 1 : beat + 1 + _LOOK_AHEAD]
        if (caught_up := ahead > lateness[beat] - _ARRIVAL_JITTER_S / 2).any():
            ahead[: caught_up.argmax()] = lateness[beat]
    return lateness
