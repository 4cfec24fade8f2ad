"""One number set against its surrogates."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rhythm.arrays import FloatArray

LEVEL = 0.05
SURROGATES = 199
FEWEST_SURROGATES = round(1 / LEVEL) - 1  # with fewer, no p can reach the level
Progress = Callable[[float], object]


@dataclass(frozen=True, eq=False)
class Comparison:
    """An observed value, the values of its surrogates, and the p-value.

    `p` is (1 + surrogates at least as extreme) / (1 + surrogates).
    """

    observed: float
    surrogates: FloatArray
    p: float

    @property
    def expected(self) -> float:
        """The surrogates' mean: the value that chance would give."""
        return float(self.surrogates.mean())

    @property
    def effect_size(self) -> float | None:
        """Distance from the surrogates' mean in standard deviations; None if they never vary."""
        spread = float(self.surrogates.std())
        return (self.observed - self.expected) / spread if spread > 1e-9 else None

    @property
    def beaten(self) -> int:
        """How many surrogates stay below the original."""
        return int(np.sum(self.surrogates < self.observed))

    @property
    def beyond_chance(self) -> bool:
        """Whether `p` is 0.05 or less."""
        return self.p <= LEVEL


def p_value(observed: float, surrogates: FloatArray) -> float:
    """The share of all values, the observed one included, that reach the observed one."""
    return (1 + int(np.sum(surrogates >= observed - 1e-9))) / (1 + len(surrogates))


def one_sided(values: FloatArray) -> Comparison:
    """Test whether the original, which is first in `values`, is larger than its surrogates."""
    return Comparison(float(values[0]), values[1:], p_value(values[0], values[1:]))


def two_sided(values: FloatArray) -> Comparison:
    """Test whether the original, which is first in `values`, is unusually far from their mean."""
    distance = np.abs(values - values.mean())
    return Comparison(float(values[0]), values[1:], p_value(distance[0], distance[1:]))
