"""The degree of synchronisation gamma, and its epochs (synchrogram paper, appendix A)."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import BoolArray, FloatArray, IntArray, true_runs
from rhythm.coordination.synchrogram import Synchrogram
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.ratio import Ratio

WINDOW_S = 30.0
THRESHOLD = 0.2
SHORTEST_EPOCH_S = 10.0
RATIOS = tuple(
    sorted(
        (
            Ratio(n, m)
            for m in (1, 2, 3)
            for n in range(2 * m, 16 * m + 1)
            if math.gcd(n, m) == 1 and (m == 1 or n <= 10 * m)
        ),
        key=lambda ratio: ratio.value,
    )
)
_VALUES = np.array([ratio.value for ratio in RATIOS], np.float32)
_NEAR = 1.25
_COMMON_TURN = 6 * 2 * np.pi  # after six breaths every ratio has made whole turns
# Short blocks stay in the processor's cache, and need few ratios.
_BLOCK_BEATS, _BLOCK_VALUES = 4096, 8192
_FILLED = 0.8
_FEWEST_BEATS = 6
# Among 44 ratios one always fits a few seconds. To be named, it must lead unbroken for this long.
_NAMING_S, _NAMING_CYCLES = 30.0, 4


@dataclass(frozen=True)
class Epoch:
    """A stretch in which gamma_max stays above the threshold, with its leading ratio."""

    start_s: float
    end_s: float
    ratio: Ratio


@dataclass(frozen=True, eq=False)
class Synchronisation:
    """The degree of synchronisation gamma at each beat, and the epochs in which it is high.

    `gamma` has a row for each of `ratios` and a column for each beat; `best` is the row of
    `gamma_max`. Both are NaN at a beat whose window is less than 80% filled. `held` are the parts
    of epochs in which one ratio leads for at least 30 s and four of its cycles.
    """

    times_s: FloatArray
    ratios: tuple[Ratio, ...]
    gamma: NDArray[np.float32]
    gamma_max: NDArray[np.float32]
    best: IntArray
    epochs: tuple[Epoch, ...]
    analysed_s: float
    frequency_ratio: float
    seconds_by_ratio: dict[Ratio, float]
    held: tuple[Epoch, ...] = ()

    @property
    def total_s(self) -> float:
        """The length of all epochs together."""
        return sum(epoch.end_s - epoch.start_s for epoch in self.epochs)

    @property
    def mean_epoch_s(self) -> float | None:
        """The mean length of an epoch; None without one."""
        return self.total_s / len(self.epochs) if self.epochs else None

    @property
    def epochs_per_10_min(self) -> float:
        """The number of epochs for each 10 minutes of `analysed_s`."""
        return len(self.epochs) * 600 / self.analysed_s

    @property
    def seconds_per_10_min(self) -> float:
        """The seconds in epochs for each 10 minutes of `analysed_s`, from 0 to 600."""
        return self.total_s * 600 / self.analysed_s

    @property
    def leading_ratio(self) -> Ratio | None:
        """The ratio that is held for the most time; None if no ratio is ever held."""
        seconds: dict[Ratio, float] = {}
        for part in self.held:
            seconds[part.ratio] = seconds.get(part.ratio, 0) + part.end_s - part.start_s
        return max(seconds, key=seconds.__getitem__, default=None)


class Windows:
    """The moving windows of a synchrogram's beats, which its breath surrogates share."""

    def __init__(self, gram: Synchrogram, window_s: float) -> None:
        if not 5 <= window_s <= 600:
            raise ParameterError(f"The window must be from 5 to 600 s long, not {window_s!r}.")
        times_s = self.times_s = gram.times_s
        self.first = np.searchsorted(times_s, times_s - window_s / 2)
        self.stop = np.searchsorted(times_s, times_s + window_s / 2, side="right")
        self.run = gram.run
        self.touching = np.diff(gram.run, prepend=-1) == 0
        self.steps_s = np.diff(times_s, prepend=times_s[0]) * self.touching
        elapsed_s, self.links = np.cumsum(self.steps_s), np.cumsum(self.touching)
        filled_s = elapsed_s[self.stop - 1] - elapsed_s[self.first] + np.median(np.diff(times_s))
        # A handful of beats lines up by chance, so a part-filled window says nothing.
        self.full: BoolArray = (filled_s >= _FILLED * window_s) & (
            self.stop - self.first >= _FEWEST_BEATS
        )
        self.analysed_s = float(self.steps_s[self.full & np.roll(self.full, 1)].sum())
        if self.analysed_s < SHORTEST_EPOCH_S:
            raise NotEnoughDataError(
                f"Hardly any {window_s:g} s window is filled with beats. "
                "Select a longer or cleaner stretch, or shorten the window."
            )

    def beats_per_breath(self, phases: FloatArray) -> NDArray[np.float32]:
        """Beats per breath in each window, along the last axis; 0 where it is not full."""
        steps = np.diff(phases, prepend=phases[..., :1]) * self.touching
        turned = np.cumsum(steps, axis=-1) / (2 * np.pi)
        turns = turned.take(self.stop - 1, axis=-1) - turned.take(self.first, axis=-1)
        beats = (self.links[self.stop - 1] - self.links[self.first]) * self.full
        return np.asarray(beats / np.maximum(turns, 1e-6), np.float32)

    def gamma(self, phase: FloatArray, ratios: IntArray) -> NDArray[np.float32]:
        """Compute gamma at each beat, with a row for each of these indices into `RATIOS`."""
        angles = _within_a_turn(phase)[np.newaxis]
        blocks = [self._gamma(angles, _VALUES[ratios], beats) for beats in self._blocks()]
        return np.concatenate(blocks, axis=-1)[:, 0]

    def gamma_max(self, phases: FloatArray) -> NDArray[np.float32]:
        """For each row of phases, the largest gamma among the ratios that it is near."""
        local, angles = self.beats_per_breath(phases), _within_a_turn(phases)
        largest = np.zeros(phases.shape, np.float32)
        height = max(1, _BLOCK_VALUES // min(_BLOCK_BEATS, len(self.full)))
        for beats in self._blocks():
            for rows in (slice(row, row + height) for row in range(0, len(phases), height)):
                near = _near(local[rows, beats])
                if (tried := near.any(axis=(1, 2))).any():
                    gamma = self._gamma(angles[rows], _VALUES[tried], beats)
                    largest[rows, beats] = np.multiply(gamma, near[tried], out=gamma).max(axis=0)
        return largest

    def epoch_bounds(self, gamma_max: NDArray[np.float32]) -> tuple[IntArray, IntArray, IntArray]:
        """Row, first and last beat of each epoch."""
        above = np.atleast_2d(gamma_max) > THRESHOLD
        linked = np.zeros(above.shape, bool)
        linked[:, :-1] = above[:, 1:] & above[:, :-1] & self.touching[1:]
        rows, (firsts, lasts) = np.divmod(true_runs(linked.ravel()), above.shape[1])
        lasting = self.times_s[lasts] - self.times_s[firsts] > SHORTEST_EPOCH_S
        return rows[0, lasting], firsts[lasting], lasts[lasting]

    def _blocks(self) -> list[slice]:
        return [slice(at, at + _BLOCK_BEATS) for at in range(0, len(self.full), _BLOCK_BEATS)]

    def _gamma(
        self, angles: NDArray[np.float32], values: NDArray[np.float32], beats: slice
    ) -> NDArray[np.float32]:
        """By ratio, row and beat. Equation A2 comes down to n/m times the phase."""
        first, stop = self.first[beats], self.stop[beats]
        turned = values[:, np.newaxis, np.newaxis] * angles[:, first[0] : stop[-1]]
        # Whole numbers add up several times as fast, and their differences survive an overflow.
        one = np.float32(2**30 // int((stop - first).max()))  # so that a window fits 32 bits
        sums = np.zeros((2, *turned.shape[:2], turned.shape[2] + 1), np.int32)
        for part, wave in zip(sums, (np.cos, np.sin), strict=True):
            np.multiply(wave(turned), one, out=part[..., 1:], casting="unsafe")
        np.cumsum(sums, axis=-1, out=sums)
        totals = sums.take(stop - first[0], axis=-1)
        totals -= sums.take(first - first[0], axis=-1)
        squares = np.square(totals, dtype=np.float32)
        gamma = squares[0] + squares[1]
        gamma *= (1 / (float(one) * (stop - first)) ** 2).astype(np.float32)
        return np.asarray(gamma)


def _within_a_turn(phases: FloatArray) -> NDArray[np.float32]:
    return (phases - np.floor(phases / _COMMON_TURN) * _COMMON_TURN).astype(np.float32)


def _near(beats_per_breath: NDArray[np.float32]) -> BoolArray:
    """With one more axis in front: whether each of `RATIOS` is near."""
    values = _VALUES.reshape(-1, *[1] * beats_per_breath.ndim)
    return np.asarray((beats_per_breath > values / _NEAR) & (beats_per_breath < values * _NEAR))


def synchronisation(gram: Synchrogram, *, window_s: float = WINDOW_S) -> Synchronisation:
    """Measure the degree of synchronisation gamma at each beat, and find its epochs.

    It gives gamma for n:m from 2:1 to 16:1 with m up to 3, gamma_max, and the paper's four
    measures. The paper gives no window length; 30 s is our choice, and it decides the result.
    Departures: a ratio counts towards gamma_max only within 25% of the window's beats per breath,
    or a locking at 4:1 would also be reported as 8:1; and an epoch ends at an artefact or a gap.

    gamma runs from 0 to 1, and an epoch is gamma_max above 0.2 for more than 10 s. Times are in
    seconds, and `frequency_ratio` is in beats per breath.

    >>> from rhythm import simulate_preset, synchrogram
    >>> recording = simulate_preset("7to2").recording
    >>> found = synchronisation(synchrogram(recording))
    >>> str(found.leading_ratio), round(found.frequency_ratio, 1)
    ('7:2', 3.5)
    """
    windows = Windows(gram, window_s)
    near = _near(windows.beats_per_breath(gram.phase))
    tried = np.flatnonzero(near.any(axis=1)) if near.any() else np.array([len(RATIOS) - 1])
    ratios = tuple(RATIOS[index] for index in tried)
    gamma = windows.gamma(gram.phase, tried)
    counted = gamma * near[tried]
    best, gamma_max = counted.argmax(axis=0), counted.max(axis=0)
    gamma[:, ~windows.full] = gamma_max[~windows.full] = np.nan
    epochs, held, seconds = [], [], np.zeros(len(ratios))
    for _, first, last in zip(*windows.epoch_bounds(gamma_max), strict=True):
        inside = slice(first + 1, last + 1)
        shares = np.bincount(best[inside], windows.steps_s[inside], len(ratios))
        epochs.append(
            Epoch(float(gram.times_s[first]), float(gram.times_s[last]), ratios[shares.argmax()])
        )
        held += _held(gram.times_s[first : last + 1], best[first : last + 1], ratios)
        seconds += shares
    turns = np.diff(gram.phase)[windows.touching[1:]].sum() / (2 * np.pi)
    return Synchronisation(
        gram.times_s,
        ratios,
        gamma,
        gamma_max,
        best,
        tuple(epochs),
        windows.analysed_s,
        float(windows.touching.sum() / max(turns, 1.0)),
        {ratios[i]: float(seconds[i]) for i in np.argsort(-seconds) if seconds[i]},
        tuple(held),
    )


def _held(times_s: FloatArray, best: IntArray, ratios: tuple[Ratio, ...]) -> list[Epoch]:
    """Of one epoch's beats."""
    changes = 1 + np.flatnonzero(np.diff(best))
    return [
        Epoch(float(times_s[start]), float(times_s[stop]), ratios[best[start]])
        for start, stop in pairwise([0, *changes.tolist(), len(best) - 1])
        if times_s[stop] - times_s[start] >= _NAMING_S
        and stop - start >= _NAMING_CYCLES * ratios[best[start]].beats
    ]
