"""Which reading suits a signal: its kind, pace, polarity and hum, decided on excerpts."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rhythm.beats.excerpts import excerpts
from rhythm.beats.hum import above_harmonics, hum_frequencies
from rhythm.beats.rules import MOST_ALTERNATION, SHARP_AS_A_QRS, Trust, objection
from rhythm.beats.tracing import HeartKind, Search, Train, trace
from rhythm.beats.traits import Traits, measure
from rhythm.recording import Signal

LOWEST_RATE_HZ: dict[HeartKind, float] = {"ecg": 45.0, "pulse": 10.0}
_SPEEDS = {"ecg": (1.0, 2.0, 4.0), "pulse": (1.0, 2.0)}
# The pulse that each speed suits best, and the slowest that a raised one may report, per speed.
_IDEAL_BPM, _SLOWEST_RAISED_BPM = 150.0, 85.0
_AS_MANY_BEATS = 0.95
_NAME_BONUS, _QRS_BONUS = 0.15, 0.4
_PLAINLY_BETTER = 0.02
_SAME_PACE = 0.08
_PURE_TONE = 0.17


@dataclass(frozen=True)
class Trial:
    """One search tried on a signal's excerpts, with the beats that it found and their traits."""

    search: Search
    beats: Train
    traits: Traits

    @property
    def count(self) -> int:
        """The number of beats that have the usual shape."""
        return int(self.beats.usual.sum())

    @property
    def alternates(self) -> bool:
        """Whether tall and small pulses take turns, so that the small may be second waves."""
        return _alternates(self.search, self.traits)


def survey(
    signal: Signal, kinds: tuple[HeartKind, ...], trust: Trust, inverted: bool | None
) -> Trial | None:
    """Choose how to search a signal for beats, by trying each way on excerpts.

    The believable trial whose beats fill most of the time wins. `signal.kind` is a hint.
    """
    sample = Signal(excerpts(signal).astype(np.float32), signal.rate_hz)
    hum_hz = hum_frequencies(signal)
    believed = []
    for kind in kinds:
        if signal.rate_hz < LOWEST_RATE_HZ[kind]:
            continue
        # A name speaks only for the kind that it names.
        misnamed = trust == Trust.NAMED and signal.kind not in (kind, "other")
        earned = Trust.NONE if misnamed else trust
        if trial := _best_trial(sample, Search(kind, inverted=inverted, hum_hz=hum_hz), earned):
            believed.append(trial)
            if _merit(trial, signal) > 1 + _NAME_BONUS:  # more than a pulse wave can earn
                break
    return max(believed, key=lambda trial: _merit(trial, signal), default=None)


def _merit(trial: Trial, signal: Signal) -> float:
    named = _NAME_BONUS if trial.search.kind == signal.kind else 0
    # Broad ectopic beats can pass for a pulse wave, but no pulse wave has QRS complexes.
    sharp = _QRS_BONUS if trial.traits.sharpness > SHARP_AS_A_QRS else 0
    return trial.traits.coverage + named + sharp


def _best_trial(sample: Signal, search: Search, trust: Trust) -> Trial | None:
    """Hum among the heart's harmonics may be one of them, so it is tried with and without."""

    def believed(hum_hz: tuple[float, ...]) -> Trial | None:
        trial = _at_best_speed(sample, replace(search, hum_hz=hum_hz))
        if trial is None or objection(search.kind, trial.traits, len(trial.beats.times_s), trust):
            return None
        return trial

    sure_hz = above_harmonics(search.hum_hz)
    best = believed(sure_hz)
    for hz in sorted(set(search.hum_hz) - set(sure_hz)):
        notched = believed((*sure_hz, hz))
        if notched and (best is None or _is_better_without(hz, notched, best)):
            best = notched
    return best


def _is_better_without(hum_hz: float, notched: Trial, whole: Trial) -> bool:
    harmonic = hum_hz * whole.traits.interval_s
    in_step = abs(harmonic - round(harmonic)) < _SAME_PACE
    if in_step and whole.traits.even_harmonics < _PURE_TONE:
        return True  # the hum itself was taken for the pulse
    gain = notched.traits.coverage * min(1, notched.traits.explained)
    return gain - whole.traits.coverage * min(1, whole.traits.explained) > _PLAINLY_BETTER


def _at_best_speed(sample: Signal, search: Search) -> Trial | None:
    """Too low a speed skips beats, so the one that finds most beats of one shape is right."""
    fastest = sample.rate_hz / LOWEST_RATE_HZ[search.kind]
    trials = []
    for speed in sorted({min(speed, fastest) for speed in _SPEEDS[search.kind]}):
        tried = replace(search, speed=speed)
        if (beats := trace(sample, tried)) is None:
            continue
        traits = measure(sample, tried, beats)
        if traits and (speed == 1 or _needs_speed(tried, traits)):
            trials.append(Trial(replace(tried, inverted=beats.inverted), beats, traits))
    most = max((trial.count * trial.traits.coverage for trial in trials), default=0)
    return min(
        (t for t in trials if t.count * t.traits.coverage >= _AS_MANY_BEATS * most),
        key=lambda t: abs(math.log(60 / t.traits.interval_s / (_IDEAL_BPM * t.search.speed))),
        default=None,
    )


def _needs_speed(search: Search, traits: Traits) -> bool:
    fast = 60 / traits.interval_s > _SLOWEST_RAISED_BPM * search.speed
    return fast and not _alternates(search, traits)


def _alternates(search: Search, traits: Traits) -> bool:
    """Tall and small pulses take turns, so that the small ones may be second waves."""
    return search.kind == "pulse" and traits.alternation > MOST_ALTERNATION
