"""What moving together does and does not show."""

from heartdrum.classroom.findings import together
from heartdrum.classroom.findings.screen import Hearts, Screen, said_of
from heartdrum.methods.options import Options

TITLE = "What it means"
_GROUNDS = (
    "Everyone followed the same pacer, and each breath sways its own pulse. That alone makes "
    "pulses rise and fall together: it also happens when people are recorded one at a time.",
    "Our test cannot look for a pull between hearts. None is needed to explain what we saw.",
)


def screen(hearts: Hearts, options: Options) -> Screen:
    found = together.verdicts(hearts, options.seed)
    if any(one.is_together and one.step.paced_per_min for one in found):
        sentence = "We moved together, yet no heart pulled on another. So what did it?"
    else:
        sentence = (
            "This time we could not show that we moved together. Hearts can, though none pulls on "
            "another. So what does it?"
        )
    return Screen(said_of(hearts, sentence), _GROUNDS)
