"""The swing: how far the pulse rises and falls with a breath."""

from dataclasses import dataclass, replace

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.recording import Recording
from rhythm.sway.places import PlacedBeats, placed_beats
from rhythm.sway.turns import GRID, harmonics

_HARMONICS = 2  # more would add noise to the range
# Beats that keep their places leave parts of the curve unseen. A brake, as a share of the beats,
# keeps it from swinging there; the second harmonic can hide at four beats to a breath.
_BRAKES = np.array([0.001, 0.02, 0.001, 0.02])
_ON_GRID = harmonics(GRID, _HARMONICS)


@dataclass(frozen=True, eq=False)
class Swing:
    """The mean pulse over one breath, in beats a minute.

    `curve_bpm` has 101 values, evenly spread from the start of one breath in to the start of the
    next. Breathing in takes `share_in` of that, and the whole `breath_s` seconds.
    """

    curve_bpm: FloatArray
    share_in: float
    breath_s: float
    breaths: int

    @property
    def beats_per_min(self) -> float:
        """The size of the swing: the curve's highest value less its lowest."""
        return float(np.ptp(self.curve_bpm))

    @property
    def peak_share(self) -> float:
        """How far through the breath the pulse is fastest, from 0 to 1."""
        return float(GRID[self.curve_bpm[:-1].argmax()])


def swing(recording: Recording) -> Swing:
    """Measure how far the pulse rises and falls with a recorded, tapped or paced breath.

    Each interval gives a pulse, in beats a minute, at its middle. Slow drift is taken out, and two
    harmonics of the breath are fitted to the rest. Noise has a small swing too: `swing_test` tells
    whether this one beats chance. The method is ours, from no paper.

    >>> from rhythm import Heart, Stage, simulate
    >>> heart = Heart(breathing_rate_per_min=6, sinus_arrhythmia_ms=50, slow_wave_ms=0)
    >>> round(swing(simulate([Stage(300, heart)]).recording).beats_per_min)
    6
    """
    return swing_of(placed_beats(recording))


def swing_of(beats: PlacedBeats) -> Swing:
    """Measure the `swing` of beats that are placed in their breaths already."""
    return Swing(
        mean_curve(beats, beats.turns), beats.share_in, beats.breath_s, round(beats.breaths)
    )


def swing_error_bpm(beats: PlacedBeats) -> float:
    """The swing's standard error, from leaving out one breath at a time (the jackknife)."""
    breath = np.floor(beats.turns - beats.turns[0])
    sizes = []
    for number in np.unique(breath):
        kept = breath != number
        others = replace(beats, pulse_bpm=beats.pulse_bpm[kept], turns=beats.turns[kept])
        sizes.append(np.ptp(mean_curve(others, others.turns)))
    return float(np.std(sizes) * np.sqrt(len(sizes) - 1))


def mean_curve(beats: PlacedBeats, turns: FloatArray) -> FloatArray:
    """The mean pulse at each place of `GRID`, with the beats at these `turns`."""
    # The harmonics lose to the drift just what the pulse does, so the fit loses nothing.
    waves = harmonics(turns, _HARMONICS)
    steady = beats.less_drift(np.vstack([waves, beats.pulse_bpm]))
    rows, pulse_bpm = steady[:-1], steady[-1]
    weights = np.linalg.solve(rows @ rows.T + np.diag(len(turns) * _BRAKES), rows @ pulse_bpm)
    level = np.mean(beats.pulse_bpm - weights @ waves)
    return np.asarray(level + weights @ _ON_GRID)
