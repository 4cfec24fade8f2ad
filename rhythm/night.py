"""Which four hours of a recording are its night."""

from dataclasses import dataclass

import numpy as np

from rhythm.recording import Recording

_NIGHT_S = 4 * 3600.0
_ONE_AM_S = 3600.0
_DAY_S = 86_400.0
_STEP_S = 60.0


@dataclass(frozen=True)
class Night:
    """The night's start and end, and in `rule` the words for how they were chosen."""

    start_s: float
    end_s: float
    rule: str


def find_night(recording: Recording) -> Night:
    """Find the night's start and end, in seconds on the recording's clock.

    It is the rhythm paper's 01:00-05:00 where beats fill more than half of that. Departures, for
    recordings where they do not or that have no time of day: the four hours with the slowest pulse
    are taken, and a recording under four hours is taken whole.

    >>> from datetime import time
    >>> night = find_night(Recording.from_intervals([1000] * 28_800, start_time=time(23)))
    >>> night.start_s / 3600, night.end_s / 3600
    (2.0, 6.0)
    """
    if (by_clock := _by_clock(recording)) is not None:
        return by_clock
    if recording.duration_s <= _NIGHT_S:
        return Night(
            recording.start_s, recording.end_s, "the whole recording, which is under four hours"
        )
    starts = np.arange(recording.start_s, recording.end_s - _NIGHT_S, _STEP_S)
    first, stop = np.searchsorted(recording.end_times_s, [starts, starts + _NIGHT_S], side="right")
    filled = np.r_[0, np.cumsum(recording.intervals_ms * recording.valid)]
    beats = np.r_[0, np.cumsum(recording.valid)]
    filled_ms = filled[stop] - filled[first]
    mean_ms = filled_ms / np.maximum(beats[stop] - beats[first], 1)
    # A window that is mostly gap must not win on a handful of slow beats.
    start = float(starts[np.argmax(np.where(filled_ms >= filled_ms.max() / 2, mean_ms, 0))])
    return Night(start, start + _NIGHT_S, "the four hours with the slowest pulse")


def _by_clock(recording: Recording) -> Night | None:
    if (clock := recording.start_time) is None:
        return None
    clock_s = clock.hour * 3600 + clock.minute * 60 + clock.second + clock.microsecond / 1e6
    for one_am in np.arange(_ONE_AM_S - clock_s, recording.end_s, _DAY_S).tolist():
        start, end = max(one_am, recording.start_s), min(one_am + _NIGHT_S, recording.end_s)
        first, stop = np.searchsorted(recording.end_times_s, [start, end], side="right")
        if recording.intervals_ms[first:stop].sum() / 1000 > _NIGHT_S / 2:
            return Night(start, end, "01:00-05:00 by the recording's clock")
    return None
