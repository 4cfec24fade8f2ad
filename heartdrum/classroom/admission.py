"""What of a heart may be shown in public: beat by beat, and afterwards as a whole.

The rules are ours and no diagnosis. They answer yes or no and keep no reason, so that an unusual
rhythm cannot be told from a finger that slipped.
"""

import math
from collections import deque
from collections.abc import Iterator
from itertools import accumulate
from operator import mul
from statistics import fmean, median

import numpy as np

from rhythm.arrays import BoolArray
from rhythm.recording import Recording

FEWEST_HEARTS = 5  # with fewer, a line could be traced to its owner
NOT_ENOUGH = "not enough clean beats"
_FEWEST_CLEAN_S, _LEAST_CLEAN_SHARE, _LEAST_SHOWN_SHARE = 40.0, 0.6, 0.25

_FEWEST_STEPS, _WINDOW_BEATS, _JUDGED_EVERY = 16, 64, 4
_SHORTEST_MS, _LONGEST_MS = 300, 2000
_TOUCHING_S = 0.15
_USUAL_BEATS = 7
# Steps between intervals are natural logarithms of their ratio. Sinus arrhythmia deepens as the
# pulse slows, so the drop that makes a beat early is given at two intervals.
_EARLY_AT_MS, _EARLY_DROPS = (650.0, 1050.0), (0.13, 0.33)
_SWAY_DROPS = 3.0  # times its median step, a swaying heart may drop
_MISSED_RISE = 0.55
_CALM_STEP = 0.06
# Larger steps must come in waves: the count times the share that two earlier beats explain.
# Independent intervals reach the first bar once in 3,000. Once open, the gate takes the second.
_WAVE_OPENS, _WAVE_HOLDS = 16.0, 9.0
_ZIGZAG = -0.2  # neighbours' correlation; early beats and their pauses make it negative
_MOST_LEFT_OUT = 0.2


def is_admitted(recording: Recording) -> bool:
    """Whether a cleaned recording may enter the class's findings.

    These are the rules of the cautions in `methods.selection`, whose results the heart's own card
    shares: call it on behalf of the class. They spare a mildly irregular rhythm, so the live gate
    must have let a part of it through as well.
    """
    from heartdrum.methods.selection import early_beats_recur, is_irregular

    shown = accumulate(_passing(recording), initial=0)
    clean_s = recording.intervals_ms[recording.valid].sum() / 1000
    return bool(
        clean_s >= _FEWEST_CLEAN_S
        and recording.valid.mean() >= _LEAST_CLEAN_SHARE
        and any(count >= _LEAST_SHOWN_SHARE * len(recording) for count in shown)
        and not is_irregular(recording)
        and not early_beats_recur(recording)
    )


def shown_live(recording: Recording) -> BoolArray:
    """Which of its intervals a new gate passes."""
    return np.array(list(_passing(recording)))


def _passing(recording: Recording) -> Iterator[bool]:
    return map(Gate().passes, recording.end_times_s.tolist(), recording.intervals_ms.tolist())


class Gate:
    """One heart's live beats, given in order. Each is judged at once, from the past alone.

    >>> gate = Gate()
    >>> [gate.passes(0.8 * beat, 800) for beat in range(40)].index(True)
    16
    """

    def __init__(self) -> None:
        self.is_open = False
        self._levels: deque[float] = deque(maxlen=_WINDOW_BEATS)  # logarithms of the intervals
        self._steps: deque[float] = deque(maxlen=_WINDOW_BEATS)  # between those that touch
        self._left_out: deque[bool] = deque(maxlen=_WINDOW_BEATS)
        self._end_s = -math.inf
        self._was_early = False
        self._sway_drop = 0.0  # above 0 while the heart sways deeply
        self._unjudged = _JUDGED_EVERY  # beats since the rhythm was last judged

    def passes(self, end_s: float, interval_ms: float) -> bool:
        """Whether to show the interval that ends at this time."""
        if not _SHORTEST_MS <= interval_ms <= _LONGEST_MS:
            return False
        level = math.log(interval_ms)
        touches = abs(end_s - interval_ms / 1000 - self._end_s) < _TOUCHING_S
        is_odd = bool(self._levels) and self._is_odd(level, touches)
        if touches:
            self._steps.append(abs(level - self._levels[-1]))
        self._levels.append(level)
        self._left_out.append(is_odd)
        self._end_s = end_s
        self._unjudged += 1
        if len(self._steps) >= _FEWEST_STEPS and (is_odd or self._unjudged >= _JUDGED_EVERY):
            self._judge_rhythm()
        return self.is_open and not is_odd

    def _is_odd(self, level: float, touches: bool) -> bool:
        """An early beat, the pause after it, or an interval with a beat missed."""
        is_pause = self._was_early and touches
        usual = median(list(self._levels)[-_USUAL_BEATS:])
        last = self._levels[-1] if touches and not self._left_out[-1] else usual
        drop = float(np.interp(math.exp(last), _EARLY_AT_MS, _EARLY_DROPS))
        self._was_early = level < min(usual, last - max(drop, self._sway_drop))
        is_missed = level > max(last, usual) + _MISSED_RISE
        return self._was_early or is_pause or is_missed

    def _judge_rhythm(self) -> None:
        self._unjudged = 0
        step = median(self._steps)
        bar = _WAVE_HOLDS if self.is_open else _WAVE_OPENS
        sways = step > _CALM_STEP and _waviness(list(self._levels)) > bar
        self._sway_drop = _SWAY_DROPS * step * sways
        self.is_open = (sways or step <= _CALM_STEP) and fmean(self._left_out) <= _MOST_LEFT_OUT


def _waviness(levels: list[float]) -> float:
    """About chi-squared with two degrees of freedom if the order is random; 0 for a zigzag."""
    mean = fmean(levels)
    wave = [level - mean for level in levels]
    power, first, second = (sum(map(mul, wave, wave[lag:])) for lag in range(3))
    if not power or (first := first / power) < _ZIGZAG:
        return 0.0
    swing_back = min(0.0, second / power - first**2) / (1 - first**2)
    return float(len(wave) * (1 - (1 - first**2) * (1 - swing_back**2)))
