"""Several takes of one stroke, and the order in which they are played."""

from functools import cache

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from sonify.synthesis import SAMPLE_RATE, Samples, heard_energy, padded_length, without_clicks

# No hand lands twice on one spot: pitch in cents, treble against bass in dB, and damping in 1/s.
_VARIATIONS = ((0, 0.0, 0.0), (14, 2.5, 1.0), (-12, -2.5, 2.0), (7, -1.5, 3.5), (-18, 1.5, 0.5))
TAKES = len(_VARIATIONS)
_ROUND = 4093  # a prime, so that the order never falls into step with a pattern
_ENVELOPE_STEP = 128  # three of these span a whole wave of the lowest drum
_MOST_DRIVE = 4.0


def takes(wave: FloatArray, energy: float, peak: float) -> list[Samples]:
    """Make several slightly different takes of one stroke.

    All have this heard energy, start at the same moment, and stay near or under `peak`.
    """
    return [_levelled(_varied(wave, *variation), energy, peak) for variation in _VARIATIONS]


def take_numbers(sound: int, counts: IntArray) -> IntArray:
    """Choose a take for each of a sound's strokes, numbered by `counts`. None follows itself."""
    return np.asarray(_order(sound)[counts % _ROUND])


@cache
def _order(sound: int) -> IntArray:
    rng = np.random.default_rng(sound)
    while True:
        order = np.cumsum(rng.integers(1, TAKES, _ROUND)) % TAKES
        if order[0] != order[-1]:
            return order


def _varied(wave: FloatArray, cents: float, treble_db: float, damping: float) -> FloatArray:
    size, stretch = padded_length(len(wave)), 2 ** (-cents / 1200)
    spectrum = np.fft.rfft(wave, size)
    places = np.arange(len(spectrum))
    centre = np.average(places, weights=np.abs(spectrum) ** 2)
    spectrum *= 10 ** (treble_db / 20 * (places**2 - centre**2) / (places**2 + centre**2))
    varied = np.fft.irfft(spectrum, round(size * stretch))[: round(len(wave) * stretch)]
    varied *= np.exp(-damping * np.arange(len(varied)) / SAMPLE_RATE)
    return without_clicks(varied, attack_s=0.0002, fading_share=0.02)


def _levelled(wave: FloatArray, energy: float, peak: float) -> Samples:
    """Turns the first milliseconds down and the ring up, which is louder for the same peak.

    A limiter on the mix would have to look ahead, and so delay the browser's sound.
    """
    wave = wave * np.sqrt(energy / heard_energy(wave))
    starts = np.arange(0, len(wave), _ENVELOPE_STEP)
    tops = np.pad(np.maximum.reduceat(np.abs(wave), starts), 1, constant_values=1e-9)
    around = np.max([tops[:-2], tops[1:-1], tops[2:]], axis=0)
    room = peak / np.interp(np.arange(len(wave)), starts + _ENVELOPE_STEP / 2, around)
    # The least drive that makes up for what the limit takes away.
    drives = np.geomspace(1, _MOST_DRIVE, 64)
    shares = np.add.reduceat(wave**2, starts) / np.sum(wave**2)
    kept = np.minimum.outer(drives, peak / around) ** 2 @ shares
    limited = wave * np.minimum(np.interp(1, kept, drives), room)
    return np.asarray(limited * np.sqrt(energy / heard_energy(limited)), np.float32)
