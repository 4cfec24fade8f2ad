"""The sentence above each picture, and then the paragraphs under "How do we know?"."""

from heartdrum.methods import breaths, pattern_chance, swing, synchronisation
from heartdrum.methods.method import or_none
from heartdrum.methods.options import Options
from heartdrum.ui.kit import verdicts
from rhythm.recording import Recording

_SWAY = (
    "We cut the pulse at the start of every breath, lay the pieces over one another and take their "
    "mean. Whatever has nothing to do with the breath cancels out. Then we do the same many times "
    "with the breaths moved at random, and say yes only if the real mean swings further."
)
_ONLY_A_HINT = (
    "Sway means that the pulse gets faster and slower again with each breath. Without the breath "
    "itself we can only look for waves in the pulse that come at the pace of breathing. "
    "To measure the sway, and to test it against chance, we need to know when each breath was."
)
_NO_NORM = (
    "The swing changes with the pace and depth of the breath, with posture, and from person to "
    "person. No size is right or wrong."
)
REPEAT = (
    "If the same run of speeding and slowing comes again and again, a rhythm repeats. "
    "We name it only if it repeats more than in the same beats shuffled, "
    "and more than a slow wave in the pulse would explain."
)
NOT_LOCK = (
    "Sway is enough to make a rhythm repeat, if the breath is fairly even. "
    "So a rhythm that repeats does not show that the beats lock."
)
_LOCK = (
    "Locking is more than sway: something holds the beats at the same places in breath after "
    "breath. We measure how still those places stand (γ, from 0 to 1). Then we do the same for "
    "made-up hearts that this breath sways just as much, but that are free. "
    "Only a clear lead over them counts."
)
_EPOCHS = (
    "An epoch is a stretch in which the beats keep their places in the breath for over 10 s. "
    "Free hearts have epochs too, so the test judges the whole recording, never one epoch."
)
_TOO_SHORT = "This selection is too short to say more than what you hear."


def of_view(view: str, recording: Recording, options: Options) -> list[str]:
    """For the views of the first two questions."""
    counted = or_none(lambda: breaths.sentence(recording, options)) or ""
    if view == "sway" and not swing.has_breathing(recording):
        return [swing.plain(recording, options), _ONLY_A_HINT, counted]
    if view == "sway":
        exact = or_none(lambda: swing.sentence(recording, options)) or counted
        return [swing.plain(recording, options), _SWAY, exact, _NO_NORM]
    if view == "prq":
        return [counted or _TOO_SHORT, breaths.ABOUT]
    if (exact := or_none(lambda: pattern_chance.sentence(recording, options))) is None:
        return [_TOO_SHORT]
    return [pattern_chance.plain(recording, options), REPEAT, NOT_LOCK, exact, counted]


def of_lock(recording: Recording, options: Options, *, shows_example: bool) -> list[str]:
    plain = synchronisation.plain(recording, options)
    if shows_example:
        plain += " That is the open recording; below is a simulated heart."
    return [plain, _LOCK, verdicts.on_synchronisation(recording, options), NOT_LOCK, _EPOCHS]
