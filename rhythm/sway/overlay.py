"""The pulse of single breaths, laid over one another."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.sway.places import PlacedBeats
from rhythm.sway.swing import mean_curve
from rhythm.sway.turns import GRID

MOST_BREATHS = 120
PLACES = GRID[::4]


@dataclass(frozen=True, eq=False)
class Overlay:
    """The pulse of single breaths, and their mean.

    A row has one breath's pulse at `PLACES`, and NaN where no usable beats lie. The mean is of all
    breaths. The overlay `is_complete` unless there were too many to draw.
    """

    breaths_bpm: FloatArray
    mean_bpm: FloatArray
    is_complete: bool

    @property
    def limits_bpm(self) -> tuple[float, float]:
        """An axis that holds the mean and all but the wildest of the single breaths."""
        values = np.r_[self.breaths_bpm[np.isfinite(self.breaths_bpm)], self.mean_bpm]
        low, high = np.percentile(values, [1, 99])
        low, high = min(low, self.mean_bpm.min()), max(high, self.mean_bpm.max())
        margin = max(0.5, (high - low) / 10)
        return float(low - margin), float(high + margin)


def overlay(beats: PlacedBeats, moves: FloatArray | None = None) -> Overlay:
    """Lay the breaths over one another, less slow drift. `moves` are turns added to each beat."""
    from scipy.interpolate import Akima1DInterpolator

    moves = np.zeros(len(beats.turns)) if moves is None else moves
    mean_bpm = mean_curve(beats, beats.turns + moves)
    numbers, firsts = np.unique(np.floor(beats.turns), return_index=True)
    drawn = np.unique(np.linspace(0, len(numbers) - 1, MOST_BREATHS).round().astype(int))
    turns = (numbers - moves[firsts])[drawn, np.newaxis] + PLACES
    counts = np.arange(len(beats.turns))
    places = np.interp(turns, beats.turns, counts)
    level = beats.less_drift(beats.pulse_bpm) + mean_bpm.mean()
    known = beats.linked[np.ceil(places).astype(int)] & (turns <= beats.turns[-1])
    rows = np.where(known, Akima1DInterpolator(counts, level)(places), np.nan)
    return Overlay(
        rows[known.any(axis=1)], np.interp(PLACES, GRID, mean_bpm), len(drawn) == len(numbers)
    )
