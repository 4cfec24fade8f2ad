"""Our beats to a breath at rest, beside the four of the paper's sleepers."""

from dataclasses import replace
from statistics import median

from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.classroom.findings.screen import Hearts, Screen, is_simulated, said_of, too_few
from heartdrum.experiment.findings import beats_during, event_of
from heartdrum.experiment.protocol import REST
from heartdrum.methods import breaths
from heartdrum.methods.method import Figure, or_none
from heartdrum.methods.options import Options
from rhythm.breathing.slow_breaths import may_be_slow_wave
from rhythm.recording import Recording

TITLE = "Beats to a breath"
PAPER_BEATS, PAPER_RANGE = 4.0, (2.5, 6.0)
_READING = (
    "Orange: our hearts, awake and at rest. "
    "Grey: the study's sleepers, from the fewest beats to the most; the dashed line is their 4:1."
)
_GROUNDS = (
    "Nobody's breath was recorded at rest, so the breaths are estimated from the sway of each "
    "pulse, in one minute. Where that sway is faint, or may be a slower wave of the blood "
    "pressure, the number stays unknown. So slow breathers are missed more often, and the whole "
    "class's number may be higher.",
    "The paced steps do not count: there the pacer chose the breath.",
    f"Bettermann and colleagues (2000) found {PAPER_BEATS:g} beats to a breath, from "
    f"{PAPER_RANGE[0]:g} to {PAPER_RANGE[1]:g}, in 98 people over four hours of the night. We were "
    "awake and sat in a room together, so a difference is no surprise. No number is right or "
    "wrong, and a whole number does not show that the beats lock to the breath.",
)


def at_rest(heart: Recording, options: Options) -> float | None:
    """None where the pulse does not tell, by the rule of the single heart's result."""
    if (rest := beats_during(heart, event_of(heart, REST))) is None:
        return None
    found = or_none(lambda: breaths.result(replace(rest, signals={}), options))
    return None if found is None or found.too_weak or may_be_slow_wave(found) else found.mean_prq


def screen(hearts: Hearts, options: Options) -> Screen:
    from heartdrum.classroom.findings import charts

    known = sorted(filter(None, (at_rest(heart, options) for heart in hearts)))
    if len(known) < FEWEST_HEARTS:
        advice = (
            f"Sleepers in a study from 2000 had about {PAPER_BEATS:g} beats to a breath. "
            "To find yours, count your breaths for a minute and divide your pulse by that."
        )
        return replace(too_few(hearts, "showed their breaths at rest", advice), grounds=_GROUNDS)
    whose = "" if len(known) == len(hearts) else f" That is from {len(known)} of our {len(hearts)}"
    sentence = (
        f"At rest we typically fitted about {median(known):.1f} beats into a breath; "
        f"sleepers in a study from 2000 fitted {PAPER_BEATS:g}."
        + (whose and f"{whose} hearts: the others' breaths did not show.")
    )
    arguments = (tuple(known), PAPER_BEATS, PAPER_RANGE, is_simulated(hearts))
    figure = Figure("Beats to a breath", charts.beside_the_paper, arguments, _READING)
    return Screen(said_of(hearts, sentence), _GROUNDS, figure)
