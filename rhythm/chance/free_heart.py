"""Hearts that a breath sways just as much as a given one, but that cannot lock to it.

The heart's rate is split into its linear answer to the breath and the rest. A surrogate keeps the
answer where it is, takes the rest from another time, and beats whenever the sum has added up to
one. Nothing in it knows where in the breath a beat falls, so nothing holds the beats in place.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray, true_runs
from rhythm.chance.surrogates import batch_sizes, generator
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.series import Series, band_pass, moving_mean

# These are in samples of the breathing phase: four to a second in people, more in small animals.
_LAGS = range(-4, 13, 2)  # the pulse may lead the chest by 1 s, or follow it by 3 s
_BAND_CYCLES = (0.01, 0.2)  # without the belt's drift, and without the heart's knock on it
_LONGEST_PIECE = 1200  # the answer changes with posture and sleep, so it is fitted afresh
_LONGEST_HOLE = 20  # across a longer one the beats cannot be counted
_TREND = 240  # pulse and breath can speed up together without locking, so slower changes stay

_BRAKE = 1e-3  # neighbouring lags are much alike, and must not cancel each other wildly
_NEIGHBOURS = 9  # intervals whose mean tells how many beats a hole hides


@dataclass(frozen=True, eq=False)
class FreeHearts:
    """A source of surrogate hearts that the breath sways, but that cannot lock to it.

    `kept` and `rest` are beats for each step of the time grid: the kept ones stay, and the rest
    moves within each piece. `counts` numbers the synchrogram's beats on the sum of both.
    """

    grid_s: FloatArray
    counts: FloatArray
    kept: FloatArray
    rest: FloatArray
    piece_edges: IntArray

    def beat_times(self, count: int, seed: int) -> Iterator[FloatArray]:
        """Yield `count` surrogates in batches of rows, with a time for each synchrogram beat."""
        rng, pieces = generator(count, seed), np.split(self.rest, self.piece_edges[1:-1])
        twice = [(np.tile(piece, 2), np.tile(piece[::-1], 2)) for piece in pieces]
        for size in batch_sizes(count, len(self.rest)):
            rows = np.empty((size, len(self.counts)))
            for row in rows:
                draws = rng.random((len(pieces), 2)).tolist()
                moved = [
                    ways[way >= 0.5][len(piece) - int(shift * len(piece)) :][: len(piece)]
                    for piece, ways, (shift, way) in zip(pieces, twice, draws, strict=True)
                ]
                fired = np.maximum.accumulate(np.cumsum(self.kept + np.concatenate(moved)))
                row[:] = np.interp(self.counts, np.r_[0, fired], self.grid_s)
            yield rows


def free_hearts(gram: Synchrogram, wave: Series) -> FreeHearts:
    """Split the pulse of `gram` into its answer to the breathing `wave`, and the rest."""
    grid_s, counts = wave.times_s, _beat_counts(gram)
    next_beat = np.searchsorted(gram.times_s, grid_s[1:]).clip(1, len(counts) - 1)
    countable = np.diff(gram.times_s)[next_beat - 1] * wave.rate_hz <= _LONGEST_HOLE
    countable &= (grid_s[:-1] >= gram.times_s[0]) & (grid_s[1:] <= gram.times_s[-1])
    edges = _piece_edges(countable)
    answer = _answer(gram, wave, edges)
    answered = np.interp(gram.times_s, grid_s, np.r_[0, np.cumsum(answer)])
    unanswered = np.interp(grid_s, gram.times_s, counts - answered)
    own = np.diff(unanswered)
    trend = moving_mean(own * countable, _TREND) / moving_mean(countable, _TREND).clip(1e-9)
    rest = (own - trend) * countable
    return FreeHearts(grid_s, counts - unanswered[0], answer + own - rest, rest, edges)


def _beat_counts(gram: Synchrogram) -> FloatArray:
    """Masked beats count too, or a surrogate would lose its place where the heart did not."""
    steps_s, linked = np.diff(gram.times_s), np.diff(gram.run) == 0
    usual_s = np.interp(
        gram.times_s[1:], gram.times_s[1:][linked], moving_mean(steps_s[linked], _NEIGHBOURS)
    )
    return np.r_[0, np.cumsum(np.where(linked, 1, np.rint(steps_s / usual_s).clip(1)))]


def _piece_edges(countable: BoolArray) -> IntArray:
    edges = [
        np.linspace(start, stop, 1 + -((start - stop) // _LONGEST_PIECE)).astype(np.intp)
        for start, stop in zip(*true_runs(countable), strict=True)
    ]
    return np.unique(np.concatenate([[0, len(countable)], *edges]))


def _answer(gram: Synchrogram, wave: Series, edges: IntArray) -> FloatArray:
    """The beats that the breath adds in each step. An interval's pulse is regressed on the wave's
    mean within that interval, which stays right however few beats there are to a breath."""
    chest = band_pass(wave, *(cycles * wave.rate_hz for cycles in _BAND_CYCLES))
    places, answer = (gram.times_s - wave.start_s) * wave.rate_hz, np.zeros(len(chest) - 1)
    for start, stop in pairwise(edges.tolist()):
        beats = slice(*np.searchsorted(places, [start, stop]))
        linked = np.diff(gram.run[beats]) == 0
        if linked.sum() <= len(_LAGS):
            continue
        steps = np.arange(start, stop + 1)
        lagged = np.array([chest.take(steps[1:] - lag, mode="clip") for lag in _LAGS])
        sums = np.cumsum(np.pad(lagged, ((0, 0), (1, 0))), axis=1)
        lengths = np.diff(places[beats])[linked]
        means = np.diff([np.interp(places[beats], steps, row) for row in sums])[:, linked] / lengths
        means -= means.mean(axis=1, keepdims=True)
        squares = means @ means.T
        brake = _BRAKE * np.trace(squares) / len(_LAGS) + np.finfo(float).tiny
        weights = np.linalg.solve(squares + brake * np.eye(len(_LAGS)), means @ (1 / lengths))
        answer[start:stop] = weights @ lagged
    return answer
