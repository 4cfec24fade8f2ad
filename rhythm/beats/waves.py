"""Operations on an evenly sampled wave. SciPy is imported on use."""

import math
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import DTypeLike

from rhythm.arrays import FloatArray, IntArray

_HIGHEST_CUTOFF = 0.45  # of the sampling rate


def band(
    wave: FloatArray, rate: float, low_hz: float, high_hz: float, precision: DTypeLike = np.float64
) -> FloatArray:
    """Band-pass a wave without delay.

    Single precision is quicker, but does not suit a very low cutoff.
    """
    from scipy.signal import sosfiltfilt

    sections = _sections(rate, low_hz, min(high_hz, _HIGHEST_CUTOFF * rate))
    padding = min(len(wave) - 1, round(rate / low_hz))
    sections, wave = sections.astype(precision), wave.astype(precision, copy=False)
    return np.asarray(sosfiltfilt(sections, wave, padtype="even", padlen=padding))


@lru_cache(maxsize=32)
def _sections(rate: float, low_hz: float, high_hz: float) -> FloatArray:
    from scipy.signal import butter

    return np.asarray(butter(2, (low_hz, high_hz), "bandpass", fs=rate, output="sos"))


def crests(wave: FloatArray, apart: float, lowest: float | None = None) -> IntArray:
    """Local maxima, of which only the tallest within `apart` samples counts."""
    from scipy.signal import find_peaks

    return np.asarray(find_peaks(wave, height=lowest, distance=max(1, round(apart)))[0])


def around(wave: FloatArray, centres: IntArray, reach: int) -> FloatArray:
    """Cut a row out of the wave for each centre, `reach` samples to either side."""
    rows = np.empty((len(centres), 2 * reach + 1))
    inside = (centres >= reach) & (centres < len(wave) - reach)
    if inside.any():  # whole rows are copied far faster than single samples
        rows = sliding_window_view(wave, 2 * reach + 1)[np.where(inside, centres - reach, 0)]
    at_an_end = centres[~inside, np.newaxis] + np.arange(-reach, reach + 1)
    rows[~inside] = wave.take(at_an_end, mode="clip")
    return rows


def nearby(values: FloatArray, reach: int, percent: float = 50) -> FloatArray:
    """Take a running percentile, over `reach` values to either side."""
    windows = sliding_window_view(np.pad(values, reach, "reflect"), 2 * reach + 1)
    ranked, rank = np.sort(windows, axis=1), 2 * reach * percent / 100
    below, above = ranked[:, math.floor(rank)], ranked[:, math.ceil(rank)]
    return np.asarray(below + (above - below) * (rank % 1))


def usual_height(wave: FloatArray, span: int, reach: int) -> FloatArray:
    """For each `span` of samples, the height of a beat, given that every span holds one."""
    return nearby(np.maximum.reduceat(wave, np.arange(0, len(wave), span)), reach, 25)


def sampled(wave: FloatArray, places: FloatArray) -> FloatArray:
    """Interpolate a wave at places between its samples, along straight lines."""
    inside = np.clip(places, 0, len(wave) - 1)
    before = np.minimum(inside.astype(int), len(wave) - 2)
    earlier = wave.take(before)
    return np.asarray(earlier + (inside - before) * (wave[1:].take(before) - earlier))


def between_samples(wave: FloatArray, peaks: IntArray) -> FloatArray:
    """Place each peak between samples, by a parabola through it and its two neighbours."""
    before, at, after = around(wave, peaks, 1).T
    bend = np.minimum(before - 2 * at + after, -1e-12)
    return np.asarray(peaks + np.clip((before - after) / (2 * bend), -0.49, 0.49))


def unit_rows(rows: FloatArray) -> FloatArray:
    """Centre each row and scale it to length 1, so that two rows' product is their correlation."""
    centred = rows - rows.mean(axis=-1, keepdims=True)
    return np.asarray(centred / (np.linalg.norm(centred, axis=-1, keepdims=True) + 1e-12))
