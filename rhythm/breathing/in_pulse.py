"""The rhythm in the pulse that is taken for breathing, and how clearly it shows."""

from dataclasses import replace

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.breathing.ridge import Bars, Ridge, breathing_map
from rhythm.recording import Recording
from rhythm.series import Series, body_pace

SMALLEST_SWING_MS = 2.0
_OUT_OF_REACH = 100.0


def breathing_in_pulse(
    recording: Recording, series: Series, bars: Bars
) -> tuple[Ridge, FloatArray]:
    """The ridge in the RR `series`, and the margin by which it clears its bar at each sample."""
    beat_s = float(np.median(recording.intervals_ms[recording.valid])) / 1000
    if body_pace(recording) > 1:
        # Only people breathe as slowly as their blood pressure swings.
        bars = replace(bars, slow=_OUT_OF_REACH)
    ridge, margin = breathing_map(recording, series).breathing_in_rr(beat_s, bars)
    margin[2 * np.abs(ridge.wave) < SMALLEST_SWING_MS] = -bars.fast
    return ridge, margin
