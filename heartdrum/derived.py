"""Recordings and scores that are made from others, remembered."""

from dataclasses import replace

import rhythm
from heartdrum.cache import cached
from rhythm.ratio import Ratio
from rhythm.recording import Recording
from sonify.options import ScoreOptions
from sonify.score import Score, compose

breaths = cached(rhythm.breaths)
find_night = cached(rhythm.find_night)
simulate = cached(rhythm.simulate)
simulate_preset = cached(rhythm.simulate_preset)


@cached
def stretch(recording: Recording, start_s: float, end_s: float) -> Recording:
    return recording.select(start_s, end_s)


@cached
def twin(recording: Recording, seed: int) -> Recording:
    """The shuffled twin, which has only beats: no recorded breath belongs to them."""
    shuffled = rhythm.surrogate(recording, seed=seed)
    return replace(
        shuffled,
        signals={},
        origin=replace(shuffled.origin, name=f"{shuffled.origin.name}, shuffled"),
    )


def twin_sound(options: ScoreOptions) -> ScoreOptions:
    """A twin's breath can only be estimated."""
    return (
        replace(options, breath_method="auto") if options.breath_method == "recorded" else options
    )


@cached
def score(recording: Recording, options: ScoreOptions, named: tuple[Ratio, ...]) -> Score:
    composed = compose(recording, options, from_s=recording.start_s, named=named)
    composed = replace(composed, _count_breaths=breaths)
    # Worked out now, so that the cache knows what the score weighs.
    _ = composed.notes, composed.drone, composed.values, composed.metre.bar_starts
    return composed
