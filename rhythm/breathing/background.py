"""How far each rhythm in RR stands above the recording's own smooth spectrum.

Any band-pass makes waves out of noise, so a wave alone is no sign of breathing. The background is
red noise from beat to beat (first-order autoregressive) plus white noise or jitter. A beat that is
early, or timed early, shortens one interval and lengthens the next, so jitter grows towards the
quickest waves. The shape is fitted to five minutes at a time and its level to some ten seconds, as
a pulse is calm and lively by turns.
"""

import numpy as np

from rhythm.arrays import FloatArray

WIDTH = 0.12  # of a band, in natural logarithms of frequency
# The correlation of neighbouring beats; the white power and the jitter's, over that which drives
# the red noise.
_SHAPES = [
    *((memory, 0, 0) for memory in (0, 0.3, 0.5)),
    *((memory, white, 0) for memory in (0.65, 0.8, 0.9, 0.97) for white in (0, 1, 4, 16)),
    *((memory, 0, jitter) for memory in (0.65, 0.97) for jitter in (1, 4, 16, 64, 256)),
]
_SHAPE_FRAMES, _SHAPE_STEP, _LEVEL_FRAMES = 150, 15, 5
_LEVEL_QUANTILE = 0.35  # below the median, as breathing and its harmonics fill many bands
_LARGEST_MISFIT = 1.0  # a band further above a shape is a peak, and pulls at it no harder
_FEWEST_BANDS = 8


def prominence(amplitude: FloatArray, cycles_per_beat: FloatArray) -> FloatArray:
    """The natural logarithm of power over background, for a map of frames by bands."""
    power = np.square(amplitude) + 1e-9
    # Beyond half a cycle a beat there are only images of the slower bands.
    fitted = slice(max(_FEWEST_BANDS, int(np.searchsorted(cycles_per_beat, 0.5))))
    # A faster band is wider, and so says more about the background.
    weights = np.sqrt(cycles_per_beat[fitted])
    shapes = _log_shapes(cycles_per_beat)
    shapes -= shapes[:, fitted].mean(axis=1, keepdims=True)

    spectra = smoothed(np.log(power), _SHAPE_FRAMES)[::_SHAPE_STEP]
    misfit = (spectra[:, np.newaxis] - shapes)[..., fitted]
    misfit -= _quantile(misfit, weights, 0.5)
    best = (np.abs(np.minimum(misfit, _LARGEST_MISFIT)) @ weights).argmin(axis=1)

    flat = power / np.exp(shapes)[best[np.arange(len(power)) // _SHAPE_STEP]]
    recent = np.maximum(smoothed(flat[:, fitted], _LEVEL_FRAMES), 1e-12)
    level = np.log(_quantile(recent, weights, _LEVEL_QUANTILE))
    return np.asarray(np.log(flat) - smoothed(level, _LEVEL_FRAMES))


def _log_shapes(cycles_per_beat: FloatArray) -> FloatArray:
    """Each shape's power in each band, once straight lines have joined the beats."""
    offsets = np.linspace(-3, 3, 13)
    cycles = cycles_per_beat[:, np.newaxis] * np.exp(WIDTH * offsets)
    passed = np.exp(-np.square(offsets)) * cycles * np.sinc(cycles) ** 4
    memory, white, jitter = np.array(_SHAPES).T[..., np.newaxis, np.newaxis]
    red = 1 / (1 + memory**2 - 2 * memory * np.cos(2 * np.pi * cycles))
    blue = 2 - 2 * np.cos(2 * np.pi * cycles)
    return np.asarray(np.log(((red + white + jitter * blue) * passed).sum(axis=-1)))


def smoothed(columns: FloatArray, frames: int) -> FloatArray:
    """Each column's moving mean, over fewer frames at the two ends."""
    sums = np.cumsum(np.pad(columns, ((1, 0), (0, 0))), axis=0, dtype=np.float64)
    first = np.arange(len(columns)) - frames // 2
    first, stop = np.clip([first, first + frames], 0, len(columns))
    return np.asarray((sums[stop] - sums[first]) / (stop - first)[:, np.newaxis])


def _quantile(values: FloatArray, weights: FloatArray, share: float) -> FloatArray:
    """Along the last axis, which is kept. NumPy's own takes weights only row by row."""
    order = np.argsort(values, axis=-1)
    below = (np.cumsum(weights[order], axis=-1) < share * weights.sum()).sum(axis=-1, keepdims=True)
    return np.take_along_axis(values, np.take_along_axis(order, below, -1), -1)
