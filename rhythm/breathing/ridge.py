"""Following the breathing rhythm through a time-frequency map.

The constants of the path were chosen on eight MARSH subjects. `benchmarks.breathing` chooses the
`Bars` afresh without each person whom it tests.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.breathing import background
from rhythm.recording import Recording
from rhythm.series import ComplexArray, Series, body_pace, moving_mean, padded_spectrum

BAND_HZ = (3 / 60, 40 / 60)
_BANDS_PER_OCTAVE = 8
_SEARCH_WIDTH = 0.2  # of a band, in natural logarithms of frequency
_FOLLOW_WIDTH = 0.25
_STEP_COST, _LEAP_COST = 0.2, 2.5
_FLOOR = 0.1
_FRAME_SAMPLES = 8
_BLOCK_FRAMES, _OVERLAP_FRAMES = 500, 50
_FEW_BLOCKS = 4
_BANDS_BELOW = 6  # the slowest breathing needs background on both sides too
_SLOW, _FAST = 2.4, 3.4  # times the lowest frequency: in people 0.12 and 0.17 Hz
_MINUTE_FRAMES = 30
_YIELDING_COST = 0.7
_RIVAL_BANDS = 11  # 2.6 times as fast, which is clear of a slow breath's second harmonic
_HARMONIC_DECAY = 1.5
_SHORTFALL_COST = 4.0  # for each e-fold by which a slow wave is too small
_WANDER_FRAMES, _WANDER_COST = 15, 0.5  # for each band that a ridge strays from its course


@dataclass(frozen=True)
class Bars:
    """The prominence that a rhythm must reach to count as breathing.

    Slow breathing needs more, since the wave of the blood pressure, near 0.1 Hz, stands above the
    background too.

    Slow breaths are deep and sway the pulse widely, so they must also reach `slow_swing`, from
    trough to crest as a share of the interval. The slow waves of a shallow breather are smaller.
    """

    fast: float = 1.3
    slow: float = 2.7
    slow_swing: float = 0.07


@dataclass(frozen=True, eq=False)
class Ridge:
    """A rhythm followed through time: its frequency and its analytic signal at each sample."""

    frequency_hz: FloatArray
    wave: ComplexArray


class RhythmMap:
    """A series split into bands from `low_hz` to `high_hz`, with a frame every eight samples."""

    def __init__(self, series: Series, low_hz: float, high_hz: float) -> None:
        self._count, self._low_hz = len(series.values), low_hz
        self._frequencies, self._spectrum, self._length = padded_spectrum(series, 3 / low_hz)
        self._steps = np.arange(int(np.log2(high_hz / low_hz) * _BANDS_PER_OCTAVE) + 2)

    def strongest(self) -> Ridge:
        """The strongest rhythm that changes its rate smoothly."""
        strength = self._amplitude(self._steps, _SEARCH_WIDTH)
        return self._ridge(_best_path(self._score(strength, in_rr=False)))

    def breathing_in_rr(self, beat_s: float, bars: Bars) -> tuple[Ridge, FloatArray]:
        """Follow the breathing in RR, and give its margin over its bar at each sample.

        It is the `strongest` rhythm, but a slow one yields to a faster one if it misses its bar, or
        if the faster clears its own.
        """
        steps = np.arange(-_BANDS_BELOW, len(self._steps))
        amplitude = self._amplitude(steps, background.WIDTH)
        height = background.prominence(amplitude, self._hz(steps) * beat_s)[:, _BANDS_BELOW:]
        slowness = np.interp(self._hz(self._steps) / self._low_hz, (_SLOW, _FAST), (1, 0))
        margin = height - (bars.fast + slowness * (bars.slow - bars.fast))
        strength = self._amplitude(self._steps, _SEARCH_WIDTH)
        # A band holds half of a wave's amplitude, which is a quarter of its swing.
        swing = 4 * background.smoothed(strength, _MINUTE_FRAMES) / (1000 * beat_s)
        size = np.log(swing + 1e-9) - np.log(slowness * bars.slow_swing + 1e-12)
        margin = np.minimum(margin, _SHORTFALL_COST * size)
        faint = moving_mean(margin[:, slowness > 0].max(axis=1), _MINUTE_FRAMES) < 0
        yields = faint | _has_rival(amplitude[:, _BANDS_BELOW:], margin, slowness)
        score = self._score(strength, in_rr=True)
        path = _best_path(score - _YIELDING_COST * np.outer(yields, slowness))
        # A ridge that hops from crest to crest of the noise stands high too.
        wander = np.abs(path - moving_mean(path, _WANDER_FRAMES))
        along = margin[np.arange(len(path)), path] - _WANDER_COST * wander
        return self._ridge(path), self._at_samples(along)

    def _hz(self, steps: IntArray | FloatArray) -> FloatArray:
        return np.asarray(self._low_hz * 2 ** (steps / _BANDS_PER_OCTAVE))

    def _at_samples(self, by_frame: IntArray | FloatArray) -> FloatArray:
        frames = np.arange(len(by_frame)) * _FRAME_SAMPLES
        return np.asarray(np.interp(np.arange(self._count), frames, by_frame))

    def _amplitude(self, steps: IntArray, width: float) -> FloatArray:
        frames = -(-self._count // _FRAME_SAMPLES)
        amplitude: FloatArray = np.empty((frames, len(steps)))
        for column, centre in enumerate(self._hz(steps)):
            near, passed = _band(self._frequencies, self._spectrum, centre, width)
            # Folding the spectrum gives every eighth sample for an eighth of the work.
            folded = np.zeros(self._length // _FRAME_SAMPLES, np.complex64)
            np.add.at(folded, near % len(folded), passed)
            amplitude[:, column] = np.abs(np.fft.ifft(folded)[:frames]) / _FRAME_SAMPLES
        return amplitude

    def _score(self, strength: FloatArray, *, in_rr: bool) -> FloatArray:
        """In RR, fast breathing leaves a smaller trace than slow breathing, and blood-pressure
        waves compete with it, so `in_rr` gives the higher frequencies more weight."""
        relative = self._hz(self._steps) / self._low_hz
        weights = np.sqrt(np.minimum(relative, 3.6) * (np.minimum(relative, 9) if in_rr else 1))
        strength = strength * weights
        return np.log(strength / (strength.max(axis=1, keepdims=True) + 1e-9) + _FLOOR)

    def _ridge(self, path: IntArray) -> Ridge:
        place = self._at_samples(path)
        wave = np.zeros(self._count, np.complex128)
        steps = np.arange(0, len(self._steps) + 1, 2)
        for step, centre in zip(steps, self._hz(steps), strict=True):
            if len(used := np.flatnonzero(np.abs(place - step) < 2)):
                near, passed = _band(self._frequencies, self._spectrum, centre, _FOLLOW_WIDTH)
                whole = np.zeros(self._length, np.complex64)
                whole[near] = passed
                wave[used] += (2 - np.abs(place[used] - step)) * np.fft.ifft(whole)[used]
        return Ridge(self._hz(place), wave)


def breathing_map(recording: Recording, series: Series) -> RhythmMap:
    """Make a time-frequency map over the rates at which this body can breathe."""
    low_hz, high_hz = (edge * body_pace(recording) for edge in BAND_HZ)
    return RhythmMap(series, low_hz, high_hz)


def largest_harmonic(ratio: FloatArray) -> FloatArray:
    """The amplitude that a slow breath can leave at `ratio` times its rate, over its own."""
    return np.asarray(ratio**-_HARMONIC_DECAY)


def _has_rival(amplitude: FloatArray, margin: FloatArray, slowness: FloatArray) -> BoolArray:
    """For each frame, whether a fast rhythm that is no harmonic stands beside the slow one."""
    size, margin = (background.smoothed(each, _MINUTE_FRAMES) for each in (amplitude, margin))
    slow = size * (slowness > 0)
    apart = np.arange(len(slowness)) - slow.argmax(axis=1, keepdims=True)
    harmonic = largest_harmonic(2 ** (apart / _BANDS_PER_OCTAVE))
    large = size > harmonic * slow.max(axis=1, keepdims=True)
    return np.asarray(
        ((apart >= _RIVAL_BANDS) & large & (margin > 0) & (slowness == 0)).any(axis=1)
    )


def _band(
    frequencies: FloatArray, spectrum: ComplexArray, centre: float, width: float
) -> tuple[IntArray, ComplexArray]:
    near = np.arange(*np.searchsorted(frequencies, centre * np.exp([-3.5 * width, 3.5 * width])))
    gain = np.exp(-0.5 * (np.log(frequencies[near] / centre) / width) ** 2)
    return near, (spectrum[near] * gain).astype(np.complex64)


def _best_step(last: FloatArray, slope: NDArray[np.float32]) -> FloatArray:
    """The same as trying every pair of bands, in less work but more calls."""
    from_below = np.maximum.accumulate(last + slope, axis=1) - slope
    from_above = np.maximum.accumulate((last - slope)[:, ::-1], axis=1)[:, ::-1] + slope
    leap = last.max(axis=1, keepdims=True) - _LEAP_COST
    return np.asarray(np.maximum(np.maximum(from_below, from_above), leap))


def _best_path(score: FloatArray) -> IntArray:
    """Viterbi's best path, for overlapping blocks of frames side by side."""
    frames, bands = score.shape
    size = min(frames, _BLOCK_FRAMES)
    padded = np.pad(score, ((_OVERLAP_FRAMES, _OVERLAP_FRAMES + -frames % size), (0, 0)))
    blocks = sliding_window_view(padded, size + 2 * _OVERLAP_FRAMES, axis=0)[::size]
    totals = blocks.transpose(2, 0, 1).copy()
    slope = _STEP_COST * np.arange(bands, dtype=np.float32)
    cost = np.minimum(np.abs(slope[:, np.newaxis] - slope), _LEAP_COST)
    few = totals.shape[1] <= _FEW_BLOCKS
    for last, total in pairwise(totals):
        total += (last[:, :, np.newaxis] - cost).max(axis=1) if few else _best_step(last, slope)
    path = np.empty(totals.shape[:2], np.intp)
    path[-1] = totals[-1].argmax(axis=1)
    for frame in range(len(totals) - 2, -1, -1):
        path[frame] = (totals[frame] - cost[path[frame + 1]]).argmax(axis=1)
    return path[_OVERLAP_FRAMES:-_OVERLAP_FRAMES].T.ravel()[:frames]
