"""The rhythm in the pulse that is taken for breathing, and how clearly it shows."""

from dataclasses import replace

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.breathing.ridge import Bars, Ridge, breathing_map
from rhythm.cleaning import masked_by_cleaning
from rhythm.recording import Recording
from rhythm.series import Series, body_pace, moving_mean

SMALLEST_SWING_MS = 2.0
_OUT_OF_REACH = 100.0
_UNEVEN_WINDOW_S = 600.0
_HARMLESS_SHARE, _UNEVEN_COST = 0.05, 15.0  # the cost is for each share beyond the harmless one


def breathing_in_pulse(
    recording: Recording, series: Series, bars: Bars
) -> tuple[Ridge, FloatArray]:
    """Follow the breathing rhythm through the RR `series`.

    Returns its ridge, and the margin by which that clears its bar at each sample.
    """
    beat_s = float(np.median(recording.intervals_ms[recording.valid])) / 1000
    if body_pace(recording) > 1:
        # Only people breathe as slowly as their blood pressure swings.
        bars = replace(bars, slow=_OUT_OF_REACH)
    ridge, margin = breathing_map(recording, series).breathing_in_rr(beat_s, bars)
    margin -= _UNEVEN_COST * np.maximum(_uneven_share(recording, series) - _HARMLESS_SHARE, 0)
    margin[2 * np.abs(ridge.wave) < SMALLEST_SWING_MS] = -bars.fast
    return ridge, margin


def _uneven_share(recording: Recording, series: Series) -> FloatArray:
    """Around each sample, the share of the time that is lost to beats which came out of turn.

    Among many of those, the milder ones escape cleaning and pass for quick breaths. Beats that a
    sensor has lost say nothing against the others.
    """
    cleaned_s = recording.intervals_ms[masked_by_cleaning(recording)].sum() / 1000
    lost_s = (1 - recording.coverage) * recording.duration_s
    lost = moving_mean(~series.known, round(_UNEVEN_WINDOW_S * series.rate_hz))
    return np.asarray(lost * min(1, cleaned_s / max(lost_s, 1e-9)))
