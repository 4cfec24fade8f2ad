"""Do several pulses rise and fall at the same moments, or does each wave in its own time?"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import FloatArray
from rhythm.chance.comparison import Comparison, one_sided
from rhythm.chance.surrogates import generator
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording
from rhythm.series import moving_mean

RATE_HZ = 2
TRIES = 499
LEAST_KNOWN_SHARE = 0.6  # so that any two hearts have time in common
_OWN_MEAN_S = 20  # whole breaths at 6 and at 12 a minute
_FARTHEST = _OWN_MEAN_S * RATE_HZ // 2  # samples, so that moves spread over whole breaths
_LONGEST_BRIDGE_S = 2.5  # one lost beat costs two intervals


@dataclass(frozen=True, eq=False)
class Pulses:
    """Several hearts' pulses on one time grid.

    A row is one heart's pulse less its own moving mean, and NaN where that is unknown.
    """

    times_s: FloatArray
    waves_bpm: FloatArray

    def __len__(self) -> int:
        return len(self.waves_bpm)


def pulses_during(hearts: Sequence[Recording], start_s: float, end_s: float) -> Pulses:
    """Sample the pulses of hearts on one clock, keeping those known for most of this time."""
    times_s = np.arange(start_s + 0.5 / RATE_HZ, end_s, 1 / RATE_HZ, dtype=np.float64)
    waves = (_wave(heart, times_s, start_s, end_s) for heart in hearts)
    kept = [wave for wave in waves if np.isfinite(wave).sum() > LEAST_KNOWN_SHARE * len(times_s)]
    return Pulses(times_s, np.reshape(kept, (len(kept), len(times_s))))


def together_test(pulses: Pulses, *, count: int = TRIES, seed: int = 0) -> Comparison:
    """Test whether the pulses move together beyond chance. The test is ours, from no paper.

    The values are the mean correlation of two pulses, over all pairs and the times at which both
    are known. Each pulse is scaled to the same size, so that no heart outweighs another. A
    surrogate moves every pulse by a random time of its own, up to 10 s either way. That keeps each
    heart's waves, however steady, and loses only the common clock. What falls off an end is lost:
    brought round to the other, it would break a steady wave, and chance would look too weak.
    Passing shows a common timing. It does not show that one heart acts on another.
    """
    if len(pulses) < 2:
        raise NotEnoughDataError("It takes two pulses to move together.")
    known = np.isfinite(pulses.waves_bpm)
    waves = np.nan_to_num(pulses.waves_bpm - np.nanmean(pulses.waves_bpm, axis=1, keepdims=True))
    sizes = np.sqrt((waves**2).sum(axis=1) / known.sum(axis=1))
    waves /= np.maximum(sizes, 1e-3)[:, np.newaxis]
    moves = generator(count, seed).integers(2 * _FARTHEST, size=(len(pulses), count + 1))
    moves[:, 0] = _FARTHEST
    sums, squares, hearts = np.zeros((3, count + 1, len(pulses.times_s)))
    for wave, is_known, own in zip(waves, known, moves, strict=True):
        sums += (moved := _moved(wave, 0)[own])
        squares += moved**2
        hearts += _moved(is_known, 0)[own]
    pairs = np.sum(hearts * (hearts - 1), axis=1)
    return one_sided(np.sum(sums**2 - squares, axis=1) / np.maximum(pairs, 1))


def moved_at_random(pulses: Pulses, seed: int = 0) -> Pulses:
    """Move each pulse by a random time: one surrogate, for a picture of chance."""
    moves = generator(1, seed).integers(2 * _FARTHEST, size=len(pulses))
    moved = [_moved(row, np.nan)[own] for row, own in zip(pulses.waves_bpm, moves, strict=True)]
    return Pulses(pulses.times_s, np.array(moved))


def _moved(row: FloatArray, unknown: float) -> FloatArray:
    """The row after every move, the middle one being none."""
    padding = np.full(_FARTHEST, unknown, np.float64)
    return np.asarray(sliding_window_view(np.concatenate([padding, row, padding]), len(row)))


def _wave(heart: Recording, times_s: FloatArray, start_s: float, end_s: float) -> FloatArray:
    middles_s = heart.end_times_s - heart.intervals_ms / 2000
    used = heart.valid & (middles_s >= start_s) & (middles_s <= end_s)
    if used.sum() < 2:
        return np.full(len(times_s), np.nan)
    middles_s = middles_s[used]
    pulse_bpm = np.interp(times_s, middles_s, 60_000 / heart.intervals_ms[used])
    holes_s = np.diff(np.r_[-np.inf, middles_s, np.inf])[np.searchsorted(middles_s, times_s)]
    known = holes_s <= _LONGEST_BRIDGE_S
    total, share = (moving_mean(one * known, _OWN_MEAN_S * RATE_HZ) for one in (pulse_bpm, 1.0))
    return np.where(known, pulse_bpm - total / np.maximum(share, 1e-9), np.nan)
