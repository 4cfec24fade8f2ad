"""How much a channel and the breathing tell about each other."""

from collections.abc import Mapping

import rhythm
from heartdrum import derived
from heartdrum.cache import cached
from heartdrum.methods import slow_band, sources
from heartdrum.methods.channels import breathing_series, in_words, series, slow_channel
from heartdrum.methods.method import Claims, Figure, Numbers, picked
from heartdrum.methods.options import Options
from heartdrum.text import duration, number
from rhythm.chance.comparison import Comparison
from rhythm.recording import Recording
from rhythm.series import Series
from rhythm.slow.shared_by_chance import information_test
from rhythm.slow.transinformation import BLOCK_POINTS, Transinformation

KEY = "transinformation"
TITLE = "Transinformation"
NEEDS = "recorded breathing"
ABOUT = (
    "Both signals are embedded by delays. "
    "Each moment's neighbours in both are set against its neighbours in each alone."
)
SOURCE = sources.SLOW_RHYTHM
COLUMNS: Mapping[str, str] = {}
_RATE_HZ = 10.0
_LONGEST_S = BLOCK_POINTS / _RATE_HZ

_transinformation = cached(rhythm.transinformation)
_test = cached(information_test)


def _start(recording: Recording) -> Recording:
    return derived.stretch(recording, recording.start_s, recording.start_s + _LONGEST_S)


def _signals(recording: Recording, options: Options) -> tuple[Series, Series]:
    breath = breathing_series(_start(recording), _RATE_HZ)
    return series(_start(recording), slow_channel(recording, options), _RATE_HZ), breath


def result(recording: Recording, options: Options) -> Transinformation:
    return _transinformation(*_signals(recording, options), radius=options.radius)


def chance(recording: Recording, options: Options) -> Comparison | None:
    return _test(*_signals(recording, options), result(recording, options))


def numbers(recording: Recording, options: Options) -> Numbers:
    found = picked(result(recording, options), "mean_bits", "delay", "dimension", "radius")
    test = chance(recording, options)
    by_chance = {"bits_by_chance": test and test.expected, "p": test and test.p}
    return found | {"until_s": _start(recording).end_s} | by_chance


def sentence(recording: Recording, options: Options) -> str:
    pair = f"{slow_channel(recording, options)} and breathing"
    if (test := chance(recording, options)) is None:
        return f"{pair} repeat their states too seldom to tell shared information from chance."
    return (
        f"{pair} measure {number(result(recording, options).mean_bits, 1)} bits in common: "
        f"{slow_band.against_other_times(test, number(test.expected, 1, 'bits'))}."
    )


def plain(recording: Recording, options: Options) -> str:
    name = in_words(recording, slow_channel(recording, options))
    if (test := chance(recording, options)) is None:
        return f"Too little repeats here to tell whether the breath says anything about {name}."
    amount = "more" if test.beyond_chance else "no more"
    return f"Knowing the breath tells you {amount} about {name} than chance would."


def cautions(recording: Recording, options: Options) -> list[str]:
    if recording.duration_s <= _LONGEST_S:
        return []
    return [f"Only the selection's first {duration(_LONGEST_S)} are used."]


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.transinformation import charts

    found, test = result(recording, options), chance(recording, options)
    caption = (
        "How much the state of one signal tells about the other's, moment by moment "
        "(green: over 20 s). The dashed line is the mean with the breathing from other times. "
        f"Delay {found.delay / _RATE_HZ:g} s and dimension {found.dimension} "
        "were chosen from the data."
    )
    return [
        Figure("Transinformation", charts.information, (found, test and test.expected), caption)
    ]


CLAIMS: Claims = {
    "shared information": lambda *given: bool((test := chance(*given)) and test.beyond_chance),
}
