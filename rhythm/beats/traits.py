"""Measures of a train of beats that tell an ECG from a pulse wave, and both from impostors."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, true_runs
from rhythm.beats.hum import above_harmonics, without_hum, without_slow_hum
from rhythm.beats.tracing import Search, Train
from rhythm.beats.waves import band, sampled
from rhythm.recording import Signal

_FEWEST_BEATS = 3
_SHORTEST_RUN = 6
_POINTS = 256
_BEFORE = 0.35  # of a beat, ahead of its mark
_HIGHEST_HZ = 40.0
_RESTING_INTERVAL_S = 0.8
_SLOWEST_BREATH_HZ = 0.1
_ONE_COUNT_PERCENT = 1  # not the smallest move, which may be a seam between two excerpts


@dataclass(frozen=True)
class Traits:
    """Measures of a train of beats. No measure depends on the signal's scale or offset."""

    interval_s: float
    samples_per_beat: float
    # The share of the signal's time that lies between two credible beats.
    coverage: float
    # The median change from one interval to the next, as a share of it.
    unrest: float
    # The mean frequency in the mean beat's slope: high for a QRS complex, low for a pulse.
    pitch_hz: float
    # The mean beat's even harmonics against its first: none in a sine, triangle or square wave.
    even_harmonics: float
    # The share of the wave's variance that the mean beat explains.
    explained: float
    # The share of a beat's range that it crosses in one sample, from one level to another.
    jump: float
    # How far the level after the mark is from that before it, against the mean beat's range.
    shift: float
    # The share of the mean beat that lies at its top or bottom, if it dwells at both.
    two_levels: float
    # How much of a beat alternates with the next, as left and right steps do.
    alternation: float
    # How much worse the beats match when taken to be equally spaced and equally tall.
    liveliness: float
    # The size of the slow waves away from the mark (P and T in an ECG), against the whole beat's.
    slow_waves: float
    # The size of what is slower than half the pulse, such as breathing, against the beats'.
    sway: float
    # The mean beat's range in the converter's counts, and how often a beat's samples change.
    counts: float
    moves: float

    @property
    def sharpness(self) -> float:
        """`pitch_hz`, corrected for a fast heart, whose waves shorten with the interval's root."""
        return float(self.pitch_hz * np.sqrt(min(self.interval_s, _RESTING_INTERVAL_S)))


def measure(signal: Signal, search: Search, beats: Train) -> Traits | None:
    """Measure the traits of the beats found in a signal; None if too few of them are sound."""
    rate = signal.rate_hz
    places = (beats.times_s - signal.start_s) * rate
    steps = np.diff(places)
    sound = beats.unbroken & beats.credible[1:] & beats.credible[:-1]
    centres = places[:-1][sound & beats.usual[:-1]]
    if len(centres) < _FEWEST_BEATS:
        return None
    step = float(np.median(steps[sound]))
    known = np.isfinite(signal.values)
    wave = without_slow_hum(signal.values.astype(np.float64), rate, search.hum_hz)
    wave = np.interp(np.arange(len(known)), np.flatnonzero(known), wave[known])
    spread, moves = wave.std(), np.abs(np.diff(signal.values[known]))
    wave = without_hum((wave - wave.mean()) / spread, rate, above_harmonics(search.hum_hz))
    phases = np.arange(_POINTS + 1) / _POINTS - _BEFORE
    highest_hz = _HIGHEST_HZ * search.speed
    smooth = band(wave, rate, min(0.25 * rate / step, 0.25 * highest_hz), 2 * highest_hz)
    shapes = sampled(smooth, centres[:, np.newaxis] + phases * step)
    shapes = (shapes - np.outer(shapes[:, -1] - shapes[:, 0], phases))[:, :-1]
    shapes -= shapes.mean(axis=1, keepdims=True)
    mean = shapes.mean(axis=0)
    # Two halves share the beat but not their noise, so their cross-spectrum is the beat's alone.
    halves = [np.fft.rfft(shapes[half::2].mean(axis=0)) for half in (0, 1)]
    power = (halves[0] * halves[1].conj()).real[: max(5, int(highest_hz * step / rate))]
    harmonics = np.arange(len(power))
    in_slope = np.maximum(power * harmonics**2, 1e-12)
    # The median, because a stray spike in one beat would leave a bump in the mean.
    far = np.median(shapes[:, np.abs(phases[:-1] - 0.02) > 0.14], axis=0)
    far = np.convolve(far, np.ones(16) / 16, "valid")
    before, after = (mean[np.abs(phases[:-1] - at) < 0.03].mean() for at in (-0.1, 0.1))
    touching = beats.valid[1:] & beats.valid[:-1]
    changes = np.abs(np.diff(steps))[touching] / steps[1:][touching]
    return Traits(
        interval_s=step / rate,
        samples_per_beat=step,
        coverage=float(steps[sound & (steps < 2.5 * step)].sum() / known.sum()),
        unrest=float(np.median(changes)) if len(changes) else 0.0,
        pitch_hz=float(in_slope @ harmonics / in_slope.sum() * rate / step),
        even_harmonics=float(np.sqrt(max(0, power[2:5:2].sum()) / max(power[1], 1e-12))),
        explained=float(mean.var() / (np.median(shapes.var(axis=1)) + 1e-12)),
        jump=_jump(signal.values.astype(np.float64), centres, step),
        shift=float(abs(after - before) / (np.ptp(mean) + 1e-12)),
        two_levels=_two_levels(mean),
        alternation=_alternation(shapes, np.diff(centres) < 1.5 * step),
        liveliness=_liveliness(wave, rate, places, beats, step),
        slow_waves=float(np.ptp(far) / (np.ptp(mean) + 1e-12)),
        sway=_sway(wave, rate, rate / step),
        counts=float(np.ptp(mean) * spread / np.percentile(moves[moves > 0], _ONE_COUNT_PERCENT)),
        moves=float(np.mean(moves > 0) * step),
    )


def _sway(wave: FloatArray, rate: float, pulse_hz: float) -> float:
    bands_hz = (
        (min(_SLOWEST_BREATH_HZ, 0.2 * pulse_hz), 0.45 * pulse_hz),
        (0.75 * pulse_hz, 6 * pulse_hz),
    )
    if bands_hz[1][0] >= 0.4 * rate:
        return 0.0
    slow, quick = (np.percentile(np.abs(band(wave, rate, *edges)), 85) for edges in bands_hz)
    return float(slow / (quick + 1e-12))


def _jump(wave: FloatArray, centres: FloatArray, step: float) -> float:
    reach = max(4, round(step / 2))
    rows = np.nan_to_num(sampled(wave, np.round(centres)[:, np.newaxis] + np.arange(-reach, reach)))
    moves = np.abs(np.diff(rows, axis=1))
    alone = moves[:, 1:-1] - moves[:, :-2] - moves[:, 2:]
    return float(np.median(alone.max(axis=1) / (np.ptp(rows, axis=1) + 1e-30)))


def _two_levels(beat: FloatArray) -> float:
    low, high = np.percentile(beat, [5, 95])
    shares = [np.mean(np.abs(beat - level) < 0.12 * (high - low)) for level in (low, high)]
    return float(sum(shares)) if min(shares) > 0.1 else 0.0


def _alternation(shapes: FloatArray, touching: BoolArray) -> float:
    """By how much a beat is nearer to the next but one than to the next."""
    changes = np.diff(shapes, axis=0)
    pairs = touching[1:] & touching[:-1]
    if not pairs.any():
        return 0.0
    to_next = np.median(np.mean(changes[1:][pairs] ** 2, axis=1))
    to_second = np.median(np.mean((changes[1:] + changes[:-1])[pairs] ** 2, axis=1))
    return float(np.sqrt(max(0, to_next - 1.2 * to_second) / (shapes.mean(axis=0).var() + 1e-12)))


def _liveliness(
    wave: FloatArray, rate: float, places: FloatArray, beats: Train, step: float
) -> float:
    smooth = np.gradient(band(wave, rate, 0.5 * rate / step, 8 * rate / step))
    offsets = np.linspace(-_BEFORE, 1 - _BEFORE, 48) * step
    regular = beats.valid & (np.abs(np.diff(places) / step - 1) < 0.5)
    ratios, weights = [], []
    for start, stop in zip(*true_runs(regular), strict=True):
        run = places[start + 1 : stop]
        if len(run) < _SHORTEST_RUN:
            continue
        count = np.arange(len(run))
        on_grid = np.polyval(np.polyfit(count, run, 1), count)
        rigid, free = (sampled(smooth, at[:, np.newaxis] + offsets) for at in (on_grid, run))
        mean = free.mean(axis=0)
        fitted = np.outer(free @ mean / (mean @ mean + 1e-30), mean)
        floor = 0.002 * mean.var() + 1e-30
        misses = np.median(np.mean((rigid - rigid.mean(axis=0)) ** 2, axis=1))
        ratios.append((misses + floor) / (np.median(np.mean((free - fitted) ** 2, axis=1)) + floor))
        weights.append(len(run))
    return float(np.exp(np.average(np.log(ratios), weights=weights))) if ratios else np.inf
