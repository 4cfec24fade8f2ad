"""Bar lines: each repeating pattern is barred by its own length."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from rhythm.arrays import BoolArray, IntArray
from rhythm.patterns.playing import Playing

FREE_BAR = 4


@dataclass(frozen=True, eq=False)
class Metre:
    """The bar that each beat lies in.

    For each beat: the class that is playing (0 for none), the bar's length, the beat's place in the
    bar, the bar's strokes as a binary number, and a label that changes with the stretch.
    """

    number: IntArray
    length: IntArray
    place: IntArray
    word: IntArray
    stretch: IntArray

    def take(self, beats: IntArray) -> "Metre":
        """The metre of only these beats."""
        return Metre(
            self.number[beats],
            self.length[beats],
            self.place[beats],
            self.word[beats],
            self.stretch[beats],
        )

    @cached_property
    def bar_starts(self) -> BoolArray:
        """Whether each beat opens a bar. The first beat of a new stretch always does."""
        return np.asarray(
            (self.place == 0) | (np.diff(self.stretch, prepend=self.stretch[0] - 1) != 0)
        )


def metre(found: Playing, strokes: BoolArray) -> Metre:
    """Group the beats into bars, each as long as the pattern that is playing.

    A bar starts on its longest run of strokes, so that one pattern always looks the same. Beats
    outside any pattern are grouped in fours.
    """
    lengths = np.where(found.periods == 2, 4, found.periods)
    offsets, words = np.zeros((2, len(lengths) + 1), np.int64)
    for length in np.unique(lengths).tolist():
        these = np.flatnonzero(lengths == length)
        cycle = np.arange(length) % found.periods[these, np.newaxis]
        codes = strokes[found.starts[these, np.newaxis] + cycle] @ (1 << np.arange(length)[::-1])
        turned = _rotations(length)[codes]
        offsets[these], words[these] = turned.argmax(axis=1), turned.max(axis=1)
    stretch, beat = found.stretch_by_beat, np.arange(found.beats)
    changes = np.diff(stretch, prepend=-2) != 0
    since = beat - np.maximum.accumulate(np.where(changes, beat, 0))
    length_by_beat = np.r_[lengths, FREE_BAR][stretch]
    place = (since - offsets[stretch]) % length_by_beat
    return Metre(found.number_by_beat, length_by_beat, place, words[stretch], np.cumsum(changes))


@cache
def _rotations(length: int) -> IntArray:
    words, turns = np.arange(2**length)[:, np.newaxis], np.arange(length)
    return np.asarray((words << turns | words >> (length - turns)) & (2**length - 1))
