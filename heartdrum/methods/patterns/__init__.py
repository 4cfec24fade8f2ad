"""Necklace classes: how often and how steadily each plays, and PCR."""

from collections.abc import Mapping

import rhythm
from heartdrum.cache import cached
from heartdrum.methods import sources
from heartdrum.methods.method import Claims, Figure, Numbers, picked
from heartdrum.methods.options import Options
from heartdrum.text import listed, number
from rhythm.patterns import playing as repetitions
from rhythm.patterns.playing import Playing
from rhythm.patterns.predominance import Predominance
from rhythm.patterns.statistics import PatternStatistics
from rhythm.ratio import Ratio
from rhythm.recording import Recording
from rhythm.series import body_pace

KEY = ""
TITLE = "Patterns"
NEEDS = "whole hours for the paper's thresholds to hold"
ABOUT = (
    "Each beat is coded 1 if its interval is shorter than the one before, else 0. "
    "Words of these symbols are merged into Derler classes under rotation and complement. "
    "A class is predominant in an hour if its frequency f and its stability s both exceed 2. "
    "PCR is the mean of the predominant ratios, weighted by their hours."
)
SOURCE = sources.PATTERNS
COLUMNS: Mapping[str, str] = {"pcr": "PCR", "hourly": "Hourly"}
TERMS = (
    "A class is a necklace: the beats at which the heart sped up, "
    "whichever bead comes first and even with strokes and rests swapped. "
    "f is how often it occurs, where coin flips give 1. "
    "s is for how many beats it keeps going."
)
_SLOW_CYCLE_S = 6.5
_SLOW_WAVE = (
    "The slow wave of the blood pressure can make {} predominant too, with no breathing behind it. "
    "PCR counts those hours all the same: trust the test against chance."
)

symbols = cached(rhythm.symbols)
_predominance = cached(rhythm.predominance)
_statistics = cached(rhythm.pattern_statistics)
_playing = cached(repetitions.playing)


def hours(recording: Recording, options: Options) -> Predominance:
    return _predominance(recording, max_pulses=options.max_pulses)


def statistics(recording: Recording, options: Options) -> PatternStatistics:
    return _statistics(recording, max_pulses=options.max_pulses)


def playing(recording: Recording, options: Options) -> Playing:
    return _playing(recording, max_pulses=options.max_pulses)


def numbers(recording: Recording, options: Options) -> Numbers:
    found, each = hours(recording, options), statistics(recording, options)
    classes = zip(each.classes, each.f.tolist(), each.s.tolist(), each.windows, strict=True)
    return {
        **picked(found, "pcr", "hourly"),
        "hours": len(found.predominant),
        "predominant_hours": {str(ratio): count for ratio, count in found.hours_by_ratio.items()},
        "classes": [
            {"number": pattern.number, "f": f if windows else None, "s": s if windows else None}
            for pattern, f, s, windows in classes
        ],
    }


def sentence(recording: Recording, options: Options) -> str:
    found = hours(recording, options)
    ratios = ", ".join(
        f"{ratio} in {count} of {len(found.predominant)} h" if found.hourly else str(ratio)
        for ratio, count in found.hours_by_ratio.items()
    )
    return f"Predominant by the paper's thresholds: {ratios or 'none'}. PCR: {number(found.pcr)}."


def plain(recording: Recording, options: Options) -> str:
    """Names no ratio: noise passes the paper's thresholds too, so `pattern_chance` names them."""
    if not hours(recording, options).predominant.any():
        return "No pattern of beats is both common and steady here."
    return (
        "At least one pattern of beats is both common and steady here. "
        "Only the test against chance can tell whether a rhythm really repeats."
    )


def cautions(recording: Recording, options: Options) -> list[str]:
    if hours(recording, options).hourly:
        slow = _as_slow_as_the_wave(recording, options)
        return [_SLOW_WAVE.format(listed(map(str, slow)))] if slow else []
    return [
        "This selection is under an hour, so it is one stretch. "
        "Noise passes the paper's thresholds in a fifth of five-minute recordings: "
        "trust the test against chance."
    ]


def _as_slow_as_the_wave(recording: Recording, options: Options) -> list[Ratio]:
    beat_s = body_pace(recording) * 60 / (recording.heart_rate_bpm or 60)
    ratios = hours(recording, options).hours_by_ratio
    return [ratio for ratio in ratios if ratio.value * beat_s > _SLOW_CYCLE_S]


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.patterns import charts

    caption = f"{TERMS} A dot marks a predominant class: f and s both above 2."
    return [Figure("Classes hour by hour", charts.hour_map, (hours(recording, options),), caption)]


def class_rows(recording: Recording, options: Options) -> list[Numbers]:
    each = statistics(recording, options)
    return [
        {
            "Class": c.number,
            "Pattern": c.word.replace("1", "x").replace("0", "."),
            "Ratio": str(c.ratio or ""),
            "Name": ", ".join(c.names),
            "f": f,
            "f by chance": c.f_chance,
            "s": s,
        }
        for c, f, s in zip(each.classes, each.f.tolist(), each.s.tolist(), strict=True)
    ]


def _has_predominant_hour(recording: Recording, options: Options) -> bool:
    """The cautions take the claim back: under an hour, and for a ratio as slow as the wave."""
    found, slow = hours(recording, options), _as_slow_as_the_wave(recording, options)
    return found.hourly and any(r.value > 2 and r not in slow for r in found.hours_by_ratio)


CLAIMS: Claims = {"an hour has a predominant ratio": _has_predominant_hour}
