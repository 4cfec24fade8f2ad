"""Even times for a wave's samples, on which lost rows are gaps."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import FloatArray, IntArray, blocks

_SPLINE_MARGIN_ROWS = 100


@dataclass(frozen=True, eq=False)
class Grid:
    """`step` is in the clock's unit. `gaps` are the rows after which some were lost, and `lost`
    counts all that were lost before each stretch between them.

    Where the samples were taken at uneven times, `uneven` gives the places of rows, in steps.
    """

    step: float
    gaps: IntArray
    lost: IntArray
    uneven: Callable[[IntArray], FloatArray] | None = None

    def places(self, rows: IntArray) -> IntArray:
        """In whole steps from the first row, as if the sampling were even."""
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
        for start, block in blocks(values):
            rows = start + np.arange(-_SPLINE_MARGIN_ROWS, len(block) + _SPLINE_MARGIN_ROWS)
            rows = rows[(rows >= 0) & (rows < len(values))]
            rows = rows[np.isfinite(values[rows])]
            cuts = np.unique(np.r_[0, np.searchsorted(rows, self.gaps, "right"), len(rows)])
            for own in (rows[first:stop] for first, stop in pairwise(cuts) if stop - first > 1):
                places = places_of(own)
                # The spline's first piece lacks a neighbour, so the block before keeps that one.
                done = places[min(np.searchsorted(own, start), len(own) - 1)]
                inside = np.arange(int(np.ceil(places[0])), int(places[-1]) + 1)
                inside = inside[(inside >= done) | np.isnan(even[inside])]
                even[inside] = PchipInterpolator(places, values[own])(inside)
        return even
