"""Does the pulse follow this very breath, or does it wave in its own time?"""

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.chance.comparison import SURROGATES, Comparison, one_sided
from rhythm.chance.surrogates import generator
from rhythm.recording import Recording
from rhythm.sway.places import PlacedBeats, placed_beats

# A piece is one or two breaths, whichever is nearer this. A pulse's own waves keep time that long.
_PIECE_S = 8.0
_MOST_PIECES = 16  # enough to tell; longer pieces also allow for a steadier wave
# Two people's breaths can match for longer than a piece, so chance gets several tries.
_TRIES = 8


def swing_test(recording: Recording, *, count: int = SURROGATES, seed: int = 0) -> Comparison:
    """Test whether the pulse follows the recorded, tapped or paced breath beyond chance.

    The recording is cut into at most 16 pieces of a breath or more. A surrogate moves the breath
    by a random part of a turn in each piece, so the pulse keeps its waves and loses only their
    timing. Unlike breathing from another time, that also tests a steady pacer. Each surrogate is
    the best of eight such tries. The values are the height, in beats a minute, of the plain wave
    that the pulse shares with the breath. The test is ours, from no paper.

    >>> from rhythm import simulate_preset
    >>> test = swing_test(simulate_preset("uncoupled").recording)
    >>> test.beyond_chance, test.p
    (True, 0.005)
    """
    return against_moved_breaths(placed_beats(recording), count, seed)


def against_moved_breaths(beats: PlacedBeats, count: int, seed: int) -> Comparison:
    piece = _pieces(beats, _MOST_PIECES)
    shared = beats.less_drift(beats.pulse_bpm) * np.exp(2j * np.pi * beats.turns)
    sums = np.bincount(piece, shared.real) + 1j * np.bincount(piece, shared.imag)
    moves = generator(count, seed).random((count, _TRIES, len(sums)))
    by_chance = np.abs(np.exp(2j * np.pi * moves) @ sums).max(axis=1)
    # Twice the mean is a wave's amplitude, and twice that its height.
    return one_sided(np.r_[abs(sums.sum()), by_chance] * 4 / len(piece))


def one_try(beats: PlacedBeats, seed: int) -> FloatArray:
    """For each beat, the part of a turn by which a picture of chance moves the breath.

    Its pieces stay short however many they are, so that its mean flattens as breaths are added.
    """
    piece = _pieces(beats, len(beats.turns))
    return np.asarray(generator(1, seed).random(int(piece[-1]) + 1)[piece])


def _pieces(beats: PlacedBeats, most: int) -> IntArray:
    """Each beat's piece. All hold as many beats."""
    breaths_in_piece = np.clip(_PIECE_S / beats.breath_s, 1, 2)
    pieces = np.clip(round(beats.breaths / breaths_in_piece), 1, most)
    return np.asarray(np.arange(len(beats.turns)) * pieces // len(beats.turns))
