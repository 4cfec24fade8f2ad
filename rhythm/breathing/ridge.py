"""Following the breathing rhythm through a time-frequency map.

The constants were chosen on eight of the fifteen MARSH subjects; docs/validation.md has the
other seven.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import FloatArray, IntArray
from rhythm.series import ComplexArray, Series, padded_spectrum

_BANDS_PER_OCTAVE = 8
_SEARCH_WIDTH = 0.2  # of a band, in natural logarithms of frequency
_FOLLOW_WIDTH = 0.25
_STEP_COST, _LEAP_COST = 0.2, 2.5
_FLOOR = 0.1
_FRAME_SAMPLES = 8
_BLOCK_FRAMES, _OVERLAP_FRAMES = 500, 50


@dataclass(frozen=True, eq=False)
class Ridge:
    """At each sample: the rhythm's frequency, and the analytic signal in a band around it."""

    frequency_hz: FloatArray
    wave: ComplexArray


def follow_breathing(series: Series, low_hz: float, high_hz: float, *, in_rr: bool) -> Ridge:
    """The strongest rhythm that changes its rate smoothly.

    In RR, fast breathing leaves a smaller trace than slow breathing, and blood-pressure waves
    compete with it, so `in_rr` gives the higher frequencies more weight.
    """
    count = len(series.values)
    frequencies, spectrum, length = padded_spectrum(series, 3 / low_hz)
    steps = np.arange(int(np.log2(high_hz / low_hz) * _BANDS_PER_OCTAVE) + 2)
    bands = low_hz * 2 ** (steps / _BANDS_PER_OCTAVE)
    frames = -(-count // _FRAME_SAMPLES)
    strength = np.empty((frames, len(bands)), np.float32)
    for step, centre in enumerate(bands):
        near, passed = _band(frequencies, spectrum, centre, _SEARCH_WIDTH)
        # Folding the spectrum gives every eighth sample for an eighth of the work.
        folded = np.zeros(length // _FRAME_SAMPLES, np.complex64)
        np.add.at(folded, near % len(folded), passed)
        strength[:, step] = np.abs(np.fft.ifft(folded)[:frames])
    relative = bands / low_hz
    strength *= np.sqrt(np.minimum(relative, 3.6) * (np.minimum(relative, 9) if in_rr else 1))
    strength /= strength.max(axis=1, keepdims=True) + 1e-9
    path = _best_path(np.log(strength + _FLOOR))

    place = np.interp(np.arange(count), np.arange(frames) * _FRAME_SAMPLES, path)
    wave = np.zeros(count, np.complex128)
    for step in range(0, len(bands) + 1, 2):
        if len(used := np.flatnonzero(np.abs(place - step) < 2)):
            near, passed = _band(
                frequencies, spectrum, low_hz * 2 ** (step / _BANDS_PER_OCTAVE), _FOLLOW_WIDTH
            )
            whole = np.zeros(length, np.complex64)
            whole[near] = passed
            wave[used] += (2 - np.abs(place[used] - step)) * np.fft.ifft(whole)[used]
    return Ridge(low_hz * 2 ** (place / _BANDS_PER_OCTAVE), wave)


def _band(
    frequencies: FloatArray, spectrum: ComplexArray, centre: float, width: float
) -> tuple[IntArray, ComplexArray]:
    near = np.arange(*np.searchsorted(frequencies, centre * np.exp([-3.5 * width, 3.5 * width])))
    gain = np.exp(-0.5 * (np.log(frequencies[near] / centre) / width) ** 2)
    return near, (spectrum[near] * gain).astype(np.complex64)


def _best_path(score: FloatArray) -> IntArray:
    """Viterbi's best path, for overlapping blocks of frames side by side."""
    frames, bands = score.shape
    size = min(frames, _BLOCK_FRAMES)
    padded = np.pad(score, ((_OVERLAP_FRAMES, _OVERLAP_FRAMES + -frames % size), (0, 0)))
    blocks = sliding_window_view(padded, size + 2 * _OVERLAP_FRAMES, axis=0)[::size]
    totals = blocks.transpose(2, 0, 1).copy()
    slope = _STEP_COST * np.arange(bands, dtype=np.float32)
    for frame in range(1, len(totals)):
        last = totals[frame - 1]
        from_below = np.maximum.accumulate(last + slope, axis=1) - slope
        from_above = np.maximum.accumulate((last - slope)[:, ::-1], axis=1)[:, ::-1] + slope
        leap = last.max(axis=1, keepdims=True) - _LEAP_COST
        totals[frame] += np.maximum(np.maximum(from_below, from_above), leap)
    cost = np.minimum(np.abs(slope[:, np.newaxis] - slope), _LEAP_COST)
    path = np.empty(totals.shape[:2], np.intp)
    path[-1] = totals[-1].argmax(axis=1)
    for frame in range(len(totals) - 2, -1, -1):
        path[frame] = (totals[frame] - cost[path[frame + 1]]).argmax(axis=1)
    return path[_OVERLAP_FRAMES:-_OVERLAP_FRAMES].T.ravel()[:frames]
