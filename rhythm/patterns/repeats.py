"""How often each ratio's pattern repeats."""

from functools import cache

from rhythm.arrays import IntArray
from rhythm.patterns.classes import pattern_classes
from rhythm.patterns.statistics import count_patterns
from rhythm.patterns.symbols import Symbols
from rhythm.ratio import Ratio


def ratios_up_to(max_pulses: int) -> list[Ratio]:
    """The ratios that words of this length can show, in rising order."""
    return list(_telling_classes(max_pulses))


def repeats(series: Symbols, max_pulses: int) -> IntArray:
    """Count the beats at which each ratio's pattern repeats; the last axis is `ratios_up_to`."""
    found = count_patterns(series, max_pulses)
    return (found.counts - found.runs)[..., list(_telling_classes(max_pulses).values())]


@cache
def _telling_classes(max_pulses: int) -> dict[Ratio, int]:
    """By rising ratio, the index of its longest class, which tells it best from its neighbours."""
    longest = {c.ratio: index for index, c in enumerate(pattern_classes(max_pulses)) if c.ratio}
    return dict(sorted(longest.items(), key=lambda item: item[0].value))
