"""Which patterns would a heart's slow waves play by themselves?

A wave of about ten seconds, which the control of blood pressure makes, gives runs of rising and of
falling intervals. Those beat shuffles as a pattern of six to eight beats, with no breathing at all.
The rule is ours. `benchmarks.repeats` measures it, and says on what its constants were chosen.
"""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import FloatArray
from rhythm.chance.comparison import FEWEST_SURROGATES, SURROGATES, one_sided
from rhythm.chance.swing import against_moved_breaths
from rhythm.errors import NotEnoughDataError
from rhythm.patterns.repeats import ratios_up_to, repeats
from rhythm.patterns.symbols import symbols_of, tie_ms
from rhythm.ratio import Ratio
from rhythm.recording import Recording
from rhythm.series import body_pace
from rhythm.sway.places import placed_beats

_SLOW_HZ = 0.12  # the wave of blood pressure lies below this, and so does slow breathing
_LONGEST_CYCLE_S = 7.5  # a broad slow wave has many cycles that are hardly longer
_BLOCK_BEATS = 256  # a few minutes, in which the pulse and its waves stay much the same
_SMOOTHING_SHARE = 0.04  # of the spectrum, to either side
_FEWEST_NEIGHBOURS = 2
_MOST_SURROGATES, _MOST_BEATS_IN_ALL = 49, 150_000
# Looser than usual, as these surrogates hold the heart's own waves and so are hard to beat.
_LEVEL = 0.1
# Over hours the least misfit of the surrogates would be significant, so the gain must be large too.
_LEAST_GAIN = 1.25
_NEAREST_BEATS = 0.5


def explained_by_slow_wave(
    recording: Recording, ratios: Sequence[Ratio], seed: int, max_pulses: int
) -> tuple[Ratio, ...]:
    """Those of `ratios` that a slow wave in the pulse would explain.

    They are as slow as such a wave, or repeat little more than it makes them. The beats alone
    cannot tell slow breathing from that wave. A recorded breath can: if it sways the pulse, the
    ratio that has its length is the breath's.
    """
    if not ratios:
        return ()
    count = min(_MOST_SURROGATES, max(FEWEST_SURROGATES, _MOST_BEATS_IN_ALL // len(recording)))
    rows = np.vstack([recording.intervals_ms, slow_wave_surrogates(recording, count, seed)])
    counts = repeats(symbols_of(rows, recording.joined, tie_ms(recording)), max_pulses)
    against = dict(zip(ratios_up_to(max_pulses), map(one_sided, counts.T), strict=True))
    beat_s = body_pace(recording) * recording.intervals_ms[recording.valid].mean() / 1000
    explained = [
        ratio
        for ratio in ratios
        if ratio.value * beat_s > _LONGEST_CYCLE_S
        or against[ratio].p > _LEVEL
        or against[ratio].observed < _LEAST_GAIN * against[ratio].expected
    ]
    if explained and (beats := _beats_in_swaying_breath(recording, seed)):
        return tuple(ratio for ratio in explained if abs(ratio.value - beats) > _NEAREST_BEATS)
    return tuple(explained)


def slow_wave_surrogates(recording: Recording, count: int, seed: int) -> FloatArray:
    """Make rows of intervals with the recording's own waves below 0.12 Hz, and noise above.

    The noise follows the recording's spectrum down, but never up again. So it has the skirt of
    a broad slow wave, and lacks the peak of breathing, which a fitted model would take in.
    """
    blocks = _blocks(recording)
    size = blocks.shape[1]
    basis = _cosines(size)
    own = blocks @ basis.T
    hz = np.arange(size) / (2 * blocks.sum(axis=1, keepdims=True) / 1000)
    fast = hz >= _SLOW_HZ * body_pace(recording)
    valleys = np.minimum.accumulate(np.where(fast, _smooth_power(own), np.inf), axis=1)
    noise = np.random.default_rng([seed, 1]).standard_normal((count, *own.shape))
    twins = np.where(fast, noise * np.sqrt(valleys), own).reshape(-1, size) @ basis
    return np.asarray(twins.reshape(count, -1)[:, : len(recording)])


def _beats_in_swaying_breath(recording: Recording, seed: int) -> float | None:
    """None unless a recorded breath sways the pulse beyond chance."""
    try:
        beats = placed_beats(recording)
    except NotEnoughDataError:
        return None
    sways = against_moved_breaths(beats, SURROGATES, seed).beyond_chance
    return beats.beats_per_breath if sways else None


def _blocks(recording: Recording) -> FloatArray:
    """The intervals in rows of one length, with masked ones bridged and the last row filled up."""
    places = np.arange(len(recording))
    bridged = np.interp(places, places[recording.valid], recording.intervals_ms[recording.valid])
    rows = max(1, round(len(recording) / _BLOCK_BEATS))
    return np.pad(bridged, (0, -len(recording) % rows), "reflect").reshape(rows, -1)


def _cosines(size: int) -> FloatArray:
    """The orthonormal cosine transform, in which a block's two ends need not meet."""
    orders = np.arange(size)
    basis = np.sqrt(2 / size) * np.cos(np.pi / size * np.outer(orders, orders + 0.5))
    basis[0] /= np.sqrt(2)
    return np.asarray(basis)


def _smooth_power(coefficients: FloatArray) -> FloatArray:
    reach = max(_FEWEST_NEIGHBOURS, round(_SMOOTHING_SHARE * coefficients.shape[1]))
    power = np.square(coefficients)
    power[:, 0] = power[:, 1]  # the mean is no wave
    padded = np.pad(power, ((0, 0), (reach, reach)), "reflect")
    return np.asarray(sliding_window_view(padded, 2 * reach + 1, axis=1).mean(axis=2))
