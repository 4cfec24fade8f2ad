"""Which beats are played, and when."""

import numpy as np

from rhythm.arrays import FloatArray, IntArray, true_runs
from rhythm.patterns.playing import Playing
from rhythm.recording import Recording
from rhythm.series import moving_mean
from sonify.options import ScoreOptions

EXAGGERATION = 3.0
_LONGEST_SILENCE_S = 2.0
_QUICKEST_BEAT_S = 0.14  # faster strokes blur into a buzz
_SUMMARY_BEAT_S = 0.24
_SUMMARY_SLOT_S = 4.0


def needs_summary(recording: Recording, speed: float) -> bool:
    """Whether the beats would come too fast at this speed to play every one."""
    return speed > 1 and float(np.median(recording.intervals_ms)) / 1000 / speed < _QUICKEST_BEAT_S


def every_beat(recording: Recording, options: ScoreOptions, zero_s: float) -> FloatArray:
    """Seconds from each beat's predecessor to it, before the speed is applied."""
    steps_s = np.diff(recording.end_times_s, prepend=zero_s)
    plain = recording.valid & ~recording.after_gap
    plain[0] = False
    if options.timing == "even" and plain.any():
        grid_s = steps_s[plain].mean()
        steps_s = np.where(plain, 1, np.maximum(np.round(steps_s / grid_s), 1)) * grid_s
    elif options.timing == "exaggerated" and plain.any():
        local_s = moving_mean(steps_s[plain], 15)
        steps_s[plain] = local_s * np.clip(
            1 + EXAGGERATION * (steps_s[plain] / local_s - 1), 0.35, 2.5
        )
    if options.skip_gaps:
        starts, stops = true_runs(~plain)
        silent_s = np.add.reduceat(steps_s * ~plain, starts)
        steps_s[~plain] *= np.repeat(
            _LONGEST_SILENCE_S / np.maximum(silent_s, _LONGEST_SILENCE_S), stops - starts
        )
    return steps_s


def summary(
    recording: Recording, found: Playing, options: ScoreOptions
) -> tuple[IntArray, FloatArray]:
    """Choose a few bars of the leading pattern from each stretch of the recording.

    Returns the intervals to play and the seconds before each; together they last as long as the
    recording does at this speed.
    """
    slots = max(1, round(recording.duration_s / options.speed / _SUMMARY_SLOT_S))
    slot_s = recording.duration_s / options.speed / slots
    wanted = max(1, round(slot_s / _SUMMARY_BEAT_S))
    edges = np.searchsorted(
        recording.end_times_s, np.linspace(recording.start_s, recording.end_s, slots + 1)[1:-1]
    )
    stretch_by_beat = found.stretch_by_beat
    beats, steps_s, waited_s = [], [], 0.0
    for inside in np.split(np.arange(len(recording)), edges):
        if len(inside) == 0:
            waited_s += slot_s
            continue
        if options.skip_gaps:
            waited_s = min(waited_s, _LONGEST_SILENCE_S)
        chosen = _leading_bars(found, stretch_by_beat[inside], inside, wanted)
        beats.append(chosen)
        steps_s.append(np.r_[waited_s, np.zeros(len(chosen) - 1)] + slot_s / len(chosen))
        waited_s = 0.0
    return np.concatenate(beats), np.concatenate(steps_s)


def _leading_bars(found: Playing, stretches: IntArray, inside: IntArray, wanted: int) -> IntArray:
    stretches = stretches[stretches >= 0]
    # A pattern that fills under a sixth of the stretch would misrepresent it.
    beats_by_class = np.bincount(found.numbers[stretches], minlength=1)
    if beats_by_class.max() < max(1, len(inside) / 6):
        return inside[max(0, (len(inside) - wanted) // 2) :][:wanted]
    best = np.bincount(stretches[found.numbers[stretches] == beats_by_class.argmax()]).argmax()
    period, start = int(found.periods[best]), int(found.starts[best])
    available = (int(found.stops[best]) - start) // period * period
    return np.asarray(start + np.arange(max(1, round(wanted / period)) * period) % available)
