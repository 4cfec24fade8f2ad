"""Evenly sampled series from beats and channels, and zero-phase filters for them.

Filters work on the spectrum with NumPy alone: importing `scipy.signal` takes longer than
filtering a whole day.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import BoolArray, FloatArray, true_runs
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.recording import Recording, Signal

ComplexArray = NDArray[np.complex128]
RR = "RR"
_FEWEST_INTERVALS = 4
_HARMLESS_HOLE_S = 5.0
_FASTEST_HUMAN_BPM = 190.0


@dataclass(frozen=True, eq=False)
class Series:
    """Evenly sampled values, `rate_hz` of them a second from `start_s` on.

    Where `known` is False the value only bridges a gap or an artefact. If a spline through beats
    made the series, `beat_hz` is their mean rate.
    """

    values: FloatArray
    rate_hz: float
    start_s: float
    known: BoolArray
    beat_hz: float | None = None

    @property
    def times_s(self) -> FloatArray:
        """The time of each value, on the recording's clock."""
        return self.start_s + np.arange(len(self.values), dtype=np.float64) / self.rate_hz

    @property
    def duration_s(self) -> float:
        """The time that the values cover, bridged ones included."""
        return len(self.values) / self.rate_hz

    def distance_to_edge_s(self, times_s: FloatArray) -> FloatArray:
        """Time to the nearest end or long hole; 0 within one. Holes under 5 s do little harm."""
        starts, stops = true_runs(~self.known)
        long = stops - starts > _HARMLESS_HOLE_S * self.rate_hz
        opens = np.r_[starts[long], len(self.values)] / self.rate_hz + self.start_s
        closes = np.r_[0, stops[long]] / self.rate_hz + self.start_s
        stretch = np.maximum(np.searchsorted(closes, times_s, side="right") - 1, 0)
        return np.asarray(
            np.maximum(np.minimum(times_s - closes[stretch], opens[stretch] - times_s), 0)
        )


def body_pace(recording: Recording) -> float:
    """How many times faster than a person's this body's rhythms run: 1 but for small animals."""
    pulse = recording.heart_rate_bpm or 0
    return pulse / 75 if pulse > _FASTEST_HUMAN_BPM else 1.0


def moving_mean(values: NDArray[Any], width: int) -> NDArray[Any]:
    """The mean over `width` samples around each, and over fewer at the two ends."""
    sums = np.concatenate([[0], np.cumsum(values)])
    first = np.maximum(np.arange(len(values)) - width // 2, 0)
    stop = np.minimum(np.arange(len(values)) + (width + 1) // 2, len(values))
    return np.asarray((sums[stop] - sums[first]) / (stop - first))


def rr_series(recording: Recording, rate_hz: float, *, cubic: bool = False) -> Series:
    """Resample the intervals (ms) evenly, along straight lines or, if `cubic`, a spline.

    Each interval stands at its end time.
    """
    valid = recording.valid
    if valid.sum() < _FEWEST_INTERVALS:
        raise NotEnoughDataError(
            f"Only {valid.sum()} intervals are usable here. Select a longer or cleaner stretch."
        )
    times_s, intervals = recording.end_times_s[valid], recording.intervals_ms[valid]
    grid_s = times_s[0] + np.arange(int((times_s[-1] - times_s[0]) * rate_hz) + 1) / rate_hz
    place = np.interp(grid_s, times_s, np.arange(len(times_s), dtype=np.float64))
    before = np.minimum(place.astype(np.intp), len(times_s) - 2)
    known = recording.joined[valid][1:][before]
    values = np.interp(grid_s, times_s, intervals)
    if cubic and (np.diff(times_s) > 0).all():
        from scipy.interpolate import CubicSpline

        # A spline swings wildly across a gap, so there the straight line stays.
        values[known] = CubicSpline(times_s, intervals)(grid_s[known])
        return Series(values, rate_hz, float(times_s[0]), known, 1000 / float(intervals.mean()))
    return Series(values, rate_hz, float(times_s[0]), known)


def signal_series(signal: Signal, rate_hz: float, start_s: float, count: int) -> Series:
    """Resample a signal to `count` values at `rate_hz`.

    Against aliasing, each value of a much faster signal is the mean over its own step.
    """
    present = np.isfinite(signal.values)
    if present.sum() < 2:
        raise NotEnoughDataError("The channel has no samples here. Select another stretch.")
    times_s = signal.times_s
    filled = (
        signal.values
        if present.all()
        else np.interp(times_s, times_s[present], signal.values[present])
    )
    grid_s = start_s + np.arange(count) / rate_hz
    known = np.interp(grid_s, times_s, present, left=0, right=0) == 1
    if signal.rate_hz < 2 * rate_hz:
        return Series(np.interp(grid_s, times_s, filled), rate_hz, start_s, known)
    mean = float(filled.mean(dtype=np.float64))
    area = np.cumsum(filled - mean, dtype=np.float64) / signal.rate_hz
    edges_s = start_s + (np.arange(count + 1) - 0.5) / rate_hz
    means = np.diff(np.interp(edges_s, times_s + 0.5 / signal.rate_hz, area)) * rate_hz
    return Series(means + mean, rate_hz, start_s, known)


def channel_names(recording: Recording) -> list[str]:
    """The names that `channel_series` accepts: RR, then each signal that is not an ECG."""
    return [RR, *(name for name, s in recording.signals.items() if s.kind != "ecg" and name != RR)]


def channel_series(recording: Recording, channel: str, rate_hz: float) -> Series:
    """Resample "RR" (in ms) or a named signal (in its own unit) to `rate_hz` values a second.

    All channels of a recording share one time grid, which starts where the first valid interval
    ends. The resampling is ours, from no paper: a cubic spline joins the beats, and a straight line
    bridges a gap or an artefact, where `known` is False.

    >>> series = channel_series(Recording.from_intervals([1000] * 5), "RR", rate_hz=2)
    >>> series.times_s[:3].tolist(), series.values[:3].tolist()
    ([1.0, 1.5, 2.0], [1000.0, 1000.0, 1000.0])
    """
    beats = rr_series(recording, rate_hz, cubic=channel == RR)
    if channel == RR:
        return beats
    if channel not in recording.signals:
        raise ParameterError(
            f"There is no channel {channel!r}. Choose from: {', '.join(channel_names(recording))}."
        )
    return signal_series(recording.signals[channel], rate_hz, beats.start_s, len(beats.values))


def fast_length(count: int) -> int:
    """The next length that is a power of two times a small number, for which the FFT is quick."""
    step = 1 << max(0, (count - 1).bit_length() - 4)
    return min(n * step for n in (8, 9, 10, 12, 15, 16) if n * step >= count)


def padded_spectrum(series: Series, margin_s: float) -> tuple[FloatArray, ComplexArray, int]:
    """Frequencies, spectrum and padded length. Mirrored ends keep the two ends from meeting."""
    count = len(series.values)
    length = fast_length(count + 2 * int(margin_s * series.rate_hz) + 16)
    extra = length - count
    centred = series.values - series.values.mean()
    padded = np.roll(np.pad(centred, (extra // 2, extra - extra // 2), "reflect"), -(extra // 2))
    frequencies = np.asarray(np.fft.rfftfreq(length, 1 / series.rate_hz), np.float64)
    return frequencies, np.fft.rfft(padded), length


def band_gain(frequencies_hz: FloatArray, low_hz: float, high_hz: float) -> FloatArray:
    """The gain of fourth-order Butterworth edges run forwards and backwards."""
    squares = frequencies_hz * frequencies_hz
    low, high = (
        np.square(np.square(squares / low_hz**2)),
        np.square(np.square(squares / high_hz**2)),
    )
    return np.asarray(low / ((1 + low) * (1 + high)))


def band_pass(series: Series, low_hz: float, high_hz: float) -> FloatArray:
    """Keep the waves from `low_hz` to `high_hz`, without delaying them."""
    frequencies, spectrum, length = padded_spectrum(series, 3 / low_hz)
    return np.fft.irfft(spectrum * band_gain(frequencies, low_hz, high_hz), length)[
        : len(series.values)
    ]


def band_phase(series: Series, low_hz: float, high_hz: float) -> FloatArray:
    """The band's unwrapped Hilbert phase. Single precision is ample within one turn."""
    frequencies, spectrum, length = padded_spectrum(series, 3 / low_hz)
    passed = (spectrum * band_gain(frequencies, low_hz, high_hz)).astype(np.complex64)
    angle = np.angle(np.fft.ifft(passed, length)[: len(series.values)])
    jumps = np.rint(np.diff(angle, prepend=angle[:1]) / np.float32(2 * np.pi)).astype(np.int32)
    return np.asarray(angle - 2 * np.pi * np.cumsum(jumps, dtype=np.int32))
