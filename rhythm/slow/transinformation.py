"""Pointwise transinformation: what one signal's state tells of the other's, moment by moment."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.series import Series, fast_length

RADIUS = 0.2
BLOCK_POINTS = 12_000  # 20 minutes at 10 Hz
_MOST_DIMENSIONS = 9
_FALSE_NEIGHBOURS = 0.05
_FEWEST_POINTS = 200
_CROWDED = 0.3


@dataclass(frozen=True, eq=False)
class Transinformation:
    """The information that two signals share at each moment.

    `bits` is NaN where a point has no neighbour, or touches a gap. `delay` is in samples.
    """

    times_s: FloatArray
    bits: FloatArray
    delay: int
    dimension: int
    radius: float

    @property
    def mean_bits(self) -> float | None:
        """The mean over the moments that have a value; None if none has."""
        return float(np.nanmean(self.bits)) if np.isfinite(self.bits).any() else None


def transinformation(
    first: Series,
    second: Series,
    *,
    delay: int | None = None,
    dimension: int | None = None,
    radius: float = RADIUS,
) -> Transinformation:
    """Measure how much one series tells about another at each moment.

    For two series on one grid, I(i) = log2(P12 / (P1 P2)). It can be negative.

    Inferred, as the paper does not say: each P is the share of points within `radius` of point i
    in the maximum norm, with each signal scaled to a 1st-99th percentile range of 1; points closer
    in time than one embedding span are left out; both signals take the larger delay and dimension.
    Departure: beyond 12,000 points, neighbours are sought within blocks of at most that many.

    I is in bits, `delay` in samples, and times in seconds. The breath tells something of RR:

    >>> from rhythm import channel_series, simulate_preset
    >>> recording = simulate_preset("uncoupled").recording
    >>> breath, rr = (channel_series(recording, name, 2) for name in ("Breathing", "RR"))
    >>> transinformation(breath, rr, delay=2, dimension=3).mean_bits > 0.5
    True
    """
    if len(first.values) != len(second.values):
        raise ParameterError("The two signals must share one time grid.")
    if not 0 < radius <= 1 or min(delay or 1, dimension or 1) < 1:
        raise ParameterError(
            f"The radius ({radius}) must be from 0 to 1, and delay and dimension 1 or more."
        )
    if len(first.values) < _FEWEST_POINTS:
        raise NotEnoughDataError(
            f"{first.duration_s:.0f} s are too short for transinformation. Select a minute or more."
        )
    signals = [scaled(series.values) for series in (first, second)]
    lag = delay or max(embedding_delay(signal[:BLOCK_POINTS]) for signal in signals)
    size = dimension or max(embedding_dimension(signal[:BLOCK_POINTS], lag) for signal in signals)
    span = lag * (size - 1) + 1
    if len(first.values) < 4 * span:
        raise NotEnoughDataError(
            f"Delay {lag} and dimension {size} need {4 * span} samples. Select more, or lower them."
        )
    usable = np.asarray(sliding_window_view(first.known & second.known, span).all(axis=1))
    bits = np.full(len(usable), np.nan)
    for block in np.array_split(np.arange(len(usable)), -(-len(usable) // BLOCK_POINTS)):
        if usable[block].sum() > 2 * span:
            one, two = (signal[block[0] : block[-1] + span] for signal in signals)
            bits[block] = _Neighbours(one, two, usable[block], lag, size, radius).bits()
    times_s = first.times_s[: len(bits)] + (span - 1) / 2 / first.rate_hz
    return Transinformation(times_s, bits, lag, size, radius)


def embedding_delay(values: FloatArray) -> int:
    """The first minimum of the autocorrelation's derivative, in samples."""
    spectrum = np.fft.rfft(values - values.mean(), length := fast_length(2 * len(values)))
    slope = np.diff(np.fft.irfft(np.abs(spectrum) ** 2, length)[: len(values) // 20 + 4])
    # Measurement noise puts a step between lags 0 and 1, which is no feature of the rhythm.
    turning = np.flatnonzero(slope[2:] > slope[1:-1])
    return int(turning[0]) + 2 if len(turning) else len(slope)


def embedding_dimension(values: FloatArray, delay: int) -> int:
    """Choose the embedding dimension by false nearest neighbours (Kennel et al. 1992).

    It is the first with under 5% of them, or else the one with the fewest.
    """
    from scipy.spatial import KDTree

    shares = []
    for size in range(1, _MOST_DIMENSIONS + 1):
        if len(values) < 4 * (delay * size + 1):
            break
        points = _embedded(values, delay, size + 1)
        asked = np.arange(0, len(points), max(1, len(points) // 500))
        distances, found = KDTree(points[:, :-1]).query(
            points[asked, :-1], min(2 * delay + 2, len(points))
        )
        nearest = np.argmax(np.abs(found - asked[:, np.newaxis]) > delay, axis=1)
        distance, neighbour = (a[np.arange(len(asked)), nearest] for a in (distances, found))
        apart = np.abs(points[asked, -1] - points[neighbour, -1])
        shares.append(
            np.mean((apart > 10 * distance + 1e-9) | (np.hypot(apart, distance) > 2 * values.std()))
        )
        if shares[-1] < _FALSE_NEIGHBOURS:
            break
    return int(np.argmin(shares)) + 1 if shares else 1


def scaled(values: FloatArray) -> FloatArray:
    """Scale values so that their 1st percentile is 0 and their 99th is 1."""
    low, high = np.percentile(values, [1, 99])
    if high - low < 1e-6:
        raise NotEnoughDataError(
            "One of the signals is constant here, so it carries no information."
        )
    return np.asarray((values - low) / (high - low))


def _embedded(values: FloatArray, delay: int, dimension: int) -> FloatArray:
    return sliding_window_view(values, delay * (dimension - 1) + 1)[:, ::delay]


@dataclass(frozen=True, eq=False)
class _Neighbours:
    """Counts, for each point: neighbours in the first signal, in the second, in both, and all."""

    one: FloatArray
    two: FloatArray
    usable: BoolArray
    delay: int
    dimension: int
    radius: float

    def bits(self) -> FloatArray:
        size, span = len(self.usable), self.delay * (self.dimension - 1) + 1
        probe = self._by_distance_in_time(range(span + 1, size, 97)).sum(axis=1)
        # A tree saves work only where it can rule most points out.
        if self.dimension * (probe[0] + probe[1]) > _CROWDED * probe[3]:
            counts = self._by_distance_in_time(range(span + 1, size))
        else:
            counts = self._by_tree() - self._by_distance_in_time(range(1, min(span + 1, size)))
        first, second, both, others = counts.astype(float)
        found = self.usable & (both > 0)
        return np.where(
            found,
            np.log2(np.where(found, both * others / np.maximum(first * second, 1), 1)),
            np.nan,
        )

    def _by_tree(self) -> IntArray:
        from scipy.spatial import KDTree

        one, two = (
            _embedded(signal, self.delay, self.dimension)[self.usable]
            for signal in (self.one, self.two)
        )
        counts = np.full((4, len(self.usable)), len(one) - 1)
        for row, points in enumerate((one, two, np.hstack([one, two]))):
            tree = KDTree(points, leafsize=64)
            counts[row, self.usable] = (
                tree.query_ball_point(points, self.radius, p=np.inf, return_length=True) - 1
            )
        return counts

    def _by_distance_in_time(self, distances: range) -> IntArray:
        counts = np.zeros((4, len(self.usable)), np.int16)
        signals = np.array([self.one, self.two])
        for apart in distances:
            size = len(self.usable) - apart
            close = np.abs(signals[:, apart:] - signals[:, :-apart]) <= self.radius
            near = np.tile(self.usable[apart:] & self.usable[:-apart], (4, 1))
            for offset in range(0, self.delay * self.dimension, self.delay):
                near[:2] &= close[:, offset : offset + size]
            near[2] = near[0] & near[1]
            counts[:, apart:] += near
            counts[:, :size] += near
        return counts
