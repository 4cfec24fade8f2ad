"""Does the pulse follow this very breath, or does it wave in its own time?"""

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.chance.comparison import SURROGATES, Comparison, one_sided
from rhythm.chance.surrogates import generator
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording
from rhythm.series import moving_mean
from rhythm.sway.places import PlacedBeats, placed_beats
from rhythm.sway.turns import TOO_FEW

# A piece is one or two breaths, whichever is nearer this. A pulse's own waves keep time that long.
_PIECE_S = 8.0
_MOST_PIECES = 16  # enough to tell; longer pieces also allow for a steadier wave
# Two people's breaths can match for longer than a piece, so chance gets several tries.
_TRIES = 25
_SAMPLES = 15  # in a breath; odd, so that the mean over one is centred
_LONGEST_BRIDGE = 1.0  # breaths; a longer hole between two beats is left out


def swing_test(recording: Recording, *, count: int = SURROGATES, seed: int = 0) -> Comparison:
    """Test whether the pulse follows the recorded, tapped or paced breath beyond chance.

    The recording is cut into at most 16 pieces of a breath or more. A surrogate moves the breath
    by a random part of a turn in each piece, so the pulse keeps its waves and loses only their
    timing. Unlike breathing from another time, that also tests a steady pacer. Each surrogate is
    the best of 25 such tries. The values are the height, in beats a minute, of the plain wave
    that the pulse shares with the breath. The test is ours, from no paper.

    >>> from rhythm import simulate_preset
    >>> test = swing_test(simulate_preset("uncoupled").recording)
    >>> test.beyond_chance, test.p
    (True, 0.005)
    """
    return against_moved_breaths(placed_beats(recording), count, seed)


def against_moved_breaths(beats: PlacedBeats, count: int, seed: int) -> Comparison:
    """Run `swing_test` on beats that are placed in their breaths already."""
    turns, pulse_bpm = _evenly_sampled(beats)
    piece = _pieces(len(turns), len(turns) / _SAMPLES, beats.breath_s, _MOST_PIECES)
    # The mean over just one breath holds none of the swing, and most of any slower wave.
    shared = (pulse_bpm - moving_mean(pulse_bpm, _SAMPLES)) * np.exp(2j * np.pi * turns)
    sums = np.bincount(piece, shared.real) + 1j * np.bincount(piece, shared.imag)
    moves = generator(count, seed).random((count, _TRIES, len(sums)))
    by_chance = np.abs(np.exp(2j * np.pi * moves) @ sums).max(axis=1)
    # Twice the mean is a wave's amplitude, and twice that its height.
    return one_sided(np.r_[abs(sums.sum()), by_chance] * 4 / len(piece))


def one_try(beats: PlacedBeats, seed: int) -> FloatArray:
    """For each beat, the part of a turn by which a picture of chance moves the breath.

    Its pieces stay short however many they are, so that its mean flattens as breaths are added.
    """
    piece = _pieces(len(beats.turns), beats.breaths, beats.breath_s, len(beats.turns))
    return np.asarray(generator(1, seed).random(int(piece[-1]) + 1)[piece])


def _evenly_sampled(beats: PlacedBeats) -> tuple[FloatArray, FloatArray]:
    """Turns and the pulse there. Among the beats themselves, a masked one would tilt its piece."""
    turns = np.arange(float(beats.turns[0]), float(beats.turns[-1]), 1 / _SAMPLES)
    holes = np.diff(beats.turns)[np.searchsorted(beats.turns[1:-1], turns, side="right")]
    turns = turns[holes <= _LONGEST_BRIDGE]
    if not len(turns):
        raise NotEnoughDataError(TOO_FEW)
    return turns, np.interp(turns, beats.turns, beats.pulse_bpm)


def _pieces(count: int, breaths: float, breath_s: float, most: int) -> IntArray:
    """The piece of each of `count` values, which fill so many breaths. All hold as many."""
    pieces = np.clip(round(breaths / np.clip(_PIECE_S / breath_s, 1, 2)), 1, most)
    return np.asarray(np.arange(count) * pieces // count)
