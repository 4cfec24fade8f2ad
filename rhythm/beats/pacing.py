"""A pacemaker's spikes. They last a sample or two, so no two look alike, and hide the beats."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import BoolArray
from rhythm.beats.excerpts import excerpts
from rhythm.beats.waves import around
from rhythm.recording import Signal

_LOWEST_RATE_HZ = 100.0  # below it, an R wave is as narrow
_WIDEST_S = 0.006
_TIMES_THE_SURROUNDINGS = 2.0
# Of the wave's usual range. The notches of a QRS complex are as narrow, but not as tall.
_TELLING, _SMALLEST = 0.8, 0.25
_RANGE_PERCENTILES = (0.5, 99.5)
_TIMES_THE_NOISE, _NOISE_PERCENTILE = 3.0, 90  # hum near half the rate leaps at every sample
_RAREST_S = 3.0  # bursts of muscle noise leave a few such spikes too
_SAMPLES_AT_ONCE = 2**20


def without_pacing(signal: Signal) -> Signal | None:
    """Level a pacemaker's spikes in a signal; None if it does not have them habitually."""
    sample, reach = excerpts(signal), round(_WIDEST_S * signal.rate_hz)
    known = sample[np.isfinite(sample)]
    if signal.rate_hz < _LOWEST_RATE_HZ or len(known) < _RAREST_S * signal.rate_hz:
        return None
    levelled = _levelled(known, reach)
    usual_range = np.ptp(np.percentile(levelled, _RANGE_PERCENTILES))
    noise = _TIMES_THE_NOISE * np.percentile(np.abs(known - levelled), _NOISE_PERCENTILE)
    telling, smallest = np.maximum(noise, np.multiply((_TELLING, _SMALLEST), usual_range))
    spikes = _spikes(known, levelled, reach, telling)
    if np.sum(spikes[1:] & ~spikes[:-1]) < len(known) / signal.rate_hz / _RAREST_S:
        return None
    values = signal.values.copy()
    for start in range(0, len(values), _SAMPLES_AT_ONCE):
        block = values[start : start + _SAMPLES_AT_ONCE]
        levelled = _levelled(block, reach)
        np.copyto(block, levelled, where=_spikes(block, levelled, reach, smallest))
    return replace(signal, values=values)


def _levelled(wave: NDArray[Any], reach: int) -> NDArray[Any]:
    from scipy.ndimage import median_filter

    known = np.isfinite(wave)
    levelled = wave.copy()
    levelled[known] = median_filter(wave[known], 2 * reach + 1)
    return levelled


def _spikes(wave: NDArray[Any], levelled: NDArray[Any], reach: int, smallest: float) -> BoolArray:
    """Samples that leap out of calm surroundings, as the top of an R wave does not, and their
    neighbours."""
    excess = np.abs(wave - levelled)
    tall = np.flatnonzero(excess > smallest)
    surroundings = np.ptp(around(levelled, tall, reach + 1), axis=1)
    tops = tall[excess[tall] > _TIMES_THE_SURROUNDINGS * surroundings]
    spikes = np.zeros(len(wave), bool)
    spikes.put(tops[:, np.newaxis] + np.arange(-reach, reach + 1), True, mode="clip")
    return spikes
