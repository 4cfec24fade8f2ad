"""Which beats-to-breaths patterns are stronger than in surrogates."""

from collections.abc import Mapping, Sequence

import numpy as np

import rhythm
from heartdrum import derived
from heartdrum.cache import cached
from heartdrum.methods import breaths, sources
from heartdrum.methods.method import Claims, Figure, Numbers, or_none
from heartdrum.methods.options import Options
from heartdrum.methods.pattern_chance import words
from heartdrum.text import in_words, listed
from rhythm.chance.comparison import Progress
from rhythm.chance.patterns import PatternTest
from rhythm.patterns.classes import PAPER_PULSES, pattern_classes
from rhythm.patterns.playing import playing
from rhythm.patterns.repeats import ratios_up_to
from rhythm.ratio import Ratio
from rhythm.recording import Recording
from sonify.options import ScoreOptions
from sonify.score import Score

KEY = ""
TITLE = "Repeat: patterns against chance"
NEEDS = "19 surrogates or more"
ABOUT = (
    "Each ratio is tested against reordered intervals. "
    "The reference is the largest standardised count over all ratios, "
    "which allows for the ratios tried. "
    "A ratio is named only if it also repeats more than in this heart's own slow waves with noise, "
    "and never where early beats recur or the beats are wholly irregular. "
    "A rhythm that repeats is no proof that the beats lock to the breath."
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
    if not (ratios := named(recording, options)):
        return None
    found = _playing(recording, max_pulses=options.max_pulses, only=ratios)
    numbers = [c.number for c in pattern_classes(options.max_pulses) if c.ratio == ratios[0]]
    sizes = (found.stops - found.starts) * np.isin(found.numbers, numbers)
    return int(found.starts[sizes.argmax()])


def sentence(recording: Recording, options: Options) -> str:
    return options.why_untested or words.exact(test(recording, options))


def plain(recording: Recording, options: Options) -> str:
    """The verdict in everyday words. Breaths are named only where the counted ones agree."""
    if not options.can_tell_chance:
        return options.why_untested
    heart = "this simulated heart" if recording.origin.simulated else "this heart"
    found = test(recording, options)
    if not (ratios := found.beyond_chance):
        said = words.why_unnamed(found).headline.format(heart=heart)
        return said if found.disturbance else said + _on_long_breaths(recording, options)
    repeats = f"{heart.capitalize()} repeats a rhythm of"
    if fitting := _fitting_breaths(recording, options, ratios):
        return f"{repeats} {words.beats_to_breaths(fitting)}, too often to be chance."
    return (
        f"{repeats} {in_words(ratios[0].beats)} beats, too often to be chance. "
        "What causes it is not clear."
    )


def plain_of_all(recording: Recording, options: Options) -> str:
    """`plain`, and then the named ratios that it leaves out."""
    ratios = list(named(recording, options))
    told = _fitting_breaths(recording, options, ratios) or ratios[:1]
    others = [ratio for ratio in ratios if ratio not in told]
    return plain(recording, options) + (f" It also repeats {listed(others)}." if others else "")


def answer(recording: Recording, options: Options) -> str:
    """The verdict in a few words."""
    if not options.can_tell_chance:
        return "Not tested."
    if (found := or_none(lambda: test(recording, options))) is None:
        return "That takes a longer stretch."
    if not (ratios := found.beyond_chance):
        return words.why_unnamed(found).answer
    if fitting := _fitting_breaths(recording, options, ratios):
        return f"Yes: {words.beats_to_breaths(fitting)}."
    return f"Yes: a rhythm of {in_words(ratios[0].beats)} beats."


def beside_breaths(recording: Recording, options: Options) -> str:
    """What the breaths say, and whether the patterns fit them."""
    said = breaths.sentence(recording, options)
    if contradicts_breaths(recording, options):
        return f"{said} The two differ, so the pattern may not be this breathing's."
    return said


def contradicts_breaths(recording: Recording, options: Options) -> bool:
    return _fits_breaths(recording, options, named(recording, options)) is False


def _fitting_breaths(recording: Recording, options: Options, ratios: list[Ratio]) -> list[Ratio]:
    """The two leading ratios if both are whole and fit the breaths, or the first if it does."""
    two = sorted(ratios[:2], key=lambda ratio: ratio.value)
    if all(ratio.breaths == 1 and _fits_breaths(recording, options, [ratio]) for ratio in two):
        return two
    return ratios[:1] if _fits_breaths(recording, options, ratios[:1]) else []


def _fits_breaths(recording: Recording, options: Options, ratios: Sequence[Ratio]) -> bool | None:
    """None if there is nothing to compare."""
    if not ratios or (beats := _beats_in_breath(recording, options)) is None:
        return None
    values = [ratio.value for ratio in ratios]
    return bool(min(values) - _NEAR_BEATS <= beats <= max(values) + _NEAR_BEATS)


def _on_long_breaths(recording: Recording, options: Options) -> str:
    """Only of recorded breaths, as an estimate could be following the slow wave itself."""
    if options.breaths_of(recording) != "recorded":
        return ""
    beats = round(_beats_in_breath(recording, options) or 0)
    longest = ratios_up_to(PAPER_PULSES)[-1].beats
    if beats <= longest:
        return ""
    return (
        f" A breath takes about {in_words(beats)} beats here, "
        f"and we look for rhythms of up to {in_words(longest)} to a breath."
    )


def _beats_in_breath(recording: Recording, options: Options) -> float | None:
    found = or_none(lambda: breaths.result(recording, options))
    return None if found is None or found.too_weak else found.mean_prq


def cautions(recording: Recording, options: Options) -> list[str]:
    found = or_none(lambda: test(recording, options)) if options.can_tell_chance else None
    if found is None or not found.slow_wave_explains:
        return []
    said = (
        f"Despite a small p, we do not name {listed(found.slow_wave_explains)}: "
        "a slow wave in the pulse would repeat about as much."
    )
    if options.breaths_of(recording) == "recorded":
        return [said]
    return [
        f"{said} Blood pressure makes such a wave, and so does slow breathing. "
        "To tell them apart, record the breathing too."
    ]


def figures(recording: Recording, options: Options) -> list[Figure]:
    from heartdrum.methods.pattern_chance import charts

    if not options.can_tell_chance:
        return []
    caption = (
        "Each dot is how much more often a pattern repeats than in the surrogates. "
        "In 19 of 20 surrogates even the best of all ratios stays in the grey; "
        "p is the share in which that best reaches the dot. "
        "A faint pattern is not judged, as slow drift alone can lift it: "
        "its frequency f must be over twice that of coin flips. "
        "A grey dot above the grey band is not named, for the reason written under it."
    )
    found = test(recording, options)
    return [Figure("Patterns against surrogates", charts.ratios_against_chance, (found,), caption)]


CLAIMS: Claims = {
    "a ratio beats chance": lambda *given: bool(named(*given)),
}
