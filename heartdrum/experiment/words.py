"""The findings in everyday words. Each sentence says no more than its outcome holds."""

from heartdrum.experiment.findings import Findings, Outcome, Paced, usual_range_bpm
from heartdrum.methods import pattern_chance, selection, swing
from heartdrum.methods.method import or_none
from heartdrum.methods.swing.words import figure, size
from heartdrum.text import counted, in_words, p_text
from rhythm.recording import Guess, Recording

NO_SCORE = "Swings differ between people and from day to day. This is no score and no health check."
VERDICTS = {
    Outcome.FOUND: "a swing of",
    Outcome.UNEVEN: "not measured",
    Outcome.FAINT: "pulse too faint",
    Outcome.OUT_OF_STEP: "no clear swing",
    Outcome.STEADY: "no clear swing",
    Outcome.SHORT: "too short",
    Outcome.SKIPPED: "skipped",
}
# Each completes "At 12 breaths a minute, ...".
_WHAT_HAPPENED = {
    Outcome.UNEVEN: "the beats came too unevenly to show a swing",
    Outcome.FAINT: "the sensor lost the pulse too often to show a swing",
    Outcome.OUT_OF_STEP: "the pulse moved, but not clearly in time with the circle",
    Outcome.STEADY: "the pulse moved too little to show a swing",
    Outcome.SHORT: "the step ended too soon to show a swing",
    Outcome.SKIPPED: "nothing was recorded",
}
# Each completes "Your pulse was mostly between 60 and 70 beats a minute, ...".
_INSTEAD = {
    Outcome.UNEVEN: "and too uneven to show a swing",
    Outcome.FAINT: "but the sensor lost it too often to show a swing",
    Outcome.OUT_OF_STEP: "but did not clearly follow the circle",
    Outcome.STEADY: "with no swing large enough to see",
    Outcome.SHORT: "but the breaths were too few to show a swing",
    Outcome.SKIPPED: "but no breathing step was recorded",
}
_AGAIN = "Next time, stay with the circle for a whole step, if that feels comfortable."
_TO_TRY = {
    Outcome.UNEVEN: "This is no diagnosis: a sensor that slips can look just the same. "
    "Try again, sitting very still.",
    Outcome.FAINT: "If you wear a strap, wet its pads and tighten it. Then try again.",
    Outcome.OUT_OF_STEP: "Perhaps the breath kept its own pace, which happens easily. "
    "Try again with your eyes shut, and breathe along with the tone.",
    Outcome.STEADY: "Sit for a few minutes, then try again with slightly deeper breaths.",
    Outcome.SHORT: _AGAIN,
    Outcome.SKIPPED: _AGAIN,
}
_FAINT_ON_CAMERA = "Warm your hand, lay it on a table, and cover the lens without pressing."
_BREATHS: dict[Guess, str] = {"faster": "the faster breath", "slower": "the slow breath"}
_FEWEST_BEATS = 10  # for a pulse and its range
_WHY_LARGER = (
    "Why does a slow breath give more? The heart has more time to answer it, and at about six a "
    "minute it falls in with a slow wave that the pulse has anyway."
)
_METHOD = (
    "Each thin line is the pulse during one breath. The thick line is their mean, and its height "
    "is the swing. A swing is told only if the pulse follows the circle better than it follows "
    "breaths that were moved at random. One swing is called larger only if the two differ by "
    "three times the error of their difference."
)


def headline(found: Findings) -> str:
    pulse = "This simulated pulse" if found.recording.origin.simulated else "Your pulse"
    match [(one.swing, f"{one.step.paced_per_min:g}") for one in found.paced if one.swing]:
        case [(first, faster), (second, slower)]:
            return (
                f"{pulse} rose and fell by {size(first)} at {faster} breaths, "
                f"and by {figure(second)} at {slower}."
            )
        case [(only, rate)]:
            return f"{pulse} rose and fell by {size(only)} at {rate} breaths a minute."
    if found.recording.valid.sum() < _FEWEST_BEATS:
        return "Too few beats came through to show a swing."
    return f"{pulse} was {_range(found.recording)} beats a minute, {_INSTEAD[found.outcome]}."


def advice(found: Findings) -> str:
    """What became of the steps that the headline does not cover, and the one thing to try."""
    if not (missed := [one for one in found.paced if not one.swing]):
        return ""
    said = [
        f"At {one.step.label}, {_WHAT_HAPPENED[one.outcome]}."
        for one in missed
        if one.outcome is not found.outcome
    ]
    cause = min((one.outcome for one in missed), key=lambda outcome: outcome.value)
    by_camera = cause is Outcome.FAINT and found.recording.origin.sensor == "camera"
    return " ".join([*said, _FAINT_ON_CAMERA if by_camera else _TO_TRY[cause]])


def answer(found: Findings) -> str:
    """Which swing was larger, as an answer to the guess if there was one."""
    guess, larger = found.recording.origin.guess, found.larger
    guessed = guess and f"You guessed {_BREATHS.get(guess, 'that they would be alike')}"
    if larger is None:
        return f"{guessed}. That is still open: it takes both swings to tell." if guess else ""
    if larger == "same":
        close = "swings are too close to call, as each varies from breath to breath."
        return f"{guessed}. The two {close}" if guess else f"The two {close}"
    fact = f"{_BREATHS[larger]} had the larger swing."
    if guess is None:
        return fact.capitalize()
    return f"You guessed it: {fact}" if guess == larger else f"{guessed}. A surprise, then: {fact}"


def at_rest(found: Findings) -> str:
    if (rest := found.rest) is None or rest.valid.sum() < _FEWEST_BEATS:
        return "The rest gave too few beats to say anything about it."
    said = f"At rest the pulse was about {rest.heart_rate_bpm:.0f}, {_range(rest)}."
    if found.outcome is Outcome.UNEVEN:
        return said
    if ratios := or_none(lambda: pattern_chance.named(rest, found.options)):
        beats = in_words(ratios[0].beats)
        return f"{said} A rhythm of {beats} beats repeated, too often to be chance."
    if waves := swing.estimated_rate(rest, found.options):
        return f"{said} It made about {waves:.0f} waves a minute, as breathing would."
    return said


def grounds(found: Findings) -> list[str]:
    """The paragraphs under "How do we know?"."""
    measured = filter(None, (_evidence(one, found) for one in found.paced))
    why = [_WHY_LARGER] if found.larger == "slower" else []
    return [*why, _METHOD, *measured, *selection.cautions(found.recording)]


def _evidence(one: Paced, found: Findings) -> str:
    if one.beats is None or one.swing is None:
        return ""
    return (
        f"At {one.step.label} the swing was {one.swing.beats_per_min:.1f} beats a minute, give or "
        f"take {swing.error_bpm(one.beats):.1f}, over {counted(one.swing.breaths, 'breath')} "
        f"({p_text(swing.test(one.beats, found.options).p)})."
    )


def _range(beats: Recording) -> str:
    slow, fast = usual_range_bpm(beats)
    return f"steady at {slow}" if slow == fast else f"mostly between {slow} and {fast}"
