"""Which beats-to-breaths patterns are stronger than in surrogates."""

from collections.abc import Mapping, Sequence

import numpy as np

import rhythm
from heartdrum import derived
from heartdrum.cache import cached
from heartdrum.methods import breaths, sources
from heartdrum.methods.method import Claims, Figure, Numbers, or_none
from heartdrum.methods.options import SURROGATE_NAMES, Options
from heartdrum.text import in_words, listed, p_text, ratio_in_words
from rhythm.chance.comparison import Progress
from rhythm.chance.patterns import PatternTest
from rhythm.patterns.classes import pattern_classes
from rhythm.patterns.playing import playing
from rhythm.ratio import Ratio
from rhythm.recording import Recording
from sonify.options import ScoreOptions
from sonify.score import Score

KEY = ""
TITLE = "Patterns against chance"
NEEDS = "19 surrogates or more"
ABOUT = (
    "Each ratio is tested against reordered intervals. "
    "The reference is the largest standardised count over all ratios, "
    "which allows for the ratios tried. "
    "A pattern shows coordination; it is no proof of coupling."
)
SOURCE = sources.PATTERNS
COLUMNS: Mapping[str, str] = {}

_NEAR_BEATS = 1.0

_test = cached(rhythm.pattern_test)
_playing = cached(playing)


def test(recording: Recording, options: Options, progress: Progress | None = None) -> PatternTest:
    return _test(
        recording,
        kind=options.surrogate,
        count=options.count_for(recording, slow=options.surrogate != "shuffled"),
        seed=options.seed,
        max_pulses=options.max_pulses,
        progress=progress,
    )


def numbers(recording: Recording, options: Options) -> Numbers:
    found = or_none(lambda: test(recording, options)) if options.surrogates else None
    if found is None:
        return {"patterns_beyond_chance": None, "pattern_p": None}
    ratios = [str(ratio) for ratio in found.beyond_chance]
    return {
        "patterns_beyond_chance": ratios if options.can_tell_chance else None,
        "pattern_p": {str(ratio): result.p for ratio, result in found.by_ratio.items()} or None,
    }


def named(recording: Recording, options: Options) -> tuple[Ratio, ...]:
    """The ratios that pictures, notation and sound may show."""
    found = or_none(lambda: test(recording, options)) if options.can_tell_chance else None
    return tuple(found.beyond_chance) if found else ()


def score(recording: Recording, sound: ScoreOptions, options: Options) -> Score:
    return derived.score(recording, sound, named(recording, options))


def clearest_beat(recording: Recording, options: Options) -> int | None:
    """The interval at which the longest stretch of the strongest ratio begins."""
    return next(iter(_longest_stretches(recording, options).values()), None)


def _longest_stretches(recording: Recording, options: Options) -> dict[Ratio, int]:
    """Where each named ratio plays longest, strongest first. Some never go twice round."""
    ratios = named(recording, options)
    found = _playing(recording, max_pulses=options.max_pulses, only=ratios)
    starts = {}
    for ratio in ratios:
        numbers = [c.number for c in pattern_classes(options.max_pulses) if c.ratio == ratio]
        sizes = (found.stops - found.starts) * np.isin(found.numbers, numbers)
        if sizes.any():
            starts[ratio] = int(found.starts[sizes.argmax()])
    return starts


def sentence(recording: Recording, options: Options) -> str:
    if not options.can_tell_chance:
        return options.why_untested
    found = test(recording, options)
    twins = f"{found.count} {SURROGATE_NAMES[found.kind]}"
    if not (ratios := found.beyond_chance):
        return f"No beats-to-breaths pattern stands out from {twins}."
    p = p_text(max(found.by_ratio[ratio].p for ratio in ratios))
    if len(ratios) == 1:
        return f"This heart's {ratios[0]} pattern repeats too often to be chance ({twins}, {p})."
    bound = p.replace("=", "≤")
    return (
        f"This heart's {listed(ratios)} patterns repeat too often to be chance ({twins}, {bound})."
    )


def plain(recording: Recording, options: Options) -> str:
    """The verdict in everyday words. Breaths are named only where the counted ones agree."""
    if not options.can_tell_chance:
        return options.why_untested
    heart = "This simulated heart" if recording.origin.simulated else "This heart"
    if not test(recording, options).beyond_chance:
        return f"{heart} repeats no pattern more often than chance would."
    if not (ratios := list(_longest_stretches(recording, options))):
        return f"{heart} is more orderly than its shuffles, but no pattern keeps repeating."
    leading = sorted(ratios[:2], key=lambda ratio: ratio.value)
    whole = len(leading) == 2 and all(ratio.breaths == 1 for ratio in leading)
    if whole and all(_fits_breaths(recording, options, [ratio]) for ratio in leading):
        either = f"{in_words(leading[0].beats)} or {ratio_in_words(leading[1])}"
        return f"{heart} often fits {either}: too often to be chance."
    if _fits_breaths(recording, options, ratios[:1]):
        return f"{heart} often fits {ratio_in_words(ratios[0])}: too often to be chance."
    return (
        f"{heart} repeats a pattern {in_words(ratios[0].beats)} beats long more often than its "
        "shuffles do. What causes it is not clear."
    )


def answer(recording: Recording, options: Options) -> str:
    """The verdict in a few words."""
    if not options.can_tell_chance:
        return "Not tested."
    if or_none(lambda: test(recording, options)) is None:
        return "That takes a longer stretch."
    if not (ratios := list(_longest_stretches(recording, options))):
        return "Not that we can see."
    beats, breaths = in_words(ratios[0].beats), ratios[0].breaths
    if not _fits_breaths(recording, options, ratios[:1]):
        return f"Yes: a pattern of {beats} beats."
    return (
        f"Yes: {beats} beats to {'a breath' if breaths == 1 else f'{in_words(breaths)} breaths'}."
    )


def beside_breaths(recording: Recording, options: Options) -> str:
    """What the breaths say, and whether the patterns fit them."""
    said = breaths.sentence(recording, options)
    if contradicts_breaths(recording, options):
        return f"{said} The two differ, so the pattern may not be this breathing's."
    return said


def contradicts_breaths(recording: Recording, options: Options) -> bool:
    return _fits_breaths(recording, options, named(recording, options)) is False


def _fits_breaths(recording: Recording, options: Options, ratios: Sequence[Ratio]) -> bool | None:
    """None if there is nothing to compare."""
    found = or_none(lambda: breaths.result(recording, options))
    if found is None or found.too_weak or found.mean_prq is None or not ratios:
        return None
    values = [ratio.value for ratio in ratios]
    return bool(min(values) - _NEAR_BEATS <= found.mean_prq <= max(values) + _NEAR_BEATS)


def cautions(recording: Recording, options: Options) -> list[str]:
    return []


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.pattern_chance import charts

    if not options.can_tell_chance:
        return []
    caption = (
        "Each dot is how much more often a pattern repeats than in the surrogates. "
        "In 19 of 20 surrogates even the best of all ratios stays in the grey; "
        "p is the share in which that best reaches the dot. "
        "A faint pattern is not judged, as slow drift alone can lift it: "
        "its frequency f must be over twice that of coin flips."
    )
    found = test(recording, options)
    return [Figure("Patterns against surrogates", charts.ratios_against_chance, (found,), caption)]


CLAIMS: Claims = {
    "a ratio beats chance": lambda *given: bool(named(*given)),
}
