"""The pattern that is playing at each beat: the longest repetition that covers it."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from rhythm.arrays import IntArray, true_runs
from rhythm.patterns.classes import (
    MAX_PULSES,
    PAPER_PULSES,
    PatternClass,
    class_table,
    pattern_classes,
)
from rhythm.patterns.symbols import INVALID, Symbols, symbols
from rhythm.ratio import Ratio
from rhythm.recording import Recording

# Twice through a short word happens all the time by chance, so short words must go on longer.
_FEWEST_BEATS = 8


@dataclass(frozen=True, eq=False)
class Playing:
    """Stretches in which a word repeats, in order and without overlap.

    Stretch i covers intervals `starts[i]` to `stops[i]` (exclusive) and repeats a word of
    `periods[i]` symbols from class `numbers[i]`. Plain alternation has period 2 and class 4.
    """

    starts: IntArray
    stops: IntArray
    periods: IntArray
    numbers: IntArray
    beats: int

    def pattern(self, stretch: int) -> PatternClass:
        """The class that the stretch with this index repeats."""
        return pattern_classes(MAX_PULSES)[self.numbers[stretch] - 1]

    @property
    def beats_by_number(self) -> IntArray:
        """For how many beats each class plays, indexed by its number."""
        return np.bincount(self.number_by_beat, minlength=len(pattern_classes(MAX_PULSES)) + 1)

    def longest(self, number: int | None = None) -> int | None:
        """Find the index of the longest stretch of class `number`; None if it never plays.

        By default it is the clearest of all: the longest that stands for a ratio of beats to
        breaths, or else the longest of any class.
        """
        sizes = self.stops - self.starts
        if number is None:
            locking = [
                c.number for c in pattern_classes(MAX_PULSES) if c.ratio and c.ratio.beats > 2
            ]
            sizes = sizes + self.beats * np.isin(self.numbers, locking)
        else:
            sizes = sizes * (self.numbers == number)
        return int(sizes.argmax()) if sizes.any() else None

    @property
    def stretch_by_beat(self) -> IntArray:
        """For each interval, the stretch it lies in, or -1."""
        beat = np.arange(self.beats)
        stretch = np.searchsorted(self.starts, beat, side="right") - 1
        return np.where(beat < np.r_[self.stops, 0][stretch], stretch, -1)

    @property
    def number_by_beat(self) -> IntArray:
        """For each interval, the class that is playing, or 0."""
        return np.asarray(np.r_[self.numbers, 0][self.stretch_by_beat])


def playing(
    recording: Recording, *, max_pulses: int = PAPER_PULSES, only: Collection[Ratio] | None = None
) -> Playing:
    """Find the pattern that plays at each beat: the longest repetition that covers it.

    It may be of any class, or `only` of these ratios. Not in the paper, whose thresholds also light
    up a ratio's neighbours. A repetition goes at least twice through its word and over eight beats.
    It describes; it is no test against chance.
    """
    pattern_classes(max_pulses)  # refuses an impossible length
    wanted = [c.number for c in pattern_classes(MAX_PULSES) if only is None or c.ratio in only]
    series = symbols(recording)
    length, period, number, first = np.zeros((4, len(series)), np.int32)
    for pulses in range(2, max_pulses + 1):
        starts, stops = _repetitions(series, pulses)
        numbers = _classes_at(series, starts, pulses)
        sizes = stops - starts
        # Repetitions of one period can overlap; in rising order of size the longest is written
        # last.
        order = np.argsort(sizes, kind="stable")
        order = order[np.isin(numbers[order], wanted)]
        owner = np.repeat(order, sizes[order])
        beats = (
            starts[owner]
            + np.arange(len(owner))
            - np.repeat(np.cumsum(sizes[order]) - sizes[order], sizes[order])
        )
        longer = sizes[owner] > length[beats]
        owner, beats = owner[longer], beats[longer]
        length[beats], period[beats] = sizes[owner], pulses
        number[beats], first[beats] = numbers[owner], starts[owner]
    changes = np.flatnonzero((np.diff(first) != 0) | (np.diff(period) != 0)) + 1
    starts, stops = np.r_[0, changes], np.r_[changes, len(series)]
    # What a longer neighbour leaves of a repetition must still hold its word once.
    kept = (period[starts] > 0) & (stops - starts >= period[starts])
    starts, stops = starts[kept], stops[kept]
    return Playing(starts, stops, period[starts], number[starts], len(series))


def _repetitions(series: Symbols, pulses: int) -> tuple[IntArray, IntArray]:
    later, earlier = series[pulses:], series[:-pulses]
    starts, stops = true_runs((later == earlier) & (later != INVALID))
    stops = stops + pulses
    long_enough = stops - starts >= max(2 * pulses, _FEWEST_BEATS)
    return starts[long_enough], stops[long_enough]


def _classes_at(series: Symbols, starts: IntArray, pulses: int) -> IntArray:
    pulses = 4 if pulses == 2 else pulses
    words = series[starts[:, np.newaxis] + np.arange(pulses)]
    return class_table(pulses)[words @ (1 << np.arange(pulses)[::-1])]
