"""The necklace workshop, with the atlas of classes beside it."""

from typing import Any

from heartdrum.palette import class_colour
from heartdrum.ui.widgets.mount import ignore, mount_module
from rhythm.patterns.classes import MAX_PULSES, TIMELINES, PatternClass, class_of, pattern_classes
from rhythm.patterns.playing import Playing
from rhythm.patterns.statistics import PatternStatistics
from rhythm.ratio import Ratio


def workshop(
    key: str,
    statistics: PatternStatistics | None = None,
    found: Playing | None = None,
    named: tuple[Ratio, ...] = (),
) -> int | None:
    """Returns the beat that the user asks to hear.

    Without a heart's statistics there is no atlas, and no ratio to the breath is shown. The classes
    that play a `named` ratio get a star.
    """
    classes: list[dict[str, Any]] = [
        {
            "number": c.number,
            "word": c.word,
            "ratio": str(c.ratio or "") if statistics else "",
            "names": ", ".join(c.names),
            "colour": class_colour(c.number),
            "chance": round(c.f_chance, 2),
        }
        for c in pattern_classes(MAX_PULSES)
    ]
    start = TIMELINES["tresillo"]
    if statistics and found:
        beats = found.beats_by_number
        for entry, pattern, f, s in zip(
            classes, statistics.classes, statistics.f.tolist(), statistics.s.tolist(), strict=False
        ):
            played = int(beats[_played_as(pattern)])
            entry["count"] = {
                "f": round(f, 2),
                "s": round(s, 2),
                "beats": played,
                "real": played > 0 and pattern.ratio in named,
            }
        start = _opening_class(statistics, found, named).word
    data = {
        "classes": classes,
        "timelines": TIMELINES,
        "atlas": statistics is not None,
        "start": start,
    }
    wanted = mount_module("workshop", data, key, jump=ignore).get("jump")
    if not (found and wanted):
        return None
    stretch = found.longest(_played_as(pattern_classes(MAX_PULSES)[int(wanted) - 1]))
    return None if stretch is None else int(found.starts[stretch])


def _opening_class(
    statistics: PatternStatistics, found: Playing, named: tuple[Ratio, ...]
) -> PatternClass:
    """Of the classes that play, the one most above chance, and of the strongest named ratio if
    there is one. Where nothing goes twice round, any class that occurs will do."""
    beats, frequencies = found.beats_by_number, statistics.f

    def rank(pattern: PatternClass) -> tuple[bool, bool, bool, float]:
        f = frequencies[pattern.number - 1]
        return pattern.ratio in named[:1], beats[pattern.number] > 0, f > 0, f - pattern.f_chance

    return max(statistics.classes, key=rank)


def _played_as(pattern: PatternClass) -> int:
    """A word that is a shorter one twice over plays as the shorter one."""
    period = (pattern.word * 2).index(pattern.word, 1)
    shorter = class_of((pattern.word * 2)[: 4 if period == 2 else period])
    return shorter.number if shorter else pattern.number
