"""Seeded recordings that have all but one thing, made of real signals and of plain noise."""

from dataclasses import replace

import numpy as np

from benchmarks.claims.false_cases import sleepers
from benchmarks.people import intensive_care, marsh
from benchmarks.rhythms import with_early_beats
from benchmarks.slow_hearts import SLOW_HEARTS
from rhythm import Recording, Signal, clean
from rhythm.arrays import FloatArray
from rhythm.series import moving_mean

SECONDS = 300
_BREATHING_FROM_HZ = (0.14, 0.18)
_LIVELINESS_BEATS = 40
_REST_S = (5.0, 175.0)  # MARSH's free breathing; after it, all follow one pacer
_SLOW_S = (330.0, 630.0)  # much of it at about 9 breaths a minute


def slow_wave(seed: int, seconds: float = SECONDS, pulse_bpm: float | None = None) -> Recording:
    """A wave near 0.1 Hz and no breathing, from each of the four models in turn."""
    models = list(SLOW_HEARTS.values())
    return models[seed % len(models)](seconds, seed, pulse_bpm)


def jittery(seed: int) -> Recording:
    """A calm heart with no rhythm, whose beats are timed with an error of 3 to 12 ms."""
    rng = np.random.default_rng([10, seed])
    mean_ms = rng.uniform(550, 1000)
    count = int(1000 * SECONDS / mean_ms)
    errors_ms = rng.normal(0, rng.uniform(3, 12), count + 1)
    return _heart(mean_ms + rng.uniform(2, 20) * _wander(rng, count) + np.diff(errors_ms))


def restless(seed: int) -> Recording:
    """Noise with no rhythm, which is calm and lively by turns just as a real sleeper was."""
    rng = np.random.default_rng([11, seed])
    real = _sleep(rng)
    slow = real - moving_mean(real, _LIVELINESS_BEATS)
    liveliness = np.sqrt(moving_mean(slow**2, _LIVELINESS_BEATS))
    noise = _wander(rng, len(real))
    noise /= np.std(noise - moving_mean(noise, _LIVELINESS_BEATS))
    return _heart(real.mean() + np.clip(liveliness * noise, -300, 300))


def breathing_only(seed: int) -> Recording:
    """A real sleeper's sinus arrhythmia, with noise as large in place of the slow waves."""
    rng = np.random.default_rng([12, seed])
    real = _sleep(rng)
    mirrored = np.r_[real, real[::-1]]
    hz = np.fft.rfftfreq(len(mirrored), real.mean() / 1000)
    kept = np.interp(hz, _BREATHING_FROM_HZ, (0, 1))
    breathing = np.fft.irfft(np.fft.rfft(mirrored) * kept)[: len(real)]
    return _heart(real.mean() + breathing + np.std(real - breathing) * _wander(rng, len(real)))


def early_beats_only(seed: int) -> Recording:
    """Every third, fourth or fifth beat comes early, and nothing else has a rhythm. Cleaned."""
    rng = np.random.default_rng([13, seed])
    mean_ms = rng.uniform(650, 1100)
    count = int(1000 * SECONDS / mean_ms)
    sinus_ms = mean_ms + rng.uniform(10, 40) * _wander(rng, count)
    places = np.arange(2, count - 1, 3 + seed % 3)
    earliness = rng.uniform(0.18, 0.4) + rng.normal(0, 0.02, len(places))
    return clean(_heart(with_early_beats(sinus_ms, places, earliness, rng.choice([0, 0.5, 1]))))


def beside_a_neighbour(seed: int) -> Recording:
    """A real rest, beside the belt of another person at rest."""
    one, other = np.random.default_rng([14, seed]).choice(len(marsh()), 2, replace=False)
    heart, belt = marsh()[one].recording, marsh()[other].recording.signals
    return replace(heart, signals=belt).select(*_REST_S)


def beside_a_patient(seed: int) -> Recording:
    """A real sleeper, beside the breathing of a patient. Many of those are steady, by machine."""
    rng = np.random.default_rng([15, seed])
    belt = intensive_care()[rng.integers(len(intensive_care()))].recording.breathing
    return replace(_heart(_sleep(rng)), signals={"Breathing": belt})


def beside_like_breathing(seed: int) -> Recording:
    """A real slow breather, beside another whose belt runs backwards and up to 15% off in pace."""
    rng = np.random.default_rng([16, seed])
    one, other = rng.choice(len(marsh()), 2, replace=False)
    belt = marsh()[other].recording.breathing
    values = belt.values[belt.times_s < _SLOW_S[1]][::-1]
    rate_hz = belt.rate_hz * rng.uniform(0.85, 1.15)
    backwards = Signal(values, rate_hz, "breathing", _SLOW_S[0])
    return replace(marsh()[one].recording, signals={"Breathing": backwards}).select(*_SLOW_S)


def _wander(rng: np.random.Generator, count: int) -> FloatArray:
    """Noise with a deviation of 1, whose power falls as 1/f to 1/f²."""
    cycles = np.maximum(np.fft.rfftfreq(2 * count), 0.004)
    spectrum = np.fft.rfft(rng.normal(size=2 * count)) * cycles ** -rng.uniform(0.5, 1)
    values = np.fft.irfft(spectrum)[:count]
    return (values - values.mean()) / values.std()


def _sleep(rng: np.random.Generator) -> FloatArray:
    night = sleepers()[rng.integers(len(sleepers()))]
    count = int(1000 * SECONDS / night.mean())
    first = rng.integers(len(night) - count)
    return night[first : first + count]


def _heart(intervals_ms: FloatArray) -> Recording:
    return Recording.from_intervals(intervals_ms.round())
