"""Mains hum: where it lies in a sampled wave, aliased or not, and how to take it out."""

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.beats.excerpts import excerpts
from rhythm.recording import Signal

# Below this, an alias lies among the heart's own harmonics and may be one of them.
AMONG_HARMONICS_HZ = 8.0
_MAINS_HZ = (50.0, 60.0, 100.0, 120.0, 150.0, 180.0)
_DRIFT = 0.02  # of the mains and of a cheap sampling clock together
_DRIFT_AMONG_HARMONICS_HZ = 0.15
_SURROUNDINGS_HZ = (6.0, 13.0)  # the harmonics of a mouse are up to 12 Hz apart
_TIMES_SURROUNDINGS = 6.0
# Of the power of the wave's slope. Fainter hum disturbs nothing, and a notch takes time.
_SMALLEST_SHARE, _SMALLEST_SHARE_AMONG_HARMONICS = 0.03, 0.005
_NOTCH_HZ = 2.0
_FEW_SAMPLES = 3
_NOTCH_AMONG_HARMONICS_HZ = 0.2


def hum_frequencies(signal: Signal) -> tuple[float, ...]:
    """Find the spectral lines, in Hz, that stand where the mains or its overtones would appear."""
    rate = signal.rate_hz
    slope = np.nan_to_num(np.diff(excerpts(signal)))
    if len(slope) < 2 * rate or not slope.any():
        return ()
    power = np.abs(np.fft.rfft(slope, 1 << len(slope).bit_length())) ** 2
    hz = np.linspace(0, rate / 2, len(power))
    lines: list[float] = []
    for mains_hz in _MAINS_HZ:
        alias_hz = abs(mains_hz - rate * round(mains_hz / rate))
        low = alias_hz < AMONG_HARMONICS_HZ
        if low and (mains_hz > _MAINS_HZ[1] or alias_hz < _NOTCH_AMONG_HARMONICS_HZ):
            continue
        near = np.abs(hz - alias_hz) <= (_DRIFT_AMONG_HARMONICS_HZ if low else _DRIFT * mains_hz)
        if not near.any():
            continue
        top = np.flatnonzero(near)[power[near].argmax()]
        # A heart's harmonic has others like it on either side, and hum has not.
        off_hz = np.abs(hz - hz[top])
        reach_hz = np.clip(hz[top] / 4, *_SURROUNDINGS_HZ)
        beside = power[(off_hz < reach_hz) & (off_hz > _NOTCH_HZ / 4)]
        floor = np.percentile(beside, 90 if low else 99.5) if len(beside) else np.inf
        least = _SMALLEST_SHARE_AMONG_HARMONICS if low else _SMALLEST_SHARE
        strong = power[off_hz < 0.2].sum() > least * power.sum()
        new = all(abs(hz[top] - line) > _NOTCH_AMONG_HARMONICS_HZ for line in lines)
        if strong and new and power[top] > _TIMES_SURROUNDINGS * floor:
            lines.append(float(hz[top]))
    return tuple(lines)


def without_hum(wave: FloatArray, rate: float, lines_hz: tuple[float, ...]) -> FloatArray:
    """Remove the hum at `lines_hz` from a wave, with notch filters run both ways."""
    from scipy.signal import filtfilt, iirnotch

    for line_hz in lines_hz:
        if line_hz <= rate / 2:
            width_hz = _NOTCH_AMONG_HARMONICS_HZ if line_hz < AMONG_HARMONICS_HZ else _NOTCH_HZ
            notch = iirnotch(min(line_hz, 0.499 * rate), line_hz / width_hz, fs=rate)
            # The hum is carried on past both ends, so that the notch rings out there.
            reach, turn = min(len(wave), round(2 * rate / width_hz)), 2 * np.pi * line_hz / rate
            before, after = _lead_in(wave[:reach], turn), _lead_in(wave[::-1][:reach], turn)
            wave = filtfilt(*notch, np.r_[before, wave, after[::-1]], padlen=0)[reach:-reach]
    return wave


def without_slow_hum(wave: FloatArray, rate: float, lines_hz: tuple[float, ...]) -> FloatArray:
    """Remove the hum that lies among the heart's harmonics, from a wave that may hold NaN.

    A narrow notch would ring for seconds after each dropout, so each stretch is filtered by itself.
    """
    slow_hz = tuple(hz for hz in lines_hz if hz < AMONG_HARMONICS_HZ)
    if not slow_hz:
        return wave
    known, wave = np.flatnonzero(np.isfinite(wave)), wave.copy()
    for at in np.split(known, np.flatnonzero(np.diff(known) > _FEW_SAMPLES) + 1):
        if len(at) > rate:
            filled = np.interp(np.arange(at[0], at[-1] + 1), at, wave[at])
            wave[at] = without_hum(filled, rate, slow_hz)[at - at[0]]
    return wave


def above_harmonics(lines_hz: tuple[float, ...]) -> tuple[float, ...]:
    """Keep the hum lines that lie above the heart's harmonics."""
    return tuple(hz for hz in lines_hz if hz >= AMONG_HARMONICS_HZ)


def _lead_in(wave: FloatArray, turn: float) -> FloatArray:
    """What might precede a wave: its hum, which advances by `turn` a sample, on its first level."""
    phases = turn * np.arange(-len(wave), len(wave))
    tones = np.c_[np.sin(phases), np.cos(phases)]
    within = np.diff(tones[len(wave) :], axis=0)
    # The phase at the edge is what counts, and the frequency is known only roughly.
    weights = np.linspace(1, 0, len(within)) ** 3
    fit = np.linalg.lstsq(within * weights[:, np.newaxis], np.diff(wave) * weights, rcond=1e-3)
    hum = tones @ fit[0]
    return np.asarray(hum[: len(wave)] + wave[0] - hum[len(wave)])


def rows_without_hum(rows: FloatArray, at_s: FloatArray, lines_hz: tuple[float, ...]) -> FloatArray:
    """Remove hum and offset from short cuts of a wave, each sampled at the times `at_s`."""
    if not lines_hz:
        return rows
    turns = 2 * np.pi * np.outer(at_s, lines_hz)
    hum = np.c_[np.sin(turns), np.cos(turns), np.ones(len(at_s))]
    return np.asarray(rows - rows @ hum @ np.linalg.pinv(hum, rcond=1e-3))
