"""The smooth spectrum that a signal would have without any rhythm, and what rises above it.

Slow noise alone makes humps in a spectrum and spindles in a filter. Surrogates that keep the
spectrum keep those too, so the chance level comes from a curve too stiff to follow a peak.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.chance.comparison import LEVEL
from rhythm.recording import Recording
from rhythm.series import ComplexArray, Series, body_pace, fast_length, moving_mean

FITTED_HZ = (0.015, 0.45)  # for a person
_FAITHFUL = 0.4  # waves a beat, up to which a spline keeps most of the power
_MOSTLY_KNOWN = 0.7
_FEWEST_BINS = 8
_TAPERED = 0.1  # of each end
_INDEPENDENT = 0.9  # of the bins, after that taper
_GROUP_WIDTH = 0.04
_HEAVIEST_GROUP = 4
_SLOPES = np.arange(0, 2.6, 0.25)
_KNEES = (0, 0.03, 0.06, 0.1, 0.15, 0.25, 0.4)  # as a share of the highest frequency
# White noise and jitter, over the slope's power at the highest frequency.
_NOISES = [(white, 0) for white in (0, 0.5, 2, 8)] + [(0, jitter) for jitter in (1, 4, 16, 64)]
_SHAPES = np.array([(*bend, *noise) for *bend, noise in product(_SLOPES, _KNEES, _NOISES)])
_FLOOR = 0.003  # of the mean power, or rounding errors would stand out in a clean signal
_MISFIT = 1.25  # no recording is long enough to make a smaller excess a rhythm
_SUREST_BINS = 200  # more do not improve a curve from a fixed list of shapes
_PEAK_WIDTHS = (0.0, 0.05, 0.15)
WAVE_WIDTH = 0.2  # to either side, as a share of its frequency
_SHORTEST_LOOKS = 3
_TRIES_PER_WINDOW = 20  # a sliding window finds more than windows end to end; set on noise
_LOUDEST = 8.0
_LOUDNESS_BANDS, _LOUDNESS_WAVES = 5, 18  # waves of the highest frequency: 40 s for a person
_MARKED = -np.log(LEVEL)  # noise exceeds this many times its mean power in 5% of moments


@dataclass(frozen=True, eq=False)
class Background:
    """A periodogram and the smooth curve under it, both as one-sided power per Hz.

    A pulse is calm and lively by turns. `loudness` lifts the curve at evenly spread moments.
    """

    frequencies_hz: FloatArray
    power: FloatArray
    smooth: FloatArray
    duration_s: float
    loudness: FloatArray

    def has_peak(self, hz: float, searched_hz: float) -> bool:
        """Whether the power at `hz` beats chance, given that a band so wide was searched."""
        apart, step = np.abs(self.frequencies_hz - hz), 1 / self.duration_s
        for width in _PEAK_WIDTHS:
            near = apart <= max(width * hz, step)
            if count := int(near.sum()):
                tries = len(_PEAK_WIDTHS) * max(1, 2 * searched_hz / (count * step))
                excess = np.mean(self.power[near] / self.smooth[near])
                if excess > self._needed(hz, _INDEPENDENT * count, tries):
                    return True
        return False

    def amplitude(self, hz: float) -> float:
        """The amplitude of a sine with the power above the curve, within a fifth of `hz`."""
        near = np.abs(self.frequencies_hz - hz) <= WAVE_WIDTH * hz
        return float(np.sqrt(2 * max((self.power - self.smooth)[near].sum(), 0) / self.duration_s))

    def exceeded(
        self, envelope: FloatArray, usable: BoolArray, hz: float, width_hz: float, bands: float = 1
    ) -> BoolArray:
        """Flag where a Gaussian band's envelope beats chance, given that `bands` were searched.

        Its power is averaged over windows from a few waves up to the whole. Within a window that
        passes, the moments that are strong by themselves are marked.
        """
        gain = np.exp(-(((self.frequencies_hz - hz) / width_hz) ** 2))
        count = len(envelope)
        loudness = self.loudness[np.arange(count) * len(self.loudness) // count]
        expected = 2 * np.dot(gain, self.smooth) / self.duration_s * loudness
        # The cap keeps one odd beat, which rings in every band, from passing for a rhythm.
        excess = np.where(usable, np.minimum(envelope**2 / (expected + 1e-12), _LOUDEST), 0)
        look = count / self.duration_s / (width_hz * np.sqrt(2 * np.pi))  # samples that are alike
        lengths = max(1, 1 + int(np.log(max(usable.sum() / look / _SHORTEST_LOOKS, 1)) / np.log(2)))
        passed = np.zeros(count, bool)
        sums = np.r_[0, np.cumsum(excess)]
        for window in np.geomspace(_SHORTEST_LOOKS * look, max(usable.sum(), look), lengths):
            if (size := max(1, round(window))) <= count:
                tries = bands * lengths * (1 + _TRIES_PER_WINDOW * (count - size) / size)
                needed = self._needed(hz, size / look + 0.5, tries)
                starts = (sums[size:] - sums[:-size]) > needed * size
                if starts.any():
                    open_windows = np.cumsum(np.r_[starts, np.zeros(size - 1)])
                    passed |= open_windows > np.r_[np.zeros(size), open_windows[:-size]]
                    # Or one burst would carry every longer window, and the noise in it, along.
                    sums = np.r_[0, np.cumsum(np.where(passed, np.minimum(excess, 1), excess))]
        return passed & usable & (moving_mean(excess, max(1, round(look))) > _MARKED)

    def _needed(self, hz: float, looks: float, tries: float) -> float:
        """The excess that a mean of so many independent powers reaches in 5% of such searches.

        An F ratio, since the curve itself rests on the few bins within an octave or so of `hz`.
        """
        from scipy.special import fdtri

        bins = min(2 * hz * self.duration_s, _SUREST_BINS)
        return max(float(fdtri(2 * looks, 2 * bins, 1 - LEVEL / tries)), _MISFIT)


def background(series: Series, low_hz: float, high_hz: float) -> Background:
    """Fit the smooth background under a series' spectrum, between two frequencies.

    It is a power law with a knee, plus noise. Peaks are left out of the fit. The family holds white
    noise, 1/f noise and, for a series of beats, exactly AR(1) and the jitter of badly timed beats.
    With too few frequencies to fit, the curve is infinite and nothing rises above it.
    """
    count = len(series.values)
    place = np.linspace(-1, 1, count)
    level = series.values - series.values.mean()
    level = level - place * np.dot(level, place) / np.dot(place, place)
    taper = np.sin(np.pi / 2 * np.minimum((1 - np.abs(place)) / (2 * _TAPERED), 1)) ** 2
    usable = series.distance_to_edge_s(series.times_s) > 0
    weight = np.dot(taper**2, usable)
    spectrum = np.fft.rfft(level * taper)[1:] * np.sqrt(2 / (series.rate_hz * max(weight, 1)))
    power = np.abs(spectrum) ** 2
    hz = np.arange(1, len(power) + 1) / series.duration_s
    axis, gain = hz, np.ones(len(hz))
    if beat_hz := series.beat_hz:
        axis = np.sin(np.pi * np.minimum(hz / beat_hz, 0.5))
        if series.rate_hz != beat_hz:
            # A spline dulls fast waves, and a curve drawn down by that would lie low elsewhere.
            high_hz = min(high_hz, _FAITHFUL * beat_hz)
            turns = np.minimum(hz / beat_hz, _FAITHFUL)
            gain = (3 * np.sinc(turns) ** 4 / (2 + np.cos(2 * np.pi * turns))) ** 2
    shown = hz <= _highest_shown_hz(series, usable)
    fitted = (hz >= low_hz) & (hz <= high_hz) & shown
    smooth = np.full(len(hz), np.finfo(np.float32).max, np.float64)
    if fitted.sum() >= _FEWEST_BINS and power[fitted].mean() > 1e-12:
        axis = axis / axis[fitted][-1]
        shape, scale = _fit(axis[fitted], (power / gain)[fitted], hz[fitted])
        curve = np.maximum(scale * gain * _curve(axis, *shape), _FLOOR * power[fitted].mean())
        smooth[shown] = curve[shown]
    loudness = _loudness(spectrum / np.sqrt(smooth), hz, fitted)
    return Background(hz, power, smooth, series.duration_s, loudness)


def background_of_beats(recording: Recording) -> Background:
    """Fit the background of the intervals themselves, one value a beat, up to half the pulse."""
    valid, beat = recording.valid, np.arange(len(recording))
    beat_hz = 1000 / float(recording.intervals_ms[valid].mean())
    bridged = np.interp(beat, beat[valid], recording.intervals_ms[valid])
    series = Series(bridged, beat_hz, 0.0, valid, beat_hz)
    return background(series, FITTED_HZ[0] * body_pace(recording), beat_hz / 2)


def _highest_shown_hz(series: Series, usable: BoolArray) -> float:
    """Lines that bridge many masked beats wipe out the quick waves, and so bend the spectrum."""
    known = (series.known & usable).sum() / max(1, usable.sum())
    if series.beat_hz is None or known >= _MOSTLY_KNOWN:
        return np.inf
    return float(_FAITHFUL * series.beat_hz * known)


def _curve(
    axis: FloatArray, slope: FloatArray, knee: FloatArray, white: FloatArray, jitter: FloatArray
) -> FloatArray:
    bent = ((knee**2 + axis**2) / (knee**2 + 1)) ** (-slope / 2)
    return np.asarray(bent + white + jitter * axis**2)


def _loudness(flat: ComplexArray, hz: FloatArray, fitted: BoolArray) -> FloatArray:
    """Through time, how much louder than its curve the spectrum is as a whole; at least 1.

    `flat` is the spectrum over the curve's amplitude. A rhythm fills only one or two of the bands.
    """
    if fitted.sum() < _FEWEST_BINS * _LOUDNESS_BANDS:
        return np.ones(1)
    place = np.sqrt(hz[fitted])
    edges = np.searchsorted(place, np.linspace(place[0], place[-1], _LOUDNESS_BANDS + 1)[1:-1])
    moments = fast_length(int(fitted.sum()))
    power = [
        moving_mean(
            np.abs(np.fft.ifft(band, moments) * moments) ** 2 / len(band),
            round(moments * hz[0] * _LOUDNESS_WAVES / hz[fitted][-1]),
        )
        for band in np.split(flat[fitted], edges)
    ]
    return np.maximum(np.median(power, axis=0), 1)


def _fit(axis: FloatArray, power: FloatArray, hz: FloatArray) -> tuple[FloatArray, float]:
    """The shape and scale of the best Whittle likelihood, in which a peak's cost is bounded.

    Bins are pooled in groups of equal relative width, so that the many fast ones do not decide.
    """
    _, group, sizes = np.unique(
        np.floor(np.log(hz) / _GROUP_WIDTH), return_inverse=True, return_counts=True
    )
    axis, power = (np.bincount(group, values) / sizes for values in (axis, power))
    weights, peak = np.minimum(sizes, _HEAVIEST_GROUP), np.maximum(1 + 4.5 / np.sqrt(sizes), 2)
    ratios = (power + 1e-30) / _curve(axis, *_SHAPES.T[:, :, np.newaxis])
    scales = np.median(ratios, axis=1, keepdims=True) / np.log(2)
    for _ in range(4):
        kept = weights * (ratios < peak * scales)
        scales = (kept * ratios).sum(axis=1, keepdims=True) / kept.sum(axis=1, keepdims=True)
    bounded = np.minimum(ratios / scales, peak)
    best = int(np.argmin((bounded - np.log(bounded)) @ weights))
    return _SHAPES[best], float(scales[best, 0])
