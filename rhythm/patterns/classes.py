"""Derler classes: binary words merged under rotation and under swapping 0 and 1."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate

import numpy as np

from rhythm.arrays import IntArray, frozen
from rhythm.errors import ParameterError
from rhythm.ratio import Ratio

MIN_PULSES = 3
PAPER_PULSES = 8
MAX_PULSES = 12

# (beats, breaths, cycles in the word): the paper's list, then what only longer words can show.
_LOCKINGS = (
    *((n, 1, 1) for n in range(3, 9)),
    *((2, 1, 2), (2, 1, 3), (2, 1, 4), (3, 1, 2), (4, 1, 2)),
    *((5, 2, 1), (7, 2, 1), (7, 3, 1), (8, 3, 1)),
    *((5, 1, 2), (9, 2, 1), (11, 2, 1), (10, 3, 1), (11, 3, 1)),
)
_TIMELINES = {
    "tresillo": "x..x..x.",
    "cinquillo": "x.xx.xx.",
    "habanera": "x..xx.x.",
    "ruchenitza": "x.x.x..",
    "khafif-e-ramal": "x.x..",
    "cumbia": "x.xx",
    "aksak": "x.x.x.x..",
    "standard bell": "x.x.xx.x.x.x",
}
TIMELINES = {name: row.replace("x", "1").replace(".", "0") for name, row in _TIMELINES.items()}


@dataclass(frozen=True)
class PatternClass:
    """One necklace: the words of 0s and 1s that are equal under rotation and swapping.

    `word` is its smallest member; `members` are all of them, in order.
    """

    number: int
    word: str
    members: tuple[str, ...]

    @property
    def pulses(self) -> int:
        """The length of its words, in beats."""
        return len(self.word)

    @property
    def mu(self) -> int:
        """Number of words in the class."""
        return len(self.members)

    @cached_property
    def f_max(self) -> float:
        """The frequency f of a series that plays nothing else."""
        return 2.0**self.pulses / self.mu

    @cached_property
    def f_chance(self) -> float:
        """The exact f for independent continuous intervals (the paper's simulated fG)."""
        orderings = sum(_orderings(word) for word in self.members)
        return self.f_max * orderings / math.factorial(self.pulses + 1)

    @cached_property
    def ratio(self) -> Ratio | None:
        """The n:m locking that would play this class, if any."""
        return _ratio_by_number().get(self.number)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Known timelines that fall in this class."""
        return tuple(name for name, word in TIMELINES.items() if word in self.members)


def pattern_classes(max_pulses: int = PAPER_PULSES) -> tuple[PatternClass, ...]:
    """List the classes of 3 to `max_pulses` pulses, numbered as in the paper's Table 1.

    A pulse is one beat's symbol; `f_max` and `f_chance` are relative to coin flips. Departures:
    `f_chance` is exact where the paper simulated it, and differs by up to 0.13; beyond 8 pulses the
    numbering goes on by the same rule, which adds 9:2, 11:2, 10:3 and 11:3.

    >>> len(pattern_classes()), len(pattern_classes(12))
    (42, 398)
    """
    if max_pulses not in range(MIN_PULSES, MAX_PULSES + 1):
        raise ParameterError(
            f"Patterns have {MIN_PULSES} to {MAX_PULSES} pulses, not {max_pulses!r}."
        )
    return _classes_up_to(int(max_pulses))


def class_of(word: str) -> PatternClass | None:
    """Find the class of a word of 0s and 1s; None for all-0 and all-1, which have none.

    A word has 3 to 12 symbols, one a beat. Up to 8 the numbers are those of the rhythm paper's
    Table 1; see `pattern_classes` for the departures.

    >>> class_of("1001100").number
    22
    """
    if set(word) - {"0", "1"}:
        raise ParameterError(f"A pattern is written in 0 and 1, not as {word!r}.")
    classes = pattern_classes(len(word))
    number = int(class_table(len(word))[int(word, 2)])
    return classes[number - 1] if number else None


@cache
def class_table(pulses: int) -> IntArray:
    """Class number of every word, indexed by the word read in binary; 0 where there is none."""
    words = np.arange(2**pulses)
    full = 2**pulses - 1
    turned = np.array([(words << k | words >> (pulses - k)) & full for k in range(pulses)])
    smallest = np.minimum(turned, turned ^ full).min(axis=0)
    rank = np.unique(smallest, return_inverse=True)[1]
    before = 0 if pulses == MIN_PULSES else int(class_table(pulses - 1).max())
    return frozen(np.where(rank > 0, rank + before, 0), np.int16)


def locking_word(ratio: Ratio, repeats: int = 1) -> str:
    """The symbols of a sine sampled `ratio.beats` times in `ratio.breaths` cycles."""
    steps = np.arange(ratio.beats * repeats + 1)
    wave = np.sin(2 * np.pi * steps / ratio.value + 0.1)  # the offset avoids ties
    return "".join("1" if step < 0 else "0" for step in np.diff(wave))


@cache
def _classes_up_to(pulses: int) -> tuple[PatternClass, ...]:
    members: dict[int, list[str]] = {}
    for code, number in enumerate(class_table(pulses).tolist()):
        members.setdefault(number, []).append(format(code, f"0{pulses}b"))
    shorter = () if pulses == MIN_PULSES else _classes_up_to(pulses - 1)
    return shorter + tuple(PatternClass(n, w[0], tuple(w)) for n, w in members.items() if n)


@cache
def _ratio_by_number() -> dict[int, Ratio]:
    words = {locking_word(Ratio(n, m), cycles): Ratio(n, m) for n, m, cycles in _LOCKINGS}
    return {int(class_table(len(word))[int(word, 2)]): ratio for word, ratio in words.items()}


def _orderings(word: str) -> int:
    """How many orderings of len(word) + 1 different values have these downs (1) and ups (0)."""
    by_last_rank = [1]
    for symbol in word:
        if symbol == "0":
            by_last_rank = [0, *accumulate(by_last_rank)]
        else:
            by_last_rank = [0, *accumulate(reversed(by_last_rank))][::-1]
    return sum(by_last_rank)
