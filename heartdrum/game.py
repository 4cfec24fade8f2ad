"""A blind test of the listener: which of two clips is the real heart?"""

import math
from dataclasses import dataclass

import numpy as np

import rhythm
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording

ROUNDS = 10
BEATS = 32
SIDES = ("A", "B")
_BEATS_BETWEEN_CLIPS = 8


@dataclass(frozen=True)
class Round:
    """A clip for each side, which differ in nothing but the order of their beats."""

    clips: tuple[Recording, Recording]
    real_side: int


def clip_starts(recording: Recording) -> list[int]:
    """The beats at which a clip can begin."""
    starts, stops = recording.runs
    firsts = [
        first
        for start, stop in zip(starts.tolist(), stops.tolist(), strict=True)
        for first in range(start, stop - BEATS + 1, _BEATS_BETWEEN_CLIPS)
    ]
    if not firsts or np.ptp(recording.intervals_ms[recording.valid]) == 0:
        raise NotEnoughDataError(
            f"The game needs {BEATS} unbroken beats that vary. Select a longer or cleaner stretch."
        )
    return firsts


def round_of(recording: Recording, seed: int, played: int) -> Round:
    """The round that follows `played` others. A fair coin chooses its real side."""
    firsts = clip_starts(recording)
    rng = np.random.default_rng([seed, played])
    real_side, first = int(rng.integers(2)), firsts[rng.integers(len(firsts))]
    real = Recording.from_intervals(recording.intervals_ms[first : first + BEATS])
    shuffled = Recording.from_intervals(rhythm.surrogate(real, seed=seed).intervals_ms)
    return Round((shuffled, real) if real_side else (real, shuffled), real_side)


def guessing_p(right: int, rounds: int) -> float:
    """How often a coin would do at least this well.

    >>> guessing_p(9, 10) * 1024
    11.0
    """
    return sum(math.comb(rounds, hits) for hits in range(right, rounds + 1)) / 2.0**rounds
