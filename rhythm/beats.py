"""Beat times from an ECG or a pulse wave, to a fraction of a sample."""

from dataclasses import dataclass

import numpy as np
from scipy import signal as dsp

from rhythm.arrays import BoolArray, FloatArray, IntArray, true_runs
from rhythm.errors import ReadError
from rhythm.recording import Signal

_BLOCK_S = 3600.0
_OVERLAP_S = 10.0
_SHORTEST_S = 4.0
_LOWEST_RATE_HZ = {"ecg": 70.0, "pulse": 10.0}
_SEARCH_S = 0.05


@dataclass(frozen=True, eq=False)
class Beats:
    """`unbroken` says for each interval that no sample is missing within it."""

    times_s: FloatArray
    unbroken: BoolArray
    inverted: bool


def find_beats(signal: Signal, *, inverted: bool | None = None) -> Beats | None:
    """The beats of an "ecg" or "pulse" signal, or None if it shows no repeating beat.

    sleepecg finds the QRS complexes. Each is then moved to the top of the R wave, and between
    samples by a parabola. A pulse wave is timed at its steepest rise.
    """
    rate = signal.rate_hz
    if rate < (lowest := _LOWEST_RATE_HZ[signal.kind]):
        raise ReadError(
            f"At {rate:g} Hz the beats cannot be timed; the signal needs {lowest:g} Hz or more. "
            "Check the sampling rate."
        )
    values = _bridged(signal)
    found, stretches, likeness = [], [], []
    block, overlap = int(_BLOCK_S * rate), int(_OVERLAP_S * rate)
    for stretch, (first, stop) in enumerate(zip(*true_runs(np.isfinite(values)), strict=True)):
        for start in range(first, stop, block):
            low, high = max(first, start - overlap), min(stop, start + block + overlap)
            wave = values[low:high].astype(np.float64)
            if len(wave) < _SHORTEST_S * rate or np.ptp(wave) == 0:
                continue
            wave = (wave - wave.mean()) / wave.std()
            places, inverted, alike = (_r_peaks if signal.kind == "ecg" else _upstrokes)(
                wave, rate, inverted
            )
            places = places[(places + low >= start) & (places + low < start + block)] + low
            found.append(places)
            stretches.append(np.full(len(places), stretch))
            likeness.append(np.full(len(places), alike))
    if sum(map(len, found)) < 3 or np.percentile(np.concatenate(likeness), 75) < 0.5:
        return None
    unbroken = np.diff(np.concatenate(stretches)) == 0
    return Beats(signal.start_s + np.concatenate(found) / rate, unbroken, bool(inverted))


def _bridged(signal: Signal) -> FloatArray:
    """A few lost samples are filled in; a longer loss stays a gap."""
    missing = ~np.isfinite(signal.values)
    if not missing.any() or missing.all():
        return np.asarray(signal.values)
    values = signal.values.copy()
    starts, stops = true_runs(missing)
    short = (stops - starts <= 0.03 * signal.rate_hz + 1) & (starts > 0) & (stops < len(values))
    for start, stop in zip(starts[short], stops[short], strict=True):
        values[start:stop] = np.linspace(values[start - 1], values[stop], stop - start + 2)[1:-1]
    return np.asarray(values)


def _r_peaks(
    ecg: FloatArray, rate: float, inverted: bool | None
) -> tuple[FloatArray, bool | None, float]:
    from sleepecg import detect_heartbeats

    try:
        rough = detect_heartbeats(ecg, rate)
    except ValueError:  # flat but for a moment
        rough = np.array([], int)
    if len(rough) < 3:
        return np.array([]), inverted, 0.0
    smooth = _band(ecg, rate, 3, min(35, 0.45 * rate))
    rough = _without_intruders(_reviewed(rough, smooth, rate), rate)
    around = _around(smooth, rough, round(_SEARCH_S * rate))
    if inverted is None:
        inverted = bool(np.median(-around.min(axis=1)) > 1.2 * np.median(around.max(axis=1)))
    if inverted:
        smooth, around = -smooth, -around
    peaks = np.unique(
        np.clip(rough + around.argmax(axis=1) - around.shape[1] // 2, 1, len(ecg) - 2)
    )
    # Any filtered noise looks alike around its peaks, but only an ECG is quiet between them.
    spiky = np.median(smooth[peaks]) > 4.5 * np.median(np.abs(smooth))
    return (
        _between_samples(smooth, peaks),
        inverted,
        spiky * _likeness(smooth, peaks, round(0.1 * rate)),
    )


def _reviewed(beats: IntArray, ecg: FloatArray, rate: float) -> IntArray:
    """Drop P and T waves taken for beats, and add the broad beats that a slope detector passes."""
    size = np.abs(ecg)
    tops, _ = dsp.find_peaks(size, distance=max(1, round(0.2 * rate)))
    # Every two seconds hold a beat, so their maxima give its height whatever was detected.
    span = round(2 * rate)
    maxima = np.maximum.reduceat(size, np.arange(0, len(size), span))
    usual = np.percentile(_around(maxima, np.arange(len(maxima)), 5), 25, axis=1)
    tall = _around(size, beats, round(_SEARCH_S * rate)).max(axis=1) > 0.25 * usual[beats // span]
    if tall.sum() < 3:
        return beats
    beats = beats[tall]
    tops = tops[size[tops] > 0.5 * usual[tops // span]]
    steps = np.diff(beats)
    brisk = np.percentile(_around(steps, np.arange(len(steps)), 15), 40, axis=1)
    bounded = np.r_[-2 * brisk[0], beats, len(ecg) + 2 * brisk[-1]]
    slot = np.searchsorted(beats, tops)
    pace = brisk[np.clip(slot - 1, 0, len(brisk) - 1)]
    before, after = tops - bounded[slot], bounded[slot + 1] - tops
    clear = np.maximum(0.5 * pace, 0.33 * rate)
    added = tops[(before + after > 1.5 * pace) & (before > clear) & (after > clear)]
    added = added[np.diff(added, prepend=-len(ecg)) > 0.33 * rate]
    return np.sort(np.r_[beats, added])


def _without_intruders(beats: IntArray, rate: float) -> IntArray:
    """Drop noise that splits an ordinary interval too soon for the heart to have beaten again."""
    steps = np.diff(beats)
    pace = np.median(_around(steps, np.arange(len(steps)), 10), axis=1)[1:]
    soon = np.minimum(steps[1:], steps[:-1]) < np.minimum(0.3 * rate, 0.45 * pace)
    splits = soon & (np.abs((steps[1:] + steps[:-1]) / pace - 1) < 0.12)
    splits[1:] &= ~splits[:-1]
    return beats[~np.r_[False, splits, False]]


def _upstrokes(
    pulse: FloatArray, rate: float, inverted: bool | None
) -> tuple[FloatArray, bool | None, float]:
    slope = np.gradient(_band(pulse, rate, 0.5, min(8, 0.45 * rate)))
    if inverted is None:
        inverted = bool(np.mean(np.clip(slope, -4 * slope.std(), 4 * slope.std()) ** 3) < 0)
    slope = -slope if inverted else slope
    peaks, about = dsp.find_peaks(slope, height=0, distance=max(1, round(0.28 * rate)))
    if len(peaks) < 3:
        return np.array([]), inverted, 0.0
    # The second, reflected wave of each beat rises far less steeply than its neighbours' first.
    heights = about["peak_heights"]
    peaks = peaks[
        heights > 0.45 * np.percentile(_around(heights, np.arange(len(peaks)), 6), 80, axis=1)
    ]
    if len(peaks) < 3:
        return np.array([]), inverted, 0.0
    steps = np.diff(peaks)
    steady = np.median(np.abs(np.diff(steps)) / steps[1:]) < 0.15 and np.median(steps) < 2 * rate
    return (
        _between_samples(slope, peaks),
        inverted,
        steady * _likeness(slope, peaks, round(0.4 * rate)),
    )


def _band(wave: FloatArray, rate: float, low_hz: float, high_hz: float) -> FloatArray:
    sections = dsp.butter(2, (low_hz, high_hz), "bandpass", fs=rate, output="sos")
    return np.asarray(dsp.sosfiltfilt(sections, wave))


def _around(wave: FloatArray, centres: IntArray, reach: int) -> FloatArray:
    return wave[np.clip(centres[:, np.newaxis] + np.arange(-reach, reach + 1), 0, len(wave) - 1)]


def _between_samples(wave: FloatArray, peaks: IntArray) -> FloatArray:
    before, at, after = _around(wave, peaks, 1).T
    bend = np.minimum(before - 2 * at + after, -1e-12)
    return np.asarray(peaks + np.clip((before - after) / (2 * bend), -0.49, 0.49))


def _likeness(wave: FloatArray, peaks: IntArray, reach: int) -> float:
    """Median correlation of the beats with their median shape."""
    shapes = _around(wave, peaks, reach)
    template = np.median(shapes, axis=0)
    norms = np.linalg.norm(shapes, axis=1) * np.linalg.norm(template) + 1e-12
    return float(np.median(shapes @ template / norms))
