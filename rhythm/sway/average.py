"""The average breath: a loop of beats that follow the swing's mean curve."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.sway.swing import Swing
from rhythm.sway.turns import GRID

_FEWEST_BEATS = 2


@dataclass(frozen=True, eq=False)
class AverageBreath:
    """The beats of one average breath, to be played as a loop.

    `places` run from 0 to 1 over the `loop_s` seconds of the breath. A beat is a stroke if the
    interval that it ends is shorter than the one before.
    """

    places: FloatArray
    strokes: BoolArray
    loop_s: float


def average_breath(swing: Swing) -> AverageBreath:
    """Fire a whole number of beats from the mean curve, the first as the breath in begins.

    The pulse is kept, so the breath is stretched to the nearest whole number of beats.
    """
    beat_s = 60 / float(swing.curve_bpm[:-1].mean())
    count = max(_FEWEST_BEATS, round(swing.breath_s / beat_s))
    filled = np.r_[0, np.cumsum(swing.curve_bpm[1:] + swing.curve_bpm[:-1])]
    places = np.interp(np.arange(count) / count, filled / filled[-1], GRID)
    intervals = np.diff(places, prepend=places[-1] - 1)
    return AverageBreath(places, intervals < np.roll(intervals, 1), count * beat_s)
