"""Seeded hearts of which no claim is true, each beside breathing that is not its own."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.signal import lfilter

from benchmarks.common import files
from rhythm import Heart, Recording, Stage, read, simulate
from rhythm.arrays import FloatArray

Values = Callable[[np.random.Generator, int], FloatArray]
_SHORTEST_MS = 450
_SETTLING_BEATS = 500


def _scaled(rng: np.random.Generator, values: FloatArray) -> FloatArray:
    mean_ms = rng.uniform(700, 1100)
    return mean_ms * (1 + rng.uniform(0.025, 0.07) * (values - values.mean()) / values.std())


def _white(rng: np.random.Generator, count: int) -> FloatArray:
    return _scaled(rng, rng.normal(size=count))


def _red(rng: np.random.Generator, count: int) -> FloatArray:
    noise = rng.normal(size=count + _SETTLING_BEATS)
    return _scaled(rng, lfilter([1], [1, -rng.uniform(0.7, 0.99)], noise)[_SETTLING_BEATS:])


@cache
def sleepers() -> list[FloatArray]:
    return [(night := read(path)).intervals_ms[night.valid] for path in files("nights/sleeper*")]


def _shuffled(rng: np.random.Generator, count: int) -> FloatArray:
    night = sleepers()[rng.integers(len(sleepers()))]
    first = rng.integers(len(night) - count)
    return rng.permutation(night[first : first + count])


FALSE_CASES: dict[str, Values] = {
    "White noise": _white,
    "Red noise": _red,
    "Shuffled sleep": _shuffled,
}


def false_case(kind: str, seconds: float, seed: int) -> Recording:
    rng = np.random.default_rng([list(FALSE_CASES).index(kind), seed])
    intervals_ms = FALSE_CASES[kind](rng, int(1000 * seconds / _SHORTEST_MS)).round()
    other = Heart(breathing_rate_per_min=rng.uniform(9, 18), breathing_drift=0.08)
    return Recording.from_intervals(
        intervals_ms[np.cumsum(intervals_ms) <= 1000 * seconds],
        signals=simulate([Stage(seconds + 5, other)], seed=seed).recording.signals,
    )
