"""Whether a rhythm is wholly irregular: large steps from beat to beat, in no order.

The rule is ours. It tells where the methods do not apply, and is no diagnosis: a sensor that
loses the beat can look the same.
"""

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.cleaning import without_cleaning
from rhythm.recording import Recording

_WINDOW_PAIRS, _FEWEST_PAIRS = 128, 40
# The median step, as the logarithm of a ratio. Independent intervals reach it at a spread of 17%.
_LARGE_STEP = 0.16
# Breathing and regularly premature beats make an interval resemble one of the last few.
_NEAR_LAGS, _ALL_LAGS = 8, 24
_LEAST_DISORDER = 0.65
# Premature beats make a few lengths recur. The closest fifth of all distances is then far below
# the 0.38 of their median that a normal distribution gives.
_LEAST_SCATTER = 0.25
# Breaths of uneven length blur that resemblance, but the intervals still swing back. The bar is in
# standard errors of the partial autocorrelation at two beats.
_SWINGS_BACK = -3.0


def irregular_share(recording: Recording) -> float:
    """The share of windows of 128 beats that are wholly irregular; 0 for under 40 beats.

    Cleaning is undone first, as it would mask the very steps in question.
    """
    raw = without_cleaning(recording)
    later = np.flatnonzero(raw.joined)
    if len(later) < _FEWEST_PAIRS:
        return 0.0
    width = min(_WINDOW_PAIRS, len(later))
    firsts = np.linspace(0, len(later) - width, -(-len(later) // width)).astype(int)
    windows = later[firsts[:, np.newaxis] + np.arange(width)]
    level = np.log(np.maximum(raw.intervals_ms, 1))
    jumpy = windows[np.median(np.abs(level[windows] - level[windows - 1]), axis=1) > _LARGE_STEP]
    found = (_is_disordered(level, window) and not _swings_back(level[window]) for window in jumpy)
    return sum(found) / len(windows)


def _is_disordered(level: FloatArray, window: IntArray) -> bool:
    lags = np.arange(1, _ALL_LAGS + 1)[:, np.newaxis]
    distances = np.abs(level[window] - level[window - lags])
    close, usual = np.quantile(distances, [0.2, 0.5])
    nearest = np.median(distances[:_NEAR_LAGS], axis=1).min()
    return bool(nearest > _LEAST_DISORDER * usual and close > _LEAST_SCATTER * usual)


def _swings_back(level: FloatArray) -> bool:
    wave = np.clip(level, *np.quantile(level, [0.05, 0.95]))
    wave -= wave.mean()
    first, second = (wave[lag:] @ wave[:-lag] / (wave @ wave) for lag in (1, 2))
    return bool((second - first**2) / (1 - first**2) * np.sqrt(len(wave)) < _SWINGS_BACK)


def is_wholly_irregular(recording: Recording) -> bool:
    """Whether at least half of the recording's windows are wholly irregular."""
    return irregular_share(recording) >= 0.5
