"""Phase recurrence, a second detector of coordination (Bettermann et al. 2002)."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, true_runs
from rhythm.coordination.gamma import RATIOS
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.errors import ParameterError
from rhythm.ratio import Ratio


@dataclass(frozen=True, eq=False)
class Recurrence:
    """Which beats of the synchrogram are coordinated, and the share of beats by ratio."""

    coordinated: BoolArray
    share_by_ratio: dict[Ratio, float]

    @property
    def share(self) -> float:
        """The share of beats that are coordinated at any ratio, from 0 to 1."""
        return float(self.coordinated.mean())


def phase_recurrence(gram: Synchrogram, *, beats: int = 3, tolerance: float = 0.03) -> Recurrence:
    """Find the beats that meet the breath where the beat n before did, m breaths earlier.

    At least `beats` beats in a row must recur to within `tolerance` of a breath. Shares are of all
    beats, from 0 to 1. After Bettermann et al. (2002). Inferred: the coordinated stretch runs from
    the first of the earlier beats to the last of the later ones. Only m = 1 and 2 are tried: over
    three breaths, chance recurrences would cover most beats.

    >>> from rhythm import simulate_preset, synchrogram
    >>> recording = simulate_preset("7to2").recording
    >>> shares = phase_recurrence(synchrogram(recording)).share_by_ratio
    >>> str(max(shares, key=shares.get))
    '7:2'
    """
    if beats < 1 or not 0 < tolerance < 0.5:
        raise ParameterError(
            f"beats ({beats}) must be 1 or more and tolerance ({tolerance}) between 0 and 0.5."
        )
    turns = gram.phase / (2 * np.pi)
    coordinated, shares = np.zeros(len(turns), bool), {}
    for ratio in (ratio for ratio in RATIOS if ratio.breaths <= 2):
        n = ratio.beats
        recurs = (np.abs(turns[n:] - turns[:-n] - ratio.breaths) < tolerance) & (
            gram.run[n:] == gram.run[:-n]
        )
        starts, stops = true_runs(recurs)
        if (enough := stops - starts >= beats).any():
            opened = np.bincount(starts[enough], minlength=len(turns) + 1)
            closed = np.bincount(stops[enough] + n, minlength=len(turns) + 1)
            covered = np.cumsum(opened - closed)[:-1] > 0
            coordinated |= covered
            shares[ratio] = float(covered.mean())
    return Recurrence(coordinated, dict(sorted(shares.items(), key=lambda item: -item[1])))
