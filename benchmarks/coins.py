"""How often a simulated class is told that it hears the real heart, if it does and if not."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.stats import binom

from benchmarks.common import print_table
from heartdrum.classroom.scores import scores_of
from heartdrum.game import ROUNDS
from rhythm.arrays import BoolArray
from rhythm.chance.comparison import LEVEL

STUDENTS, GAMES = 30, 4000
# From each round's real side, to whether each student chose B: a row a student.
Habit = Callable[[np.random.Generator, BoolArray], BoolArray]


def on_their_own(rng: np.random.Generator, real: BoolArray, right: float = 0.5) -> BoolArray:
    return np.asarray(real == (rng.random((STUDENTS, ROUNDS)) < right))


def copying(rng: np.random.Generator, real: BoolArray, group: int) -> BoolArray:
    return on_their_own(rng, real)[np.arange(STUDENTS) // group]


def misled_alike(rng: np.random.Generator, real: BoolArray) -> BoolArray:
    """One clip of each pair happens to sound more alive, to most."""
    return rng.random((STUDENTS, ROUNDS)) < rng.choice([0.25, 0.75], ROUNDS)


def following_the_best(rng: np.random.Generator, real: BoolArray) -> BoolArray:
    """Half of them copy whoever has most right so far."""
    chosen = on_their_own(rng, real)
    for played in range(1, ROUNDS):
        best = np.argmax((chosen[:, :played] == real[:played]).sum(axis=1))
        chosen[::2, played] = chosen[best, played]
    return chosen


DEAF: dict[str, Habit] = {
    "Each guesses alone": on_their_own,
    "Tables of five copy one": partial(copying, group=5),
    "Two halves each copy one": partial(copying, group=STUDENTS // 2),
    "All copy one": partial(copying, group=STUDENTS),
    "One clip sounds more alive to most": misled_alike,
    "Half copy the best so far": following_the_best,
}
HEARING: dict[str, Habit] = {
    f"Each is right {right:.0%} of the time": partial(on_their_own, right=right)
    for right in (0.6, 0.7)
}


def announced(habit: Habit, games: int, missed: float = 0.0) -> tuple[float, float]:
    """By our verdict, and by one that takes every vote for a trial of its own."""
    rng, ours, pooled = np.random.default_rng(1), 0, []
    for _ in range(games):
        real = rng.random(ROUNDS) < 0.5
        right, voted = habit(rng, real) == real, rng.random((STUDENTS, ROUNDS)) >= missed
        ours += scores_of(np.where(voted, right, np.array(None)).tolist()).beyond_chance
        pooled.append((right[voted].sum(), voted.sum()))
    hits, votes = np.array(pooled).T
    return ours / games, float(np.mean(binom.sf(hits - 1, votes, 0.5) <= LEVEL))


def main() -> None:
    rows = []
    for name, habit in (DEAF | HEARING).items():
        (ours, pooled), (with_gaps, _) = announced(habit, GAMES), announced(habit, GAMES, 0.3)
        rows.append((name, f"{ours:.1%}", f"{with_gaps:.1%}", f"{pooled:.1%}"))
    print_table(("Class of 30", "Announced", "With 30% missed", "If every vote counted"), rows)


if __name__ == "__main__":
    main()
