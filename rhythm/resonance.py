"""Resonance of the heart rate with slow breathing, by spectrum and cycle by cycle."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, true_runs
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.recording import Recording
from rhythm.series import moving_mean, rr_series
from rhythm.slow.wavelet import wavelet_map

RESONANT_Q = 10.0
_RATE_HZ = 3.2
_SPLIT_HZ = 0.15
_SHORTEST_STRETCH_S = 30.0
_SLOWEST_RESONANCE_HZ = 0.055
_SLOW_WAVES_HZ = np.geomspace(0.05, _SPLIT_HZ, 14)
_CLEAR_SHARE = 0.5
_BLOCK = 4096
_SETTLING_S = 10.0
_OVERRUN_S = 2.0
_LONGEST_HOLE_S = 3.0


@dataclass(frozen=True, eq=False)
class Quality:
    """The resonance measures Q, Fm and weighted Q at each beat.

    Each is for the window that *ends* at that beat, and NaN where it holds a gap or is flat.
    `clear` says whether, at the window's middle, a slow wave rises above the smooth background by
    more than chance. Unlike the rest, it draws on the whole recording.
    """

    times_s: FloatArray
    q: FloatArray
    mean_frequency_hz: FloatArray
    weighted_q: FloatArray
    window_s: float
    clear: BoolArray

    @property
    def stretches(self) -> list[tuple[float, float]]:
        """The (start_s, end_s) of each resonant stretch.

        There Q stays above 10 for 30 s, with Fm from 0.055 Hz. Times are the windows' middles. Slow
        noise has a high Q too, so half of a stretch must be `clear`. The rule is ours; the paper
        marks resonance by eye.
        """
        starts, stops = true_runs(
            (self.q > RESONANT_Q) & (self.mean_frequency_hz >= _SLOWEST_RESONANCE_HZ)
        )
        middles_s = self.times_s - self.window_s / 2
        return [
            (float(middles_s[start]), float(middles_s[stop - 1]))
            for start, stop in zip(starts, stops, strict=True)
            if middles_s[stop - 1] - middles_s[start] >= _SHORTEST_STRETCH_S
            and self.clear[start:stop].mean() >= _CLEAR_SHARE
        ]


@dataclass(frozen=True, eq=False)
class Cycles:
    """The waves in RR, each with its start, period and amplitude.

    A cycle runs from one RR minimum to the next, and its amplitude from the first to the top.
    """

    starts_s: FloatArray
    periods_s: FloatArray
    amplitudes_ms: FloatArray

    @property
    def mean_period_s(self) -> float | None:
        """The mean of `periods_s`; None without a cycle."""
        return float(self.periods_s.mean()) if len(self.periods_s) else None

    @property
    def mean_amplitude_ms(self) -> float | None:
        """The mean of `amplitudes_ms`; None without a cycle."""
        return float(self.amplitudes_ms.mean()) if len(self.periods_s) else None

    def swing_ms(self, start_s: float, end_s: float) -> float | None:
        """Median amplitude in a paced stretch, once the heart has had 10 s to follow."""
        inside = (self.starts_s >= start_s + _SETTLING_S) & (
            self.starts_s + self.periods_s <= end_s + _OVERRUN_S
        )
        return float(np.median(self.amplitudes_ms[inside])) if inside.sum() >= 2 else None


def resonance_quality(recording: Recording, *, window_s: float = 40.0) -> Quality:
    """Measure resonance at each beat as Q, the power below 0.15 Hz over that above.

    Fm and weighted Q come with it. Windows last 20 or 40 s. The paper's equations are missing from
    its text. Inferred: Fm is the power-weighted mean frequency below 0.15 Hz, and weighted Q is Q
    times the strongest such bin's share of all power. A window is resampled by straight lines
    backwards from its last beat, so it uses only the past and gives the same value live. Masked
    beats are bridged; a hole of over 3 s is not.

    Times are in seconds and Fm is in Hz; Q and weighted Q have no unit. Chanting starts at 180 s:

    >>> from rhythm import simulate_preset
    >>> recording = simulate_preset("chanting").recording
    >>> [(start_s, end_s)] = resonance_quality(recording).stretches
    >>> round(start_s / 60), round(end_s / 60)
    (3, 10)
    """
    if window_s not in (20, 40):
        raise ParameterError(f"The paper's windows are 20 and 40 s, not {window_s!r}.")
    times_s, intervals = (
        recording.end_times_s[recording.valid],
        recording.intervals_ms[recording.valid],
    )
    size = round(window_s * _RATE_HZ)
    offsets_s = np.arange(1 - size, 1) / _RATE_HZ
    frequencies = np.fft.rfftfreq(size, 1 / _RATE_HZ)[1:]
    low = frequencies < _SPLIT_HZ - 1e-9
    line = (offsets_s - offsets_s.mean()) / np.linalg.norm(offsets_s - offsets_s.mean())
    hann = np.hanning(size + 1)[:-1]
    holes = np.cumsum(
        (np.diff(times_s, prepend=times_s[:1]) > _LONGEST_HOLE_S)
        | (np.diff(np.cumsum(recording.after_gap)[recording.valid], prepend=0) > 0)
    )
    first = np.searchsorted(times_s, times_s + offsets_s[0], side="right") - 1
    whole = np.flatnonzero((first >= 0) & (holes[first] == holes))
    if len(whole) == 0:
        raise NotEnoughDataError(
            f"No {window_s:g} s window is filled with beats. Select a longer or cleaner stretch."
        )
    values = np.full((3, len(times_s)), np.nan)
    for beats in np.array_split(whole, -(-len(whole) // _BLOCK)):
        near = slice(first[beats[0]], beats[-1] + 1)
        windows = np.interp(times_s[beats, np.newaxis] + offsets_s, times_s[near], intervals[near])
        windows -= windows.mean(axis=1, keepdims=True)
        windows -= (windows * line).sum(axis=1, keepdims=True) * line
        power = np.abs(np.fft.rfft(windows * hann)[:, 1:]) ** 2
        slow, fast = (
            np.where(p > 1e-9, p, np.nan)
            for p in (power[:, low].sum(axis=1), power[:, ~low].sum(axis=1))
        )
        mean_hz = (power[:, low] * frequencies[low]).sum(axis=1) / slow
        values[:, beats] = (
            slow / fast,
            mean_hz,
            slow / fast * power[:, low].max(axis=1) / (slow + fast),
        )
    clear = _slow_wave_is_clear(recording, times_s - window_s / 2)
    return Quality(times_s, values[0], values[1], values[2], window_s, clear)


def _slow_wave_is_clear(recording: Recording, times_s: FloatArray) -> BoolArray:
    try:
        found = wavelet_map(rr_series(recording, 2.0, cubic=True), _SLOW_WAVES_HZ)
    except NotEnoughDataError:
        return np.zeros(len(times_s), bool)
    return np.interp(times_s, found.times_s, found.clear.any(axis=0)) > 0.5


def resonance_cycles(recording: Recording) -> Cycles:
    """Measure the period (s) and amplitude (ms) of each wave in RR, from minimum to minimum.

    Departure: the paper measured them by hand. Here a spline joins the beats, and a minimum counts
    if it is a third as deep as the swing of the surrounding 40 s.

    >>> from rhythm import simulate_preset
    >>> recording = simulate_preset("chanting").recording
    >>> round(resonance_cycles(recording.select(200, 600)).mean_period_s)
    10
    """
    from scipy.signal import find_peaks

    series = rr_series(recording, 8.0, cubic=True)
    rr, width = series.values - series.values.mean(), round(40 * series.rate_hz)
    swing = 2 * np.sqrt(2 * np.maximum(moving_mean(rr**2, width) - moving_mean(rr, width) ** 2, 0))
    minima, _ = find_peaks(-rr, prominence=swing / 3 + 1e-3, wlen=2 * width)
    if len(minima) < 2:
        return Cycles(np.array([]), np.array([]), np.array([]))
    whole = np.logical_and.reduceat(series.known, minima)[:-1]
    amplitudes = np.maximum.reduceat(rr, minima)[:-1] - rr[minima[:-1]]
    return Cycles(
        series.times_s[minima[:-1]][whole],
        (np.diff(minima) / series.rate_hz)[whole],
        amplitudes[whole],
    )
