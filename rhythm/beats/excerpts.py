"""A few minutes that stand for a signal of any length."""

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.recording import Signal

_COUNT = 8
_LENGTH_S = 20.0
_SEAM_S = 1.0
_GLANCES = 200  # samples of a cut that tell whether it is flat


def excerpts(signal: Signal) -> FloatArray:
    """Cut evenly spread excerpts from a signal, and join them with NaN between.

    Each is centred, and none is missing or flat. A short signal is returned whole.
    """
    values, length = signal.values, max(1, round(_LENGTH_S * signal.rate_hz))
    if len(values) <= _COUNT * length:
        return np.where(np.isfinite(values), values, np.nan).astype(np.float64)
    starts = np.arange(0, len(values), length)
    stride = max(1, length // _GLANCES)
    glances, firsts = values[::stride], starts // stride
    moves = np.fmax.reduceat(glances, firsts) > np.fmin.reduceat(glances, firsts)
    starts = starts[moves]
    chosen = np.unique(np.linspace(0, len(starts) - 1, min(_COUNT, len(starts))).astype(int))
    seam = np.full(round(_SEAM_S * signal.rate_hz) + 2, np.nan)
    pieces = [seam]
    for start in starts[chosen]:
        cut = values[start : start + length].astype(np.float64)
        known = np.isfinite(cut)
        if known.any():
            pieces += [np.where(known, cut - cut[known].mean(), np.nan), seam]
    return np.concatenate(pieces)
