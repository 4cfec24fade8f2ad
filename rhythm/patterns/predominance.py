"""Which patterns lead in each hour, and the phase coordination ratio PCR."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.patterns.classes import PAPER_PULSES, PatternClass
from rhythm.patterns.statistics import PatternStatistics, count_patterns
from rhythm.patterns.symbols import INVALID, Symbols, symbols
from rhythm.ratio import Ratio
from rhythm.recording import Recording

HOUR_S = 3600.0
F_THRESHOLD = 2.0
S_THRESHOLD = 2.0
ALTERNATION = Ratio(2, 1)
# Below this many symbols, noise passes the thresholds in more than one hour in twelve.
_FEWEST_SYMBOLS = 600
_NEARLY_AN_HOUR_S = 0.99 * HOUR_S


@dataclass(frozen=True, eq=False)
class Predominance:
    """The classes that are predominant in each hour, with their statistics.

    Row i of `statistics` runs from `edges_s[i]` to `edges_s[i + 1]`. `hourly` is False for a
    selection under an hour, which is analysed as one stretch. The paper's thresholds then prove
    little; test it against its shuffles.
    """

    edges_s: FloatArray
    statistics: PatternStatistics
    predominant: BoolArray
    hourly: bool

    @property
    def classes(self) -> tuple[PatternClass, ...]:
        """The classes, in the order of the columns of `predominant`."""
        return self.statistics.classes

    @property
    def hours_by_ratio(self) -> dict[Ratio, int]:
        """Hours in which any class of a ratio is predominant, the most frequent first."""
        hours = dict.fromkeys((c.ratio for c in self.classes if c.ratio), 0)
        for row in self.predominant:
            for ratio in {self.classes[index].ratio for index in np.flatnonzero(row)}:
                if ratio:
                    hours[ratio] += 1
        return dict(sorted(((r, n) for r, n in hours.items() if n), key=lambda item: -item[1]))

    @property
    def other_hours(self) -> int:
        """Hours with a predominant class that belongs to no ratio (the paper's "other")."""
        return int(self.predominant[:, [c.ratio is None for c in self.classes]].any(1).sum())

    @property
    def pcr(self) -> float | None:
        """The mean predominant ratio, weighted by hours and without 2:1; None if there is none."""
        return phase_coordination_ratio(self.hours_by_ratio)


def predominance(recording: Recording, *, max_pulses: int = PAPER_PULSES) -> Predominance:
    """Find the classes with f > 2 and s > 2 in each hour from the recording's start.

    Departures from the paper, which has only whole, well-filled hours: a last part-hour counts
    from 30 minutes and is left out below that, and an hour with fewer than 600 valid symbols
    has no predominant class.

    `edges_s` are in seconds, and `pcr` is in beats per breath.

    >>> two_hours = Recording.from_intervals([1000, 1050, 1000, 950] * 1800)
    >>> found = predominance(two_hours)
    >>> found.hours_by_ratio, found.pcr
    ({Ratio(beats=4, breaths=1): 2}, 4.0)
    """
    return predominance_of(symbols(recording), recording, max_pulses)


def predominance_of(series: Symbols, recording: Recording, max_pulses: int) -> Predominance:
    """`predominance` for other symbols, such as a surrogate's, on the recording's clock.

    For a stack of them, the rows are all hours of the first, then of the second, and so on.
    """
    hourly = recording.duration_s >= _NEARLY_AN_HOUR_S
    hours = max(1, int(recording.duration_s / HOUR_S + 0.5))
    edges_s = np.minimum(recording.start_s + HOUR_S * np.arange(hours + 1), recording.end_s)
    stops = np.searchsorted(recording.end_times_s, edges_s[1:], side="right")
    starts = np.r_[0, stops[:-1]]
    stack = np.atleast_2d(series)
    by_hour = np.full((len(stack), hours, max(1, (stops - starts).max())), INVALID, np.uint8)
    for hour, (start, stop) in enumerate(zip(starts, stops, strict=True)):
        by_hour[:, hour, : stop - start] = stack[:, start:stop]
    rows = by_hour.reshape(len(stack) * hours, -1)
    statistics = count_patterns(rows, max_pulses)
    predominant = (statistics.f > F_THRESHOLD) & (statistics.s > S_THRESHOLD)
    if hourly:
        predominant[(rows != INVALID).sum(axis=1) < _FEWEST_SYMBOLS] = False
    return Predominance(edges_s, statistics, predominant, hourly)


def phase_coordination_ratio(hours_by_ratio: Mapping[Ratio, int]) -> float | None:
    """PCR: the mean ratio, weighted by hours, without 2:1. None when no hour counts.

    >>> phase_coordination_ratio({Ratio(4, 1): 3, Ratio(7, 2): 2})
    3.8
    """
    counted = {ratio: n for ratio, n in hours_by_ratio.items() if ratio != ALTERNATION}
    hours = sum(counted.values())
    return sum(ratio.value * n for ratio, n in counted.items()) / hours if hours else None
