"""The listening game's rounds, and a class's scores against coins."""

from itertools import product

import numpy as np
import pytest
from scipy.stats import binom

from benchmarks import coins
from heartdrum.classroom.scores import notes, scores_of, verdict
from heartdrum.game import round_of
from rhythm.recording import Recording


def marks(text):
    return [{"+": True, "-": False, " ": None}[mark] for mark in text.ljust(10)]


def test_a_rounds_clips_differ_only_in_order_and_either_side_may_be_real():
    rising = Recording.from_intervals(np.linspace(700, 900, 100))
    rounds = [round_of(rising, seed, played) for seed in range(20) for played in range(10)]
    for one in rounds:
        real, shuffled = one.clips[one.real_side], one.clips[1 - one.real_side]
        assert list(real.intervals_ms) == sorted(shuffled.intervals_ms) != [*shuffled.intervals_ms]
        assert real.origin == shuffled.origin
    assert 80 <= sum(one.real_side for one in rounds) <= 120


def test_coins_follow_the_binomial():
    scores = scores_of([marks("+++++++---")] * 20)
    assert scores.players[7] == sum(scores.players) == 20
    assert scores.coins == pytest.approx(20 * binom.pmf(range(11), 10, 0.5))


@pytest.mark.parametrize("played", range(5, 11))
def test_missing_rounds_neither_helps_nor_harms(played):
    """A class that holds every possible sheet once is exactly its coins."""
    scores = scores_of([marks("".join(sheet)) for sheet in product("+-", repeat=played)])
    assert scores.players == pytest.approx(scores.coins)
    assert scores.players == scores.players[::-1]
    assert scores.players[10] == 1


def test_a_class_that_copies_one_student_is_worth_one_student():
    eight, nine = (scores_of([marks(sheet)] * 30) for sheet in ("++++++++--", "+++++++++-"))
    assert (eight.p, nine.p) == (56 / 1024, 11 / 1024)
    assert verdict(eight).endswith("5.5% of the time (p = 0.055). Guessing could do that.")
    assert verdict(nine).endswith("Together we can hear the difference.")


@pytest.mark.parametrize("habit", coins.DEAF)
def test_a_class_that_hears_nothing_is_seldom_told_that_it_does(habit):
    assert coins.announced(coins.DEAF[habit], 400, missed=0.1)[0] <= 0.05


def test_a_class_that_hears_is_told_so():
    assert coins.announced(coins.HEARING["Each is right 70% of the time"], 100)[0] >= 0.9


def test_four_players_give_nothing_away():
    scores = scores_of([marks("+" * 10)] * 4)
    assert (scores.players, scores.won, scores.decided) == ((), 0, 0)
    assert "no score" in verdict(scores)


@pytest.mark.parametrize(
    ("sheets", "note"),
    [
        (["+" * 10] * 3 + ["-" + "+" * 9] * 3, "a tie"),
        (["+" * 10] * 4 + ["++++", "    +++", "       +++"], "only if 5 people"),
        (["+" * 10] * 5 + ["+++++"], "missed rounds"),
    ],
)
def test_a_note_is_given_only_when_it_applies(sheets, note):
    assert [note in said for said in notes(scores_of([*map(marks, sheets)]))] == [False, True]
    assert note not in " ".join(notes(scores_of([marks("+" * 10)] * 5)))
