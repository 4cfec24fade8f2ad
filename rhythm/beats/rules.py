"""Whether a train of beats is a heart's. The rules are a list, and each can refuse."""

from enum import IntEnum

from rhythm.beats.tracing import HeartKind
from rhythm.beats.traits import Traits


class Trust(IntEnum):
    """How strongly a channel is expected to hold a heart, before its samples are looked at."""

    NONE = 0
    NAMED = 1  # its name, or the user's choice of it
    STATED = 2  # the user says what it holds


# Sharpness: a pulse wave has 2 to 5 and an ECG 8 and more. In between, the name decides.
SHARP_AS_A_QRS = 8.0
_SHARPEST_PULSE = {Trust.NONE: 6.5, Trust.NAMED: SHARP_AS_A_QRS}
_BLUNTEST_ECG = {Trust.NONE: 6.5, Trust.NAMED: 5.0}
_INTERVALS_S = {"ecg": (0.07, 2.5), "pulse": (0.15, 2.3)}
# Enough to go on: (share of the time, number of beats), of which one pair must be met.
_ENOUGH = {
    Trust.NONE: ((0.7, 6), (0.45, 15), (0.2, 30)),
    Trust.NAMED: ((0.5, 3), (0.3, 12), (0.1, 25)),
    Trust.STATED: ((0.5, 3), (0.3, 12), (0.1, 25)),
}
_LEAST_EXPLAINED = {"ecg": 0.2, "pulse": 0.5}
_FEWEST_SAMPLES_PER_BEAT, _FEWEST_ON_A_SLOW_SENSOR = 4.8, 10.0
_SLOW_SENSOR_HZ = 18.0
_LARGEST_SHIFT = 0.5
_MOST_UNREST = 0.3
# The heart shakes a breathing belt too, but by a small part of the breath.
_MOST_SWAY = 6.0
# Sampling alone makes a machine's sharp spikes differ a little.
_CLOCKWORK = {"ecg": 5.0, "pulse": 1.25}
MOST_ALTERNATION, _MOST_STEP_ALTERNATION = 0.15, 0.08
_STEP_S = (0.33, 0.72)
_TWO_LEVELS = 0.85
_FEWEST_EVEN_HARMONICS = 0.17
# By whether half the interval is too late for a pulse's second wave.
_MOST_EVEN_HARMONICS = {True: 2.3, False: 4.0}
_LATE_S = 0.44
# By whether a true beat may rise within a sample or two.
_SHEER_JUMP = {True: 0.55, False: 0.35}
_COARSE_SAMPLES_PER_BEAT = 16
_SMALLEST_T_WAVE = 0.07
_FEWEST_COUNTS, _FEWEST_COUNTS_IF_FAST, _FAST_S = 2.5, 5.0, 0.33
_MOST_MOVES_OF_A_TRIGGER = 4


def objection(kind: HeartKind, traits: Traits, beats: int, trust: Trust) -> str | None:
    """The first reason to disbelieve the beats, or None."""
    shortest_s, longest_s = _INTERVALS_S[kind]
    rules = [
        (not shortest_s <= traits.interval_s <= longest_s, "too fast or slow"),
        (
            not any(traits.coverage >= share and beats >= n for share, n in _ENOUGH[trust]),
            "too few beats that look alike",
        ),
    ]
    clockwork = traits.liveliness < _CLOCKWORK[kind]
    plain = traits.even_harmonics < _FEWEST_EVEN_HARMONICS
    coarse = traits.samples_per_beat < _COARSE_SAMPLES_PER_BEAT
    slow_sensor = traits.samples_per_beat / traits.interval_s < _SLOW_SENSOR_HZ
    restless = traits.unrest > _MOST_UNREST
    has_t_wave = kind == "ecg" and traits.slow_waves * traits.explained > _SMALLEST_T_WAVE
    if trust < Trust.STATED:
        rules += [
            (kind == "ecg" and traits.sharpness < _BLUNTEST_ECG[trust], "too blunt for an ECG"),
            (kind == "pulse" and traits.sharpness > _SHARPEST_PULSE[trust], "too sharp a pulse"),
            (traits.jump > _SHEER_JUMP[kind == "ecg" or coarse], "leaps between levels"),
            (traits.samples_per_beat < _FEWEST_SAMPLES_PER_BEAT, "too coarse to have a shape"),
            (traits.two_levels > _TWO_LEVELS and (clockwork or trust < Trust.NAMED), "on and off"),
            (kind == "ecg" and traits.shift > _LARGEST_SHIFT, "an edge, not a spike"),
            (plain and clockwork, "a test signal"),
            (_flickers(traits), "an unplugged input"),
        ]
    if trust < Trust.NAMED:
        rules += [
            (plain, "a sine, triangle or square wave"),
            (slow_sensor and traits.samples_per_beat < _FEWEST_ON_A_SLOW_SENSOR, "a slow sensor"),
            (traits.explained < _LEAST_EXPLAINED[kind], "mostly something else"),
            (kind == "pulse" and traits.sway > _MOST_SWAY, "a ripple on a slower wave"),
            (kind == "pulse" and _walks(traits), "left and right steps"),
            # A paced heart is as regular as a machine, and a fibrillating one nearly random.
            (clockwork and not has_t_wave, "as regular as a machine"),
            (restless and not has_t_wave, "no rhythm"),
        ]
    return next((reason for applies, reason in rules if applies), None)


def _flickers(traits: Traits) -> bool:
    """Interference over a few counts, mostly at a small animal's pace. A trigger spans one count
    too, but moves only twice a beat."""
    if traits.interval_s < _FAST_S:
        return traits.counts < _FEWEST_COUNTS_IF_FAST
    return traits.counts < _FEWEST_COUNTS and traits.moves > _MOST_MOVES_OF_A_TRIGGER


def _walks(traits: Traits) -> bool:
    """Two unequal steps make a stride, whether each step or each stride was taken for a beat."""
    quickest_s, slowest_s = _STEP_S
    if quickest_s < traits.interval_s < slowest_s:
        return traits.alternation > _MOST_STEP_ALTERNATION
    strides = quickest_s < traits.interval_s / 2 < slowest_s
    return strides and traits.even_harmonics > _MOST_EVEN_HARMONICS[traits.interval_s / 2 > _LATE_S]
