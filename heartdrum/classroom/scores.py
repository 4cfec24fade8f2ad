"""A class's listening game against coins.

All hear the same clips and may copy each other, so thirty votes on a round are not thirty trials.
The verdict takes a round as one trial, which the majority wins or loses. A fair coin chose the real
side, so a class that hears nothing wins it half the time, however its votes came about.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.game import ROUNDS, guessing_p
from heartdrum.text import counted, p_text
from rhythm.chance.comparison import LEVEL

FEWEST_ROUNDS = ROUNDS // 2  # with fewer, a score out of ten would be mostly made up
# One player's rounds: right, wrong, or None for one that was missed.
Marks = Sequence[bool | None]


@dataclass(frozen=True)
class Scores:
    """`players[n]` scored n out of ten, and so would `coins[n]` that missed the same rounds.

    Both are empty if too few have a score. The majority `won` some of the `decided` rounds: those
    with enough votes and no tie. `scaled` players missed a round.
    """

    players: tuple[int, ...]
    coins: tuple[float, ...]
    scaled: int
    won: int
    decided: int

    @property
    def p(self) -> float:
        return guessing_p(self.won, self.decided)

    @property
    def beyond_chance(self) -> bool:
        return self.p <= LEVEL


def scores_of(sheets: Sequence[Marks]) -> Scores:
    votes = [(marks.count(True), marks.count(False)) for marks in zip(*sheets, strict=True)]
    won = [yes > no for yes, no in votes if yes != no and yes + no >= FEWEST_HEARTS]
    results = [(marks.count(True), len(marks) - marks.count(None)) for marks in sheets]
    results = [(right, played) for right, played in results if played >= FEWEST_ROUNDS]
    if len(results) < FEWEST_HEARTS:
        return Scores((), (), 0, sum(won), len(won))
    players, coins = [0] * (ROUNDS + 1), [0.0] * (ROUNDS + 1)
    for right, played in results:
        players[_out_of_ten(right, played)] += 1
    for played, many in Counter(played for _, played in results).items():
        for right in range(played + 1):
            coins[_out_of_ten(right, played)] += many * math.comb(played, right) / 2**played
    scaled = sum(played < ROUNDS for _, played in results)
    return Scores(tuple(players), tuple(coins), scaled, sum(won), len(won))


def _out_of_ten(right: int, played: int) -> int:
    """A half goes to the even number, which favours neither end."""
    return round(right * ROUNDS / played)


def verdict(scores: Scores) -> str:
    if not scores.decided:
        return (
            f"No round had {FEWEST_HEARTS} votes and a majority, so the class has no score. "
            "Play again with more phones."
        )
    finding = (
        "Together we can hear the difference."
        if scores.beyond_chance
        else "Guessing could do that."
    )
    return (
        f"Most of us were right in {scores.won} of {counted(scores.decided, 'round')}. "
        f"A coin does at least as well {scores.p:.1%} of the time ({p_text(scores.p)}). {finding}"
    )


def notes(scores: Scores) -> list[str]:
    """How to read the verdict and the picture."""
    said = ["We all heard the same clips and could copy each other, so a round counts only once."]
    if 0 < scores.decided < ROUNDS:
        said.append(f"A round with a tie, or with fewer than {FEWEST_HEARTS} votes, is left out.")
    if not scores.players:
        said.append(
            f"Scores are drawn only if {FEWEST_HEARTS} people have played {FEWEST_ROUNDS} rounds."
        )
    if scores.scaled:
        said.append(
            "Whoever missed rounds is scored on the others, scaled to ten, and so is their coin."
        )
    return said
