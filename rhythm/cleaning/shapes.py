"""Beats whose shape in the ECG is unusual."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.beats.hum import above_harmonics, hum_frequencies, rows_without_hum
from rhythm.beats.waves import unit_rows
from rhythm.recording import Recording, Signal

# In faster hearts the QRS complex shrinks with the interval.
_SHORTEST_HUMAN_MS = 400.0
# Below the first rate a QRS complex has no shape, and below the second only a blurred one.
_LOWEST_SHAPE_RATE_HZ, _FINE_SHAPE_RATE_HZ = 80.0, 250.0
_BLUR_SAMPLES = 0.8


def _cuts(ecg: Signal, places: FloatArray, reach: IntArray, *, blurred: bool) -> FloatArray:
    """A row around each place. Blurred rows do not depend on where the samples happen to fall."""
    nearest = np.round(places).astype(int)[:, np.newaxis]
    taps = np.arange(-2, 3) if blurred else np.zeros(1, int)
    weights = np.exp(-0.5 * ((nearest + taps - places[:, np.newaxis]) / _BLUR_SAMPLES) ** 2)
    rows = ecg.values.take(
        nearest + np.arange(reach[0] + taps[0], reach[-1] + taps[-1] + 1), mode="clip"
    )
    blend = np.einsum("ijk,ik->ij", sliding_window_view(rows, len(taps), axis=1), weights)
    return np.asarray(blend[:, reach - reach[0]])


def oddly_shaped(ecg: Signal, recording: Recording) -> BoolArray:
    """Flag the beats whose QRS complex is unlike the usual one among some 500 around them."""
    scale = min(1.0, float(np.median(recording.intervals_ms)) / _SHORTEST_HUMAN_MS)
    if ecg.rate_hz * scale < _LOWEST_SHAPE_RATE_HZ:
        return np.zeros(len(recording), bool)
    reach = np.round(np.linspace(-0.08, 0.12, 26) * scale * ecg.rate_hz).astype(int)
    places = (recording.end_times_s - ecg.start_s) * ecg.rate_hz
    coarse = ecg.rate_hz * scale < _FINE_SHAPE_RATE_HZ
    hum_hz = above_harmonics(hum_frequencies(ecg))
    tilt = unit_rows(reach.astype(float))
    odd = []
    for block in np.array_split(places, max(1, len(places) // 500)):
        cuts = _cuts(ecg, block, reach, blurred=coarse)
        whole = np.isfinite(cuts.sum(axis=1))
        shapes = np.where(whole[:, np.newaxis], cuts, 0)
        shapes = rows_without_hum(shapes, reach / ecg.rate_hz, hum_hz)
        shapes -= shapes.mean(axis=1, keepdims=True)
        if coarse:  # a blurred complex is low, and a wandering baseline would outweigh it
            shapes -= np.outer(shapes @ tilt, tilt)
        shapes /= np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-12
        # The usual beat is narrow: even where broad ones are many, it leads the steeper half.
        steepness = np.abs(np.diff(shapes)).max(axis=1)
        template = np.median(shapes[steepness >= np.median(steepness)], axis=0)
        unlike = 1 - shapes @ template / (np.linalg.norm(template) + 1e-12)
        odd.append(whole & (unlike > max(0.2, 6 * np.percentile(unlike, 30))))
    return np.concatenate(odd)
