"""What the test against chance found, exactly and plainly."""

from heartdrum.methods.options import SURROGATE_NAMES
from heartdrum.text import counted, p_text
from rhythm.chance.coordination import SynchronisationTest

TOO_SHORT = "We cannot tell: this recording is too short or too broken."
TOO_WEAK = "We cannot tell: the breath hardly shows in this recording's pulse."
ESTIMATED = "We cannot tell: in this recording the breath is only guessed from the pulse."
UNTESTED = "We cannot tell without a test against chance."


def exact(found: SynchronisationTest) -> str:
    """Every figure in it is mean γ, the statistic that is tested."""
    strength = found.strength
    evidence = (
        f"mean γ is {strength.observed:.2f}, "
        f"where {len(strength.surrogates)} {SURROGATE_NAMES[found.kind]} "
        f"give {strength.expected:.2f} ({p_text(strength.p)})"
    )
    if found.estimated:
        return f"Against a breath estimated from the pulse, {evidence}. That cannot show coupling."
    if not found.can_show_coupling:
        return f"Here {evidence}. Only breath surrogates can tell whether that is coupling."
    if found.coupled:
        return f"Heart and breath keep step beyond chance, mostly at {found.ratio}: {evidence}."
    if strength.beyond_chance:
        return f"Coupling is not shown: {evidence}, but they keep step for no longer than those do."
    return f"Heart and breath keep step no more than chance explains: {evidence}."


def plain(found: SynchronisationTest) -> str:
    """A test that finds nothing does not show that there is nothing, so this never says "No"."""
    if not found.can_show_coupling:
        return "We cannot tell with this test: it takes the same breathing from another time."
    if found.ratio is None:
        return "Not that we can see: the beats drift through the breath and never settle."
    if not found.coupled:
        return "Not that we can see: they fall into step at times, but chance could do that."
    beats, breaths = counted(found.ratio.beats, "beat"), counted(found.ratio.breaths, "breath")
    return f"Yes, more than chance explains: mostly {beats} to {breaths}."
