"""Our average breaths as necklaces. They share the pacer's breath, and so can play together."""

from collections import Counter
from functools import partial
from typing import Any

from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.classroom.findings.measures import labelled
from heartdrum.classroom.findings.screen import WHO_COUNTS, Hearts, Screen, said_of, too_few
from heartdrum.experiment.protocol import FASTER, SLOWER, Step
from heartdrum.methods import swing
from heartdrum.methods.method import or_none, rounded
from heartdrum.methods.options import Options
from heartdrum.text import in_words
from rhythm.sway.average import average_breath

TITLE = "Our necklaces"
_GROUNDS = (
    "Each necklace is one heart's average breath: all its breaths at that pace, laid over one "
    "another. A bead is a beat, and it is filled where the pulse speeds up. Only a heart that the "
    "breath swayed beyond chance has one.",
    "An average is a summary. Nobody took just that breath, and it does not show that a rhythm "
    "repeats or that the beats lock. We start every necklace with the breath in, and round it to "
    "whole beats.",
    f"The order is random. {WHO_COUNTS}",
)


def screen(hearts: Hearts, options: Options) -> Screen:
    loops = {step.label: _loops(hearts, step, options) for step in (FASTER, SLOWER)}
    if not (shown := {pace: own for pace, own in loops.items() if len(own) >= FEWEST_HEARTS}):
        advice = "Try again, keeping closely to the pacer."
        return too_few(hearts, "were swayed by the paced breath beyond chance", advice)
    pace, first = next(iter(shown.items()))
    beats = Counter(len(loop["places"]) for loop in first).most_common(1)[0][0]
    sentence = (
        f"At {pace}, {len(first)} hearts have a necklace, most often of {in_words(beats)} beats. "
        "They share one breath, so they can play together."
    )
    return Screen(said_of(hearts, sentence), _GROUNDS, necklaces=shown)


def _loops(hearts: Hearts, step: Step, options: Options) -> list[dict[str, Any]]:
    parts = (part for part in labelled(hearts).parts if part.labels.condition == step.label)
    averages = [
        average_breath(swing.result(beats))
        for beats in (part.session.selected for part in parts)
        if or_none(partial(swing.is_found, beats, options))
    ]
    return [{"places": rounded(a.places, 4), "strokes": a.strokes.tolist()} for a in averages]
