"""The test's outcome in words."""

from collections.abc import Sequence
from typing import NamedTuple

from heartdrum.methods.options import SURROGATE_NAMES
from heartdrum.text import in_words, listed, p_text
from rhythm.chance.patterns import Disturbance, PatternTest
from rhythm.ratio import Ratio


class Reason(NamedTuple):
    """Why no ratio is named: for a chart, as an answer, and as a headline on `{heart}`."""

    label: str
    answer: str
    headline: str


CHANCE = Reason(
    "could be chance",
    "Not that we can see.",
    "No rhythm repeats in {heart} more often than it would by chance.",
)
SLOW_WAVE = Reason(
    "slow wave",
    "Only a slow wave.",
    "The pulse of {heart} rises and falls slowly. "
    "Such a slow wave is enough to explain its patterns, so we name no repeating rhythm.",
)
_DISTURBED = {
    Disturbance.EARLY_BEATS: Reason(
        "early beats",
        "Early beats hide it.",
        "Early beats recur in {heart}. They make a pattern by themselves, so we name no rhythm.",
    ),
    Disturbance.IRREGULAR: Reason(
        "irregular",
        "No: the beats are irregular.",
        "The beats of {heart} come in no order, so we name no repeating rhythm.",
    ),
}


def why_unnamed(test: PatternTest, ratio: Ratio | None = None) -> Reason:
    """For one ratio that is not named, or for a test that names none."""
    if test.disturbance:
        return _DISTURBED[test.disturbance]
    is_slow = ratio in test.slow_wave_explains if ratio else bool(test.slow_wave_explains)
    return SLOW_WAVE if is_slow else CHANCE


def exact(test: PatternTest) -> str:
    if test.disturbance:
        return why_unnamed(test).headline.format(heart="this heart")
    twins = f"{test.count} {SURROGATE_NAMES[test.kind]}"
    said = []
    if ratios := test.beyond_chance:
        p = p_text(max(test.by_ratio[ratio].p for ratio in ratios))
        subject, p = ("pattern repeats", p) if len(ratios) == 1 else ("patterns repeat", _bound(p))
        said.append(
            f"This heart's {listed(ratios)} {subject} too often to be chance ({twins}, {p})."
        )
    if slow := test.slow_wave_explains:
        said.append(
            f"A slow wave in the pulse explains why {listed(slow)} "
            f"{'beats' if len(slow) == 1 else 'beat'} {'them too' if ratios else twins}."
        )
    return " ".join(said) or f"No beats-to-breaths pattern stands out from {twins}."


def beats_to_breaths(ratios: Sequence[Ratio]) -> str:
    """Ratios with the same number of breaths.

    >>> beats_to_breaths([Ratio(4, 1), Ratio(5, 1)]), beats_to_breaths([Ratio(7, 2)])
    ('four or five beats to a breath', 'seven beats to two breaths')
    """
    beats, breaths = " or ".join(in_words(ratio.beats) for ratio in ratios), ratios[0].breaths
    return f"{beats} beats to {'a breath' if breaths == 1 else f'{in_words(breaths)} breaths'}"


def _bound(p: str) -> str:
    return p.replace("=", "≤")
