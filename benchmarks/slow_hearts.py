"""Seeded hearts with a slow wave near 0.1 Hz and no breathing, from models that share no code
with the simulator or with any surrogate.

Each is `(seconds, seed) -> Recording`. The seed also draws the pulse, from 50 to 100 a minute,
unless `pulse_bpm` is given.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from benchmarks.common import files
from rhythm import Recording, Signal, read
from rhythm.arrays import FloatArray
from rhythm.recording import Origin

_RATE_HZ = 4
_SETTLING_S = 120
# The wave in people's blood pressure lies within about a fifth of 0.1 Hz.
_WAVE_HZ = (0.085, 0.115)
# Real hearts keep all below the first, and nothing above the second.
_FADING_HZ = (0.11, 0.16)


def broad_wave(seconds: float, seed: int, pulse_bpm: float | None = None) -> Recording:
    """Band-passed noise that forgets its phase within a cycle, on 1/f wander."""
    return _band_passed(seconds, np.random.default_rng([1, seed]), pulse_bpm, (0.02, 0.04))


def narrow_wave(seconds: float, seed: int, pulse_bpm: float | None = None) -> Recording:
    """Band-passed noise that keeps its phase for several cycles, on 1/f wander."""
    return _band_passed(seconds, np.random.default_rng([2, seed]), pulse_bpm, (0.004, 0.015))


def ringing_wave(seconds: float, seed: int, pulse_bpm: float | None = None) -> Recording:
    """A damped oscillator that noise keeps ringing. Its skirts reach far into breathing's band."""
    rng = np.random.default_rng([3, seed])
    centre_hz, damping = rng.uniform(*_WAVE_HZ), rng.uniform(0.08, 0.35)

    def gain(hz: FloatArray) -> FloatArray:
        return 1 / np.hypot(1 - (hz / centre_hz) ** 2, 2 * damping * hz / centre_hz)

    return _beating(_coloured(seconds, rng, gain), seconds, rng, pulse_bpm)


def baroreflex(seconds: float, seed: int, pulse_bpm: float | None = None) -> Recording:
    """Pressure is corrected late and with a limit. At a high gain it swings by itself."""
    rng = np.random.default_rng([4, seed])
    delay, lag_s, gain = round(rng.uniform(3, 3.8) * _RATE_HZ), 2.0, rng.uniform(1.2, 2.4)
    pressure = rng.normal(0, 0.08, _samples(seconds) + _SETTLING_S * _RATE_HZ).tolist()
    for now in range(delay + 1, len(pressure)):
        pull = -pressure[now - 1] - gain * np.tanh(pressure[now - 1 - delay])
        pressure[now] += pressure[now - 1] + pull / (lag_s * _RATE_HZ)
    wave = np.array(pressure[_SETTLING_S * _RATE_HZ :])
    return _beating(wave / wave.std(), seconds, rng, pulse_bpm)


def breathless_sleeper(seconds: float, seed: int) -> Recording:
    """A real sleeper's slow waves, with white noise in place of the breathing band.

    It needs the folder of real recordings, has the sleeper's own pulse, and is 4 h at most.
    """
    rng = np.random.default_rng([5, seed])
    night = _sleepers()[rng.integers(len(_sleepers()))]
    count = int(1000 * seconds / night.mean())
    first = rng.integers(len(night) - count)
    real = night[first : first + count]
    mirrored = np.r_[real, real[::-1]]
    hz = np.fft.rfftfreq(len(mirrored), real.mean() / 1000)
    slow = np.fft.irfft(np.fft.rfft(mirrored) * np.interp(hz, _FADING_HZ, (1, 0)))[:count]
    noise_ms = rng.uniform(0.05, 0.3) * np.std(real - slow)
    return _recording(slow + rng.normal(0, noise_ms, count))


SLOW_HEARTS: dict[str, Callable[..., Recording]] = {
    "Broad wave": broad_wave,
    "Narrow wave": narrow_wave,
    "Ringing wave": ringing_wave,
    "Baroreflex loop": baroreflex,
}


def coarse(recording: Recording, rate_hz: float = 128) -> Recording:
    """The same beats, timed by a device that samples at this rate."""
    ticks = np.round(np.r_[0, recording.end_times_s] * rate_hz)
    return Recording.from_intervals(1000 * np.diff(ticks) / rate_hz, origin=recording.origin)


def masked(recording: Recording, seed: int, share: float = 0.1) -> Recording:
    """The same beats, with about this share of the intervals masked in pairs."""
    lost = np.random.default_rng([6, seed]).random(len(recording)) < share / 2
    valid = recording.valid & ~(lost | np.roll(lost, 1))
    return Recording.from_intervals(recording.intervals_ms, valid=valid, origin=recording.origin)


def beside_a_belt(recording: Recording, seed: int) -> Recording:
    """The same beats, beside slow breaths of 7 or 8 beats that do not sway them."""
    breath_s = (7 + seed % 2) * recording.intervals_ms.mean() / 1000
    breaths = _breaths(recording.end_s, np.random.default_rng([8, seed]), breath_s)
    return replace(recording, signals={"Breathing": Signal(breaths, _RATE_HZ, "breathing")})


def slow_breather(seconds: float, seed: int) -> Recording:
    """The true case: at a pulse of 48 to 56, the slow wave is a recorded breath of 7 or 8 beats."""
    rng = np.random.default_rng([9, seed])
    pulse_bpm = rng.uniform(48, 56)
    breaths = _breaths(seconds, rng, (7 + seed % 2) * 60 / pulse_bpm)
    heart = _beating(breaths, seconds, rng, pulse_bpm)
    return replace(heart, signals={"Breathing": Signal(breaths, _RATE_HZ, "breathing")})


def _breaths(seconds: float, rng: np.random.Generator, breath_s: float) -> FloatArray:
    ends_s = np.cumsum(breath_s * rng.lognormal(0, 0.06, int(seconds)))
    turns = np.interp(
        np.arange(_samples(seconds)) / _RATE_HZ, np.r_[0, ends_s], range(len(ends_s) + 1)
    )
    return np.asarray(np.sqrt(2) * np.sin(2 * np.pi * (turns + rng.random())))


def _band_passed(
    seconds: float,
    rng: np.random.Generator,
    pulse_bpm: float | None,
    widths_hz: tuple[float, float],
) -> Recording:
    centre_hz, width_hz = rng.uniform(*_WAVE_HZ), rng.uniform(*widths_hz)
    wave = _coloured(seconds, rng, lambda hz: np.exp(-(((hz - centre_hz) / width_hz) ** 2) / 4))
    return _beating(wave, seconds, rng, pulse_bpm)


def _samples(seconds: float) -> int:
    return int((seconds + 10) * _RATE_HZ)


def _coloured(
    seconds: float, rng: np.random.Generator, gain: Callable[[FloatArray], FloatArray]
) -> FloatArray:
    """Filtered noise with a deviation of 1, cut from a longer stretch so that its ends differ."""
    count = 1 << (_samples(seconds) + _SETTLING_S * _RATE_HZ).bit_length()
    hz = np.fft.rfftfreq(count, 1 / _RATE_HZ)
    values = np.fft.irfft(np.fft.rfft(rng.normal(size=count)) * gain(hz))[: _samples(seconds)]
    return (values - values.mean()) / values.std()


def _beating(
    wave: FloatArray, seconds: float, rng: np.random.Generator, pulse_bpm: float | None
) -> Recording:
    """A beat is fired whenever the rate, which the wave and 1/f wander move, adds up to one."""
    drawn_bpm = rng.uniform(50, 100)
    wander = _coloured(seconds, rng, lambda hz: np.maximum(hz, 0.003) ** -0.5 * (hz < 0.5))
    change = rng.uniform(0.02, 0.05) * wave + rng.uniform(0.005, 0.03) * wander
    beats = np.cumsum((pulse_bpm or drawn_bpm) / 60 * (1 + change)) / _RATE_HZ
    times_s = np.interp(np.arange(1, beats[-1]), beats, np.arange(len(beats)) / _RATE_HZ)
    intervals_ms = 1000 * np.diff(times_s[times_s <= times_s[0] + seconds])
    return _recording(intervals_ms + rng.normal(0, rng.uniform(1, 10), len(intervals_ms)))


def _recording(intervals_ms: FloatArray) -> Recording:
    origin = Origin("Slow wave, no breathing", simulated=True)
    return Recording.from_intervals(intervals_ms.round(), origin=origin)


@cache
def _sleepers() -> list[FloatArray]:
    return [(night := read(path)).intervals_ms[night.valid] for path in files("nights/sleeper*")]
