"""What the steps of one experiment showed. Nothing here is put into words."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from heartdrum.experiment.protocol import FASTER, REST, SLOWER, Step
from heartdrum.methods import selection, swing
from heartdrum.methods.method import or_none
from heartdrum.methods.options import AUTO, Options
from rhythm.recording import Event, Guess, Recording
from rhythm.sway.swing import Swing

# Why a swing was not found. The shares are of the step as planned, and of the time that it had.
_SHORT_SHARE, _FAINT_SHARE = 0.75, 0.7
_STEADY_BPM = 5.0  # a camera's timing alone spreads the pulse over about 3
# Neighbouring breaths are alike, which makes the standard error too small, so two will not do.
_LARGER_ERRORS = 3.0
_LARGER_TIMES = 1.2  # a slow pulse traces a fast breath's swing a tenth less fully


class Outcome(Enum):
    """Of a paced step. Where two differ, the earlier one tells more."""

    FOUND = auto()
    UNEVEN = auto()  # a wholly irregular rhythm, or early beats that left too few others
    FAINT = auto()  # the sensor lost too many beats
    OUT_OF_STEP = auto()  # the pulse moved, but not with the pacer beyond chance
    STEADY = auto()  # it hardly moved
    SHORT = auto()
    SKIPPED = auto()


@dataclass(frozen=True, eq=False)
class Paced:
    """`beats` are None if the step has none, and `swing` unless it was found."""

    step: Step
    outcome: Outcome
    beats: Recording | None = None
    swing: Swing | None = None


@dataclass(frozen=True, eq=False)
class Findings:
    """`larger` is "same" if the two swings are too close to tell, and None without both."""

    recording: Recording
    options: Options
    rest: Recording | None
    faster: Paced
    slower: Paced
    larger: Guess | None

    @property
    def paced(self) -> tuple[Paced, Paced]:
        return self.faster, self.slower

    @property
    def outcome(self) -> Outcome:
        return min((one.outcome for one in self.paced), key=lambda outcome: outcome.value)


def findings(recording: Recording, options: Options) -> Findings:
    """Only what beats chance is told, so options that ask for no test get the usual one."""
    options = options if options.can_tell_chance else replace(options, surrogates=AUTO)
    faster, slower = (_paced(recording, step, options) for step in (FASTER, SLOWER))
    larger: Guess | None = None
    if faster.swing and slower.swing and faster.beats and slower.beats:
        larger = "slower" if is_larger(slower.beats, faster.beats) else "same"
        larger = "faster" if is_larger(faster.beats, slower.beats) else larger
    rest = beats_during(recording, event_of(recording, REST))
    return Findings(recording, options, rest and replace(rest, signals={}), faster, slower, larger)


def is_larger(one: Recording, other: Recording) -> bool:
    """Whether one swing exceeds the other by more than their measurement can be off."""
    first, second = (swing.result(beats).beats_per_min for beats in (one, other))
    error = math.hypot(swing.error_bpm(one), swing.error_bpm(other))
    return first > max(second + _LARGER_ERRORS * error, second * _LARGER_TIMES)


def event_of(recording: Recording, step: Step) -> Event | None:
    steps = (event for event in recording.events if event.is_step and event.duration_s > 0)
    return next((event for event in steps if event.paced_per_min == step.paced_per_min), None)


def beats_during(recording: Recording, event: Event | None) -> Recording | None:
    """None unless one of them is usable."""
    if event is None:
        return None
    beats: Recording | None = or_none(
        lambda: recording.select(event.time_s, event.time_s + event.duration_s)
    )
    return beats if beats and beats.valid.any() else None


def usual_range_bpm(beats: Recording) -> tuple[int, int]:
    """Nine usable beats in ten lie between these."""
    slow, fast = np.percentile(60_000 / beats.intervals_ms[beats.valid], [5, 95])
    return round(slow), round(fast)


def _paced(recording: Recording, step: Step, options: Options) -> Paced:
    if (event := event_of(recording, step)) is None:
        return Paced(step, Outcome.SKIPPED)
    beats = beats_during(recording, event)
    if selection.is_irregular(recording):
        return Paced(step, Outcome.UNEVEN, beats)
    if beats and or_none(lambda: swing.is_found(beats, options)):
        return Paced(step, Outcome.FOUND, beats, swing.result(beats))
    return Paced(step, _why_not_found(recording, beats, event.duration_s, step), beats)


def _why_not_found(
    recording: Recording, beats: Recording | None, lasted_s: float, step: Step
) -> Outcome:
    if lasted_s < _SHORT_SHARE * step.seconds:
        return Outcome.SHORT
    usable_s = beats.coverage * beats.duration_s if beats else 0
    # A step that was taken up again lasts longer than planned, and its pause is no lost pulse.
    if beats is None or usable_s < _FAINT_SHARE * min(lasted_s, step.seconds):
        return Outcome.UNEVEN if selection.early_beats_recur(recording) else Outcome.FAINT
    slow, fast = usual_range_bpm(beats)
    return Outcome.STEADY if fast - slow <= _STEADY_BPM else Outcome.OUT_OF_STEP
