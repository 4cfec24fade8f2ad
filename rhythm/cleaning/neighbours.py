"""Each beat's neighbours, and what is usual among them."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from rhythm.arrays import FloatArray

SPREAD_BEATS = 91
_STRIDE = 16


def running(values: FloatArray, quantile: float) -> FloatArray:
    """A quantile over 91 beats, worked out for every sixteenth and held in between."""
    width = min(SPREAD_BEATS, len(values))
    windows = sliding_window_view(values, width)[::_STRIDE]
    found = np.sort(windows, axis=1)[:, round(quantile * (width - 1))]
    nearest = (np.arange(len(values)) - width // 2 + _STRIDE // 2) // _STRIDE
    return np.asarray(found[np.clip(nearest, 0, len(found) - 1)])


def later(values: NDArray[Any]) -> NDArray[Any]:
    """Each value's successor, with 0 for the last."""
    return np.concatenate([values[1:], np.zeros(1, values.dtype)])


def earlier(values: NDArray[Any]) -> NDArray[Any]:
    """Each value's predecessor, with 0 for the first."""
    return np.concatenate([np.zeros(1, values.dtype), values[:-1]])
