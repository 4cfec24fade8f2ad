"""Struck objects as sums of decaying modes, and shakers as colliding seeds."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import FloatArray

SAMPLE_RATE = 44_100
Samples = NDArray[np.float32]
# Frequency as a multiple of the pitch, amplitude, and decay time in s.
Mode = tuple[float, float, float]

# The first modes of an ideal drumhead, from the zeros of the Bessel functions.
MEMBRANE = (1.0, 1.594, 2.136, 2.296, 2.653, 2.918, 3.501, 4.059)


def struck(
    pitch_hz: float,
    modes: Sequence[Mode],
    *,
    glide: float = 0.0,
    contact: float = 0.1,
    contact_hz: float = 2500.0,
    attack_s: float = 0.0008,
) -> FloatArray:
    """Synthesise a struck object as a sum of decaying modes.

    `glide` is how far a tight head starts sharp; `contact` is the noise of the stick or hand.
    """
    times_s = (
        np.arange(int(min(1.3, 6 * max(decay for _, _, decay in modes)) * SAMPLE_RATE))
        / SAMPLE_RATE
    )
    turns = pitch_hz * (times_s + glide * 0.03 * (1 - np.exp(-times_s / 0.03)))
    body = np.sum(
        [
            size * np.exp(-times_s / decay) * np.sin(2 * np.pi * ratio * turns)
            for ratio, size, decay in modes
        ],
        axis=0,
    )
    touch = _noise(len(times_s), contact_hz, 0.7, seed=int(pitch_hz)) * np.exp(-times_s / 0.005)
    return without_clicks(body + contact * touch, attack_s)


def shaken(centre_hz: float, length_s: float, *, seeds: int, width: float = 0.35) -> FloatArray:
    """Synthesise a shaker, whose seeds hit a gourd at random moments.

    With very many seeds it sounds like a breath of air.
    """
    count = int(length_s * SAMPLE_RATE)
    rng = np.random.default_rng(seeds)
    hits = np.bincount((rng.beta(1.6, 4, seeds) * count).astype(int), minlength=count)
    energy = np.convolve(hits, np.exp(-np.arange(400) / 90))[:count]
    return without_clicks(_noise(count, centre_hz, width, seed=seeds) * np.sqrt(energy), 0.003)


def drone_loop() -> Samples:
    """Synthesise two seconds of drone that loop without a seam.

    It is a low open fifth, with slowly beating partials.
    """
    times_s = np.arange(2 * SAMPLE_RATE) / SAMPLE_RATE
    partials = (
        (110, 0.7),
        (165, 0.6),
        (220, 0.9),
        (220.5, 0.25),
        (330, 0.7),
        (440, 0.4),
        (495, 0.2),
        (660, 0.15),
    )
    wave = np.sum([size * np.sin(2 * np.pi * hz * times_s + hz) for hz, size in partials], axis=0)
    return np.asarray(0.22 * wave / np.abs(wave).max(), np.float32)


def heard_energy(wave: FloatArray) -> float:
    """Energy in seconds at full scale, weighted roughly as ITU-R BS.1770 weights loudness."""
    size = padded_length(len(wave))
    squares = np.fft.rfftfreq(size, 1 / SAMPLE_RATE) ** 2
    weight = (squares / (squares + 38**2)) ** 2 * (1 + 1.5 * squares / (squares + 1700**2))
    return float(2 * np.sum(np.abs(np.fft.rfft(wave, size)) ** 2 * weight) / size / SAMPLE_RATE)


def padded_length(count: int) -> int:
    """A length that is quick to transform, with silence for a filter to ring into."""
    return 1 << (count + 500).bit_length()


def _noise(count: int, centre_hz: float, width: float, *, seed: int) -> FloatArray:
    frequencies = np.maximum(np.fft.rfftfreq(count, 1 / SAMPLE_RATE), 1)
    white = np.fft.rfft(np.random.default_rng(seed).standard_normal(count))
    noise = np.fft.irfft(
        white * np.exp(-0.5 * (np.log(frequencies / centre_hz) / width) ** 2), count
    )
    return np.asarray(noise / noise.std())


def without_clicks(wave: FloatArray, attack_s: float, fading_share: float = 0.3) -> FloatArray:
    """Fade a sound in over `attack_s`, and out over its last `fading_share`."""
    place = np.arange(len(wave))
    rise = np.minimum(place / (attack_s * SAMPLE_RATE), 1)
    fall = np.minimum(place[::-1] / (fading_share * len(wave)), 1)
    return np.asarray(wave * np.sin(np.pi / 2 * rise) ** 2 * np.sin(np.pi / 2 * fall) ** 2)
