"""The grid that the stamps beside a wave's rows stand for.

Stamps may be exact, rounded, shared by a packet, or late. A row's *lateness* is the number of
steps by which its stamp follows its place on the grid.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from rhythm.arrays import FloatArray, IntArray, blocks
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.tables.arrange.grid import Grid
from rhythm.readers.tables.columns import SAMPLE_ROWS

_USUAL_PERCENTILE, _BURST_TIME = 80, 0.35
_SUSPECT = 1.6  # times the longest usual step; one lost row or packet makes 2
_MOST_SUSPECTS = 20_000
_NEAR_ROWS = (16, 2000)  # to either side of a suspect
_LASTING_SHARE = 0.3  # of the time that seems lost
_SHARED_SHARE = 0.3  # of the rows have the stamp of the row above
_AVERAGED_ROWS, _AVERAGED_STAMPS = 500, 3  # whichever is more
_TRUSTED_PERCENTILES = (2, 98)  # so that a wrong stamp does not count
_ROUNDING_STEPS, _DRIFT_STEPS = 0.75, 2.0  # lateness that is not worth resampling for
_DRIFT_OVER_SCATTER = 3
_UNDOING = -0.2  # correlation of neighbouring steps, which is -0.5 for rounded or late stamps


def grid_of(stamps: FloatArray) -> Grid | None:
    """None if the clock does not advance."""
    steps = np.diff(stamps[: SAMPLE_ROWS + 1])
    if not (rises := steps[steps > 0]).size:
        return None
    longest = _SUSPECT * _longest_usual(rises)
    # A wrong stamp steps back as far as it stepped ahead, so it is left out both ways.
    if (rough := float(steps[np.abs(steps) <= longest].mean())) <= 0:
        return None
    gaps = np.concatenate(
        [start + np.flatnonzero(np.diff(block) > longest) for start, block in blocks(stamps, 1)]
    )
    if len(gaps) <= _MOST_SUSPECTS:
        gaps = gaps[[_lasts(stamps, row, rough) for row in gaps.tolist()]]
    edges = [0, *(gaps + 1).tolist(), len(stamps)]
    if (step := _fitted_step(stamps, edges, rough)) <= 0:
        return None
    width = max(_AVERAGED_ROWS, round(_AVERAGED_STAMPS * longest / step))
    shared = np.mean(steps == 0) > _SHARED_SHARE
    grid = Grid(
        step, gaps, np.cumsum([0, *_lost_rows(stamps, edges, step, width if shared else 1)])
    )
    check_limit(len(stamps) + grid.lost[-1], MAX_SAMPLES, "samples or more, gaps included")
    jitter = np.delete(steps, gaps[gaps < len(steps)]) / step - 1
    if not len(gaps) and np.abs(np.cumsum(jitter)).max() < _ROUNDING_STEPS:
        return grid
    jitter -= jitter.mean()
    # Rounded and late stamps undo one step's error at the next; uneven sampling does not.
    uneven = jitter[1:] @ jitter[:-1] > _UNDOING * (jitter @ jitter)
    if uneven and all(np.diff(block).min() > 0 for _, block in blocks(stamps, 1)):
        return _following(grid, stamps)
    return _following_the_drift(grid, stamps, width)


def _longest_usual(rises: FloatArray) -> float:
    """Stamps that come in bursts spend most of their time in a few long steps."""
    often = np.sort(rises)[: max(1, len(rises) * 999 // 1000)]
    elapsed = np.cumsum(often)
    by_time = often[np.searchsorted(elapsed, _BURST_TIME * elapsed[-1])]
    return float(max(np.percentile(rises, _USUAL_PERCENTILE, method="lower"), by_time))


def _lateness(stamps: FloatArray, first: int, stop: int, step: float) -> FloatArray:
    """Gaps count as lateness here, and only differences mean anything."""
    own = stamps[first:stop]
    return np.asarray(own / step - np.arange(first, first + len(own)))


def _lasts(stamps: FloatArray, row: int, step: float) -> bool:
    """A late packet is made up for by those after it. After lost rows the clock stays ahead."""
    missing = np.diff(_lateness(stamps, row, row + 2, step))[0]
    reach = int(np.clip(3 * missing, *_NEAR_ROWS))
    before, after = (
        np.percentile(_lateness(stamps, max(0, first), first + reach, step), [10, 90])
        for first in (row + 1 - reach, row + 1)
    )
    return bool((after - before).min() > _LASTING_SHARE * missing)


def _middle(stamps: FloatArray, first: int, stop: int, step: float) -> FloatArray:
    """The mean row and the mean stamp. A stamp that rows share counts where it first appears."""
    own = stamps[first:stop]
    rows = np.flatnonzero(np.diff(own)) + 1 if np.ptp(own) else np.arange(len(own))
    late = own[rows] / step - rows
    low, high = np.percentile(late, _TRUSTED_PERCENTILES, method="nearest")
    rows = rows[(late >= low) & (late <= high)]
    return np.array([first + rows.mean(), own[rows].mean()])


def _fitted_step(stamps: FloatArray, edges: list[int], rough: float) -> float:
    """The slope of the stamps within the stretches between gaps, which rounding does not bias."""
    sums = np.zeros(2)
    for first, stop in pairwise(edges):
        if third := min((stop - first) // 3, SAMPLE_ROWS):
            start, end = (_middle(stamps, at, at + third, rough) for at in (first, stop - third))
            sums += (end - start) * (end - start)[0]
    return float(sums[1] / sums[0]) if sums[0] else rough


def _lost_rows(stamps: FloatArray, edges: list[int], step: float, reach: int) -> IntArray:
    """In each gap, judged by `reach` rows to either side."""
    lost = []
    for first, at, stop in zip(edges, edges[1:], edges[2:], strict=False):
        before = _middle(stamps, max(first, at - reach), at, step)
        rows, time = _middle(stamps, at, min(stop, at + reach), step) - before
        lost.append(time / step - rows)
    return np.clip(np.round(lost), 0, MAX_SAMPLES).astype(np.int64)


def _off_the_grid(grid: Grid, stamps: FloatArray) -> Iterator[tuple[int, FloatArray]]:
    """Block by block, the first row and each row's lateness."""
    origin = stamps[0]
    for start, block in blocks(stamps):
        yield start, (block - origin) / grid.step - grid.places(start + np.arange(len(block)))


def _following(grid: Grid, stamps: FloatArray) -> Grid:
    if all(np.abs(late).max() <= _ROUNDING_STEPS for _, late in _off_the_grid(grid, stamps)):
        return grid
    origin = stamps[0]
    return replace(grid, uneven=lambda rows: (stamps[rows] - origin) / grid.step)


def _following_the_drift(grid: Grid, stamps: FloatArray, width: int) -> Grid:
    """Single stamps are not to be trusted, but the median of `width` of them is."""
    found = []
    for start, late in _off_the_grid(grid, stamps):
        size = len(late) // (count := max(1, len(late) // width))
        pieces = late[: count * size].reshape(count, size)
        middles = start + (np.arange(count) + 0.5) * size
        found.append((middles, np.median(pieces, axis=1), pieces.std(axis=1)))
    middles, drift, scatter = map(np.concatenate, zip(*found, strict=True))
    steady = np.ptp(drift) <= max(_DRIFT_STEPS, _DRIFT_OVER_SCATTER * np.median(scatter))
    if steady or np.any(np.diff(middles + drift) <= 0):
        return grid
    drift -= drift[0]
    return replace(grid, uneven=lambda rows: grid.places(rows) + np.interp(rows, middles, drift))
