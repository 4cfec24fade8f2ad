"""The 0.15 Hz rhythm against the breathing, cycle by cycle."""

from collections.abc import Mapping

import rhythm
from heartdrum.cache import cached
from heartdrum.methods import slow_band, sources
from heartdrum.methods.channels import SLOW_RATE_HZ, breathing_series
from heartdrum.methods.method import Claims, Figure, Numbers, picked
from heartdrum.methods.options import Options
from heartdrum.text import number
from rhythm.chance.comparison import Comparison
from rhythm.recording import Recording
from rhythm.series import Series
from rhythm.slow.event_scan import EventScan, levelness_test, slower_first

KEY = "post_event_scan"
TITLE = "Post-event scan"
NEEDS = "recorded breathing"
ABOUT = "Of the breathing and the 0.15 Hz band, the faster is drawn after each peak of the slower."
SOURCE = sources.SLOW_RHYTHM
COLUMNS: Mapping[str, str] = {}

_scan = cached(rhythm.post_event_scan)
_test = cached(levelness_test)
_ordered = cached(slower_first)


def _trigger_and_probe(recording: Recording, options: Options) -> tuple[Series, Series]:
    breath = breathing_series(recording, SLOW_RATE_HZ)
    return _ordered(slow_band.result(recording, options).filtered, breath)


def result(recording: Recording, options: Options) -> EventScan:
    return _scan(*_trigger_and_probe(recording, options))


def chance(recording: Recording, options: Options) -> Comparison | None:
    return _test(*_trigger_and_probe(recording, options))


def numbers(recording: Recording, options: Options) -> Numbers:
    test = chance(recording, options)
    by_chance = {"levelness_by_chance": test and test.expected, "p": test and test.p}
    return picked(result(recording, options), "levelness") | by_chance


def sentence(recording: Recording, options: Options) -> str:
    if (test := chance(recording, options)) is None:
        return "The scan has too few whole columns to tell level stripes from chance."
    return (
        f"The scan's levelness is {number(test.observed)} out of 1: "
        f"{slow_band.against_other_times(test, number(test.expected))}."
    )


def plain(recording: Recording, options: Options) -> str:
    if (test := chance(recording, options)) is None:
        return "There are too few waves here to tell whether they keep step with the breath."
    amount = "better" if test.beyond_chance else "no better"
    return f"Waves of about seven seconds keep step with the breath {amount} than by chance."


def cautions(recording: Recording, options: Options) -> list[str]:
    return []


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.event_scan import charts

    caption = (
        "Post-event scan: each column is the faster signal after one peak of the slower. "
        "Locking gives level stripes, and so do two steady rhythms that happen to fit."
    )
    return [Figure("Post-event scan", charts.event_scan, (result(recording, options),), caption)]


CLAIMS: Claims = {
    "level stripes": lambda *given: bool((test := chance(*given)) and test.beyond_chance),
}
