"""Cutting a breathing signal into strokes: the rise of a breath in, the fall of a breath out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import BoolArray, FloatArray, IntArray, true_runs
from rhythm.series import moving_mean

# Times are a person's. A small animal's signal is sampled faster, so that they shrink with it.
RATE_HZ = 8
_SMOOTHING = 5  # samples; twice over, it keeps 60% of 35 breaths a minute and 20% of a pulse of 60
_DRIFT_S = 30
_LEVEL_S = 12
_SHORTEST_SHIFT = RATE_HZ  # samples; over a briefer loss the belt stays where it was
_DEPTH_WINDOW_S, _DEPTH_STEP_S, _DEPTH_NEIGHBOURS = 12, 2, 8
_SMALLEST_STROKE = 0.2  # of the depth nearby; the heart's knock is smaller
_ROUNDING = 1e-6
_FLANK = 0.3  # of a stroke to either side of its middle, which times it
_HALF_STROKE_IN_FLANKS = 2.53  # for half a cosine: pi / 4 over the mean of arcsin from 0 to 0.6


@dataclass(frozen=True, eq=False)
class Strokes:
    """A breathing wave cut into rises and falls.

    `turns` are the samples of `wave` at which it turns, troughs and peaks alternately.
    """

    wave: FloatArray
    turns: IntArray

    @cached_property
    def heights(self) -> FloatArray:
        """Each stroke's change, which is above 0 for a rise."""
        return np.diff(self.wave[self.turns])

    @cached_property
    def middles(self) -> FloatArray:
        """The sample, with its fraction, at which each stroke is half done."""
        return np.asarray(self._flanks.mean(axis=0))

    @property
    def breath_starts(self) -> FloatArray:
        """The sample at which each rise begins.

        The trough will not do, as it can lie anywhere in a pause.
        """
        early, late = self._flanks
        starts = self.middles - _HALF_STROKE_IN_FLANKS * (late - early)
        # A rise that is under way at the first sample began before it.
        whole = (self.turns[:-1] > 0) | (starts > 0)
        return np.asarray(np.maximum(starts, self.turns[:-1] - 1)[(self.heights > 0) & whole])

    @cached_property
    def _flanks(self) -> FloatArray:
        """When each stroke passes the flank before its middle, and the one after, on average."""
        if len(self.turns) < 2:
            return np.zeros((2, 0))
        stroke = np.repeat(np.arange(len(self.heights)), np.diff(self.turns))
        moved = self.wave[self.turns[0] : self.turns[-1]] - self.wave[self.turns][stroke]
        done = moved / self.heights[stroke]
        waits = [
            np.bincount(stroke, np.clip((top - done) / _FLANK, 0, 1)) for top in (0.5, 0.5 + _FLANK)
        ]
        return np.asarray(self.turns[:-1] - 0.5 + waits)


def smoothed(values: FloatArray) -> FloatArray:
    """Smooth a breathing signal with two short moving means."""
    return moving_mean(moving_mean(values, _SMOOTHING), _SMOOTHING)


def less_drift(values: FloatArray) -> FloatArray:
    """Subtract a breathing signal's slow moving mean."""
    return np.asarray(values - moving_mean(values, _DRIFT_S * RATE_HZ + 1))


def levelled(values: FloatArray, lost: BoolArray) -> FloatArray:
    """Bridge the `lost` samples with straight lines, and level the stretches between them.

    A belt comes back at another height, and a filter would ring at that step, so each stretch is
    shifted to go on from the one before.
    """
    if lost.all() or not lost.any():
        return values
    starts, stops = true_runs(~lost)
    sums = np.r_[0, np.cumsum(values)]
    reach = np.minimum(stops - starts, _LEVEL_S * RATE_HZ)
    opening = (sums[starts + reach] - sums[starts]) / reach
    closing = (sums[stops] - sums[stops - reach]) / reach
    steps = (closing[:-1] - opening[1:]) * (starts[1:] - stops[:-1] >= _SHORTEST_SHIFT)
    kept = values[~lost] + np.repeat(np.r_[0, np.cumsum(steps)], stops - starts)
    return np.interp(np.arange(len(values)), np.flatnonzero(~lost), kept)


def running_median(values: FloatArray, neighbours: int) -> FloatArray:
    """The median of each value and its `neighbours` to either side, mirrored at the ends."""
    windows = sliding_window_view(np.pad(values, neighbours, "symmetric"), 2 * neighbours + 1)
    return np.asarray(np.partition(windows, neighbours)[:, neighbours])


def depth_nearby(wave: FloatArray) -> FloatArray:
    """At each sample, the usual distance from trough to peak in the half minute around it."""
    half, step = _DEPTH_WINDOW_S * RATE_HZ // 2, _DEPTH_STEP_S * RATE_HZ
    windows = sliding_window_view(np.pad(wave, half, "reflect"), 2 * half + 1)[::step]
    depths = running_median(np.ptp(windows, axis=1), _DEPTH_NEIGHBOURS)
    return np.interp(np.arange(len(wave)), np.arange(len(depths)) * step, depths)


def strokes_of(wave: FloatArray) -> Strokes:
    """Cut a breathing wave into rises and falls.

    A turn counts once the wave has come back from it by a share of the depth nearby.
    """
    rising = np.diff(wave) > 0
    bends = np.r_[0, np.flatnonzero(rising[1:] != rising[:-1]) + 1, len(wave) - 1]
    smallest = _ROUNDING * np.abs(wave).max()
    bars = np.maximum(_SMALLEST_STROKE * depth_nearby(wave)[bends], smallest).tolist()
    levels = wave[bends].tolist()
    turns, direction, highest, lowest = [], 0, 0, 0
    for bend, (level, bar) in enumerate(zip(levels, bars, strict=True)):
        highest = bend if level > levels[highest] else highest
        lowest = bend if level < levels[lowest] else lowest
        if direction <= 0 and level - levels[lowest] > bar:
            turns.append(lowest)
            direction, highest = 1, bend
        elif direction >= 0 and levels[highest] - level > bar:
            turns.append(highest)
            direction, lowest = -1, bend
    if direction:
        turns.append(highest if direction > 0 else lowest)
    return Strokes(wave, bends[turns])
