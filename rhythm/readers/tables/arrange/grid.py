"""Even times for a wave's samples, on which lost rows are gaps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import FloatArray, IntArray, blocks


@dataclass(frozen=True, eq=False)
class Grid:
    """The even time grid on which a table's rows lie.

    `step` is in the clock's unit. `gaps` are the rows after which some were lost, and `lost` counts
    all that were lost before each stretch between them.

    Where the samples were taken at uneven times, `uneven` gives the places of rows, in steps.
    """

    step: float
    gaps: IntArray
    lost: IntArray
    uneven: Callable[[IntArray], FloatArray] | None = None

    def places(self, rows: IntArray) -> IntArray:
        """The places of rows, in whole steps from the first, as if the sampling were even."""
        return rows + self.lost[np.searchsorted(self.gaps, rows)]

    def spread(self, values: FloatArray) -> NDArray[np.float32]:
        """The samples at even times; NaN where there is none."""
        if self.uneven:
            return self._resampled(values, self.uneven)
        if not len(self.gaps):
            return values.astype(np.float32, copy=False)
        even = np.full(len(values) + self.lost[-1], np.nan, np.float32)
        for start, block in blocks(values):
            even[self.places(start + np.arange(len(block)))] = block
        return even

    def _resampled(
        self, values: FloatArray, places_of: Callable[[IntArray], FloatArray]
    ) -> NDArray[np.float32]:
        from scipy.interpolate import PchipInterpolator

        even = np.full(int(places_of(np.array([len(values) - 1]))[0]) + 1, np.nan, np.float32)
        for start, block in blocks(values, 1):
            rows = start + np.flatnonzero(np.isfinite(block))
            for own in np.split(rows, np.unique(np.searchsorted(rows, self.gaps, "right"))):
                if len(places := places_of(own)) > 1:
                    inside = np.arange(int(np.ceil(places[0])), int(places[-1]) + 1)
                    even[inside] = PchipInterpolator(places, block[own - start])(inside)
        return even
