"""The standard figures of heart rate variability: time domain, Poincaré plot and spectrum."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rhythm.arrays import FloatArray, true_runs
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording
from rhythm.series import Series, rr_series


@dataclass(frozen=True)
class Band:
    """A band of the spectrum, and the unbroken seconds that measuring it takes."""

    low_hz: float
    high_hz: float
    needs_s: float


BANDS = {"VLF": Band(0.0, 0.04, 300), "LF": Band(0.04, 0.15, 120), "HF": Band(0.15, 0.4, 60)}
RATE_HZ = 4.0
WINDOW_S = 300
SMOOTHNESS = 500.0  # lambda; at 4 Hz it removes what is slower than 0.035 Hz
LONGEST_BRIDGE_S = 5.0
MOST_BRIDGED = 0.25
_WINDOW = round(WINDOW_S * RATE_HZ)
_HIGHEST_HZ = 0.5
_LARGE_STEP_MS = 50.0
# Five minutes on a stopwatch hold a little less from the first interval's end to the last's.
_NEARLY = 0.95
# Bridges barely pull on the trend, but without any weight a long gap would leave it undetermined.
_BRIDGE_WEIGHT = 1e-3
_ROUNDING_MS2 = 1e-9


@dataclass(frozen=True, eq=False)
class Spectrum:
    """The intervals' power spectrum, with the power in each band.

    `density` is in ms²/Hz, and NaN in a band for which no stretch is long enough. `used_s` is the
    time that the windows cover, and `bridged_share` the part of it without beats.
    """

    frequencies_hz: FloatArray
    density: FloatArray
    power_ms2: dict[str, float]
    used_s: float
    bridged_share: float


@dataclass(frozen=True, eq=False)
class Hrv:
    """The standard figures of heart rate variability.

    A figure is None where the beats are too few. `pairs_ms` has a row for each two valid
    neighbours: the points of the Poincaré plot.
    """

    mean_rr_ms: float | None
    sdnn_ms: float | None
    rmssd_ms: float | None
    pnn50_percent: float | None
    sd1_ms: float | None
    sd2_ms: float | None
    vlf_ms2: float | None
    lf_ms2: float | None
    hf_ms2: float | None
    lf_hf: float | None
    detrended: bool
    pairs_ms: FloatArray
    spectrum: Spectrum | None


def hrv(recording: Recording, *, detrend: bool = False) -> Hrv:
    """Compute the standard figures of heart rate variability (Task Force 1996).

    They come from the valid intervals, and are in ms, ms² and per cent. The spectrum has Kubios's
    defaults: a cubic spline at 4 Hz, and Welch's method with Hann windows of 300 s that overlap by
    half. HF needs an unbroken minute, LF two and VLF five. `detrend` first removes the trend by
    smoothness priors (Tarvainen et al. 2002, lambda 500), which leaves the mean as it is.
    Departures:

    - Differences are taken only between valid neighbours, and pNN50 is a share of those.
    - Masked beats are not corrected. A straight line bridges up to 5 s, and no window spans a
      longer hole or is more than a quarter bridged.

    A wave of 40 ms has a power of 40² / 2 = 800 ms²:

    >>> wave = 1000 + 40 * np.sin(2 * np.pi * np.arange(200) / 10)
    >>> found = hrv(Recording.from_intervals(wave))
    >>> round(found.sdnn_ms), round(found.lf_ms2, -1), found.vlf_ms2
    (28, 800.0, None)
    """
    intervals, valid = recording.intervals_ms, recording.valid
    mean_ms = float(intervals[valid].mean()) if valid.any() else None
    series = _series(recording)
    if detrend and series and mean_ms:
        trend = _trend(series) - mean_ms
        intervals = intervals - np.interp(recording.end_times_s, series.times_s, trend)
        series = replace(series, values=series.values - trend)
    later = np.flatnonzero(recording.joined)
    pairs = np.c_[intervals[later - 1], intervals[later]]
    # Rounded, so that a step of exactly 50 ms does not count by a float's last digit.
    steps = np.round(pairs[:, 1] - pairs[:, 0], 6)
    spectrum = _spectrum(series) if series else None
    vlf, lf, hf = (spectrum.power_ms2.get(name) if spectrum else None for name in BANDS)
    return Hrv(
        mean_rr_ms=mean_ms,
        sdnn_ms=_deviation(intervals[valid]),
        rmssd_ms=float(np.sqrt(np.mean(steps**2))) if len(steps) else None,
        pnn50_percent=100 * float(np.mean(np.abs(steps) > _LARGE_STEP_MS)) if len(steps) else None,
        sd1_ms=_deviation(steps / np.sqrt(2)),
        sd2_ms=_deviation(pairs.sum(axis=1) / np.sqrt(2)),
        vlf_ms2=vlf,
        lf_ms2=lf,
        hf_ms2=hf,
        lf_hf=lf / hf if lf is not None and hf and hf > _ROUNDING_MS2 else None,
        detrended=detrend and series is not None,
        pairs_ms=pairs,
        spectrum=spectrum,
    )


def _deviation(values: FloatArray) -> float | None:
    return float(values.std(ddof=1)) if len(values) > 1 else None


def _series(recording: Recording) -> Series | None:
    try:
        series = rr_series(recording, RATE_HZ, cubic=True)
    except NotEnoughDataError:
        return None
    return series if len(series.values) > 2 else None


def _trend(series: Series) -> FloatArray:
    """Solves (W + lambda² D'D) trend = W values, where D takes second differences."""
    from scipy.linalg import solveh_banded

    rows = np.full(len(series.values) - 2, SMOOTHNESS**2)
    weights = np.where(series.known, 1.0, _BRIDGE_WEIGHT)
    diagonals = [np.convolve(rows, taps) for taps in ([1, 4, 1], [-2, -2, 0], [1, 0, 0])]
    diagonals[0] += weights
    mean = series.values.mean()
    return np.asarray(mean + solveh_banded(diagonals, weights * (series.values - mean), lower=True))


def _windows(series: Series) -> Iterator[slice]:
    """Welch's windows within each stretch. A shorter stretch is one window."""
    starts, stops = true_runs(~series.known)
    long = stops - starts > LONGEST_BRIDGE_S * RATE_HZ
    for start, stop in zip([0, *stops[long]], [*starts[long], len(series.values)], strict=True):
        if not _is_enough(length := min(stop - start, _WINDOW), BANDS["HF"]):
            continue
        for first in range(start, stop - length + 1, _WINDOW // 2):
            if 1 - series.known[first : first + length].mean() <= MOST_BRIDGED:
                yield slice(first, first + length)


def _is_enough(samples: int, band: Band) -> bool:
    return samples >= _NEARLY * band.needs_s * RATE_HZ


def _periodogram(values: FloatArray) -> FloatArray:
    taper = np.hanning(len(values) + 1)[:-1]
    amplitudes = np.fft.rfft((values - values.mean()) * taper, _WINDOW)
    return np.asarray(2 * np.abs(amplitudes) ** 2 / (RATE_HZ * (taper @ taper)))


def _spectrum(series: Series) -> Spectrum | None:
    if not (windows := list(_windows(series))):
        return None
    frequencies = np.arange(round(_HIGHEST_HZ * WINDOW_S) + 1, dtype=np.float64) / WINDOW_S
    rows = np.array([_periodogram(series.values[w])[: len(frequencies)] for w in windows])
    lengths = [window.stop - window.start for window in windows]
    density, power = np.full(len(frequencies), np.nan), {}
    for name, band in BANDS.items():
        if any(weights := [length * _is_enough(length, band) for length in lengths]):
            low, high = round(band.low_hz * WINDOW_S), round(band.high_hz * WINDOW_S)
            density[low:] = np.average(rows[:, low:], axis=0, weights=weights)
            # Trapezoids, so that two bands share the bin on their border.
            power[name] = float((density[low:high] + density[low + 1 : high + 1]).sum())
            power[name] /= 2 * WINDOW_S
    used = np.zeros(len(series.values), bool)
    for window in windows:
        used[window] = True
    bridged = 1 - float(series.known[used].mean())
    return Spectrum(frequencies, density, power, float(used.sum()) / RATE_HZ, bridged)
