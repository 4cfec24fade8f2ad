"""What the test against chance found, exactly and plainly."""

from dataclasses import dataclass

from heartdrum.methods.options import SURROGATE_NAMES
from heartdrum.text import counted, p_text
from rhythm.chance.coordination import SynchronisationTest
from rhythm.ratio import Ratio


@dataclass(frozen=True)
class Lack:
    """Why there is no verdict, in a few words and in full. Both end on what would tell."""

    answer: str
    plain: str


TOO_SHORT = Lack(
    "That takes a longer stretch.",
    "Too few beats and breaths lie together here to show a lock. A few calm minutes would do.",
)
NO_BREATH = Lack(
    "That takes a recorded breath.",
    "Here the breath can only be guessed from the pulse, and a guess always fits its own beats. "
    "A recorded breath would show whether they lock.",
)
SET_ASIDE = Lack(
    "That takes the recorded breath.",
    "A breath guessed from the pulse always fits its own beats. "
    "Under Settings, choose the recorded breathing to see whether they lock.",
)
PACED = Lack(
    "That takes the real breath, not a pacer.",
    "A steady pulse keeps its places beside a steady pacer even if nothing holds it there. "
    "A belt, or your own taps, would show whether the beats lock.",
)
ONLY_ASKED_FOR = (
    "A pacer's breath is perfectly even, and a real one is not. "
    "Level lines against it show a steady pulse, so no result here shows locking."
)


def exact(found: SynchronisationTest) -> str:
    """Every figure in it is mean γ, the statistic that is tested."""
    evidence = _evidence(found)
    if found.estimated:
        return f"Against a breath estimated from the pulse, {evidence}. That cannot show locking."
    if found.paced:
        return f"Against the pacer, {evidence}. That cannot show locking."
    if not found.can_show_coupling:
        return (
            f"Here {evidence}. Only free hearts, swayed just as much, can tell if that is locking."
        )
    if found.against_free:
        return f"Here {evidence}, which sway alone can beat. {exact(found.against_free)}"
    if found.coupled:
        mostly = f", mostly at {found.ratio}" if found.ratio else ""
        return f"The beats lock to the breath beyond what its sway explains{mostly}: {evidence}."
    if found.strength.beyond_chance:
        return f"Locking is not shown: {evidence}, but the lead is too small."
    return f"The beats keep their places no better than sway explains: {evidence}."


def _evidence(found: SynchronisationTest) -> str:
    strength = found.strength
    return (
        f"mean γ is {strength.observed:.2f}, "
        f"where {len(strength.surrogates)} {SURROGATE_NAMES[found.kind]} "
        f"give {strength.expected:.2f} ({p_text(strength.p)})"
    )


def plain(found: SynchronisationTest) -> str:
    """A test that finds nothing does not show that there is nothing, so this never says "No"."""
    if not found.can_show_coupling:
        order = "matters" if found.beats_surrogates else "makes no clear difference"
        return f"The order of these beats {order} here. To test for a lock, choose free hearts."
    if found.against_free:
        better = "better" if found.beats_surrogates else "no better"
        fit = f"The beats fit their own breath {better} than one from another time."
        return f"{fit} {plain(found.against_free)}"
    if found.coupled:
        how = (
            f"mostly {_spelled(found.ratio)}" if found.ratio else "but too briefly to name a ratio"
        )
        return f"The beats lock to the breath more than its sway explains, {how}."
    if found.time.observed == 0:
        return "The beats drift through the breath and never settle."
    return "The beats settle now and then, but so would those of a heart that is only swayed."


def answer(found: SynchronisationTest) -> str:
    if not found.can_show_coupling:
        return "That takes the test against free hearts."
    if not found.coupled:
        return "Not beyond what sway explains."
    return f"Yes: {_spelled(found.ratio)}." if found.ratio else "Yes, in brief spells."


def _spelled(ratio: Ratio) -> str:
    return f"{counted(ratio.beats, 'beat')} to {counted(ratio.breaths, 'breath')}"
