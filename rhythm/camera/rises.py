"""The steepest rise of each beat in one colour's wave, and the shape around it."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import FloatArray, IntArray
from rhythm.beats.waves import around, band, between_samples, crests, nearby, sampled, unit_rows
from rhythm.camera.frames import RATE_HZ

_BEAT_S = (0.3, 1.9)
_PACE_WINDOW_S, _PACE_STEP_S, _PACE_NEIGHBOURS = 12, 2, 5
_NEARLY_AS_HIGH = 0.25
_APART_BEATS = 0.6
_RIPPLE = 0.4  # of the rises on either side
_SEARCH_S = 0.08
_HOLE_S = 0.05
_FITTED_S, _SHIFTED_S = 0.25, 0.06
_RELUCTANCE = 0.03  # the correlation that the furthest shift must gain
_COMPARED_BEATS = np.linspace(-0.4, 0.6, 64)


@dataclass(frozen=True)
class Bands:
    """The frequency bands in which a camera's wave is searched.

    Beats are counted in the band up to `counting_hz`, and timed in that up to `timing_hz`.
    """

    low_hz: float
    counting_hz: float
    timing_hz: float


@dataclass(frozen=True, eq=False)
class Rises:
    """The steepest rises of one colour's wave, each a possible beat.

    `places` count samples. `shapes` has the slope over each beat, as a row of length 1. `holes_s`
    is the time between the two frames on either side of each rise.
    """

    places: FloatArray
    holes_s: FloatArray
    shapes: FloatArray
    wave: FloatArray


def rises(darkness: FloatArray, seen: FloatArray, bands: Bands) -> Rises | None:
    """Find the steepest rise of each possible beat in one colour's wave.

    Any wave has rises, noise too: their shapes tell whether they are beats.
    """
    if np.ptp(darkness) < 1e-6:
        return None
    beats = _one_a_beat(np.gradient(band(darkness, RATE_HZ, bands.low_hz, bands.counting_hz)))
    if len(beats) < 3:
        return None
    wave = band(darkness, RATE_HZ, bands.low_hz, bands.timing_hz)
    slope, reach = np.gradient(wave), round(_SEARCH_S * RATE_HZ)
    steepest = beats + around(slope, beats, reach).argmax(axis=1) - reach
    places = between_samples(slope, np.clip(steepest, 0, len(slope) - 1))
    holes_s = np.diff(seen).take(np.searchsorted(seen, places) - 1, mode="clip") / RATE_HZ
    steps = nearby(np.diff(places), 8)
    spans = np.outer(np.r_[steps, steps[-1]], _COMPARED_BEATS)
    shapes = unit_rows(sampled(slope, places[:, np.newaxis] + spans))
    # The steepest point is the better mark, unless frames are missing just there.
    places = np.where(holes_s > _HOLE_S, _fitted(darkness, seen, places), places)
    return Rises(places, holes_s, shapes, wave)


def _fitted(darkness: FloatArray, seen: FloatArray, places: FloatArray) -> FloatArray:
    """Where the usual rise best fits the frames that were really taken, at any size and level."""
    reach, most = round(_FITTED_S * RATE_HZ), round(_SHIFTED_S * RATE_HZ)
    span = np.arange(-reach - most, reach + most + 1)
    usual = np.median(unit_rows(sampled(darkness, places[:, np.newaxis] + span)), axis=0)
    firsts, stops = np.searchsorted(seen, [places - reach, places + reach])
    index = firsts[:, np.newaxis] + np.arange(np.max(stops - firsts))
    inside, frames = index < stops[:, np.newaxis], seen.take(index, mode="clip")

    def unit(rows: FloatArray) -> FloatArray:
        mean = np.sum(rows * inside, axis=1) / np.maximum(stops - firsts, 1)
        return unit_rows((rows - mean[:, np.newaxis]) * inside)

    taken, shifts = unit(sampled(darkness, frames)), np.arange(-most, most + 1)
    after = frames - places[:, np.newaxis]
    fits = np.array([np.sum(taken * unit(np.interp(after - s, span, usual)), 1) for s in shifts]).T
    fits -= _RELUCTANCE * (shifts / most) ** 2
    best = np.clip(fits.argmax(axis=1), 1, 2 * most - 1)
    rows = len(shifts) * np.arange(len(places))
    return np.asarray(places + between_samples(fits.ravel(), rows + best) - rows - most)


def _one_a_beat(slope: FloatArray) -> IntArray:
    """The steepest first; each puts aside the lesser ones that lie within most of a beat."""
    peaks = crests(slope, 1, 0)
    reach = _APART_BEATS * np.interp(peaks, *_pace(slope))
    firsts, stops = np.searchsorted(peaks, [peaks - reach, peaks + reach])
    free, kept = np.ones(len(peaks), bool), np.zeros(len(peaks), bool)
    for peak in np.argsort(-slope[peaks]):
        if free[peak]:
            free[firsts[peak] : stops[peak]], kept[peak] = False, True
    # In a long beat there is room for a ripple of the draining.
    heights = np.pad(slope[peaks[kept]], 1)
    return peaks[kept][heights[1:-1] > _RIPPLE * np.minimum(heights[:-2], heights[2:])]


def _pace(slope: FloatArray) -> tuple[FloatArray, IntArray]:
    """Places, and the samples in a beat there: the first lag at which the slope repeats well."""
    from scipy.ndimage import uniform_filter1d

    # Levelled, so that one jolt of the finger does not outweigh the beats around it.
    size = uniform_filter1d(np.abs(slope), round(4 * RATE_HZ)) + 1e-12
    length, step = min(len(slope), round(_PACE_WINDOW_S * RATE_HZ)), round(_PACE_STEP_S * RATE_HZ)
    windows = unit_rows(sliding_window_view(np.clip(slope / size, -2, 2), length)[::step])
    shortest, longest = (round(seconds * RATE_HZ) for seconds in _BEAT_S)
    repeats = np.fft.irfft(np.abs(np.fft.rfft(windows, 2048)) ** 2)[:, shortest - 1 : longest + 1]
    repeats = uniform_filter1d(repeats, 2 * _PACE_NEIGHBOURS + 1, axis=0)
    inner = repeats[:, 1:-1]
    heights = np.where((inner > repeats[:, :-2]) & (inner >= repeats[:, 2:]), inner, -1)
    best = heights.max(axis=1, keepdims=True)
    lags = shortest + np.argmax(heights >= best - _NEARLY_AS_HIGH * np.abs(best), axis=1)
    return step * np.arange(len(lags), dtype=np.float64) + length / 2, lags
