"""The grid that the stamps beside a wave's rows stand for.

Stamps may be exact, rounded, shared by a packet, or late. A row's *lateness* is the number of
steps by which its stamp follows its place on the grid.
"""

from dataclasses import replace
from heapq import nlargest
from itertools import pairwise

import numpy as np

from rhythm.arrays import FloatArray, IntArray, blocks
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.tables.arrange.grid import Grid
from rhythm.readers.tables.columns import SAMPLE_ROWS

_USUAL_PERCENTILE, _BURST_TIME = 80, 0.35
_SUSPECT = 1.6  # times the longest usual step; one lost row or packet makes 2
_MOST_SUSPECTS = 2000
_JUDGED = 200  # suspects or stretches, where there are many
_NEAR_ROWS = (16, 2000)  # to either side of a suspect
_LASTING_SHARE = 0.3  # of the time that seems lost
_SAME_STAMP = 0.1  # of a step; a program that stamps a packet row by row is this quick
_SHARED_SHARE = 0.3  # of the rows have the stamp of the row above
_AVERAGED_ROWS, _AVERAGED_STAMPS = 500, 3  # whichever is more
_TRUSTED_PERCENTILES = (2, 98)  # so that a wrong stamp does not count
_ROUNDING_STEPS, _DRIFT_STEPS = 0.75, 2.0  # lateness that is not worth resampling for
_DRIFT_OVER_SCATTER = 3
_UNDOING = -0.2  # correlation of neighbouring steps, which is -0.5 for rounded or late stamps


def grid_of(stamps: FloatArray) -> Grid | None:
    """Fit an even grid to the stamps beside a wave; None if the clock does not advance."""
    steps = np.diff(stamps[: SAMPLE_ROWS + 1])
    if not (rises := steps[steps > 0]).size:
        return None
    longest = _SUSPECT * _longest_usual(rises)
    # A wrong stamp steps back as far as it stepped ahead, so it is left out both ways.
    if (step := float(steps[np.abs(steps) <= longest].mean())) <= 0:
        return None
    gaps = np.concatenate(
        [start + np.flatnonzero(np.diff(block) > longest) for start, block in blocks(stamps, 1)]
    )
    for _ in range(2):  # late packets bias the first step, and so look like gaps at first
        gaps = _lasting(stamps, gaps, step)
        edges = [0, *(gaps + 1).tolist(), len(stamps)]
        if (step := _fitted_step(stamps, edges, step)) <= 0:
            return None
    width = max(_AVERAGED_ROWS, round(_AVERAGED_STAMPS * longest / step))
    lost = (stamps[gaps + 1] - stamps[gaps]) / step - 1
    if shared := np.mean(steps < _SAME_STAMP * step) > _SHARED_SHARE:
        lost[:] = [_shared_gap(stamps, edges[n : n + 3], step, width) for n in range(len(gaps))]
    lost = np.cumsum(np.r_[0, np.maximum(np.round(lost), 0)])
    check_limit(len(stamps) + lost[-1], MAX_SAMPLES, "samples, gaps included")
    grid = Grid(step, gaps, lost.astype(np.int64))
    jitter = np.delete(steps, gaps[gaps < len(steps)]) / step - 1
    if np.abs(np.cumsum(jitter)).max() < _ROUNDING_STEPS:
        return grid
    jitter -= jitter.mean()
    # Rounded and late stamps undo one step's error at the next; uneven sampling does not.
    uneven = not shared and jitter[1:] @ jitter[:-1] > _UNDOING * (jitter @ jitter)
    if uneven and all(np.diff(block).min() > 0 for _, block in blocks(stamps, 1)):
        origin = stamps[0]
        return replace(grid, uneven=lambda rows: (stamps[rows] - origin) / step)
    return _following_the_drift(grid, stamps, width)


def _longest_usual(rises: FloatArray) -> float:
    """Stamps that come in bursts spend most of their time in a few long steps."""
    often = np.sort(rises)[: max(1, len(rises) * 999 // 1000)]
    elapsed = np.cumsum(often)
    by_time = often[np.searchsorted(elapsed, _BURST_TIME * elapsed[-1])]
    return float(max(np.percentile(rises, _USUAL_PERCENTILE, method="lower"), by_time))


def _fresh(stamps: FloatArray, first: int, stop: int, step: float) -> tuple[IntArray, FloatArray]:
    """The rows that do not share the stamp above, with their lateness, gaps included."""
    own = stamps[first:stop]
    rows = np.flatnonzero(np.diff(own) > _SAME_STAMP * step) + 1
    rows = rows if len(rows) else np.arange(len(own))
    return first + rows, own[rows] / step - first - rows


def _lasting(stamps: FloatArray, suspects: IntArray, step: float) -> IntArray:
    """Of very many, either most are gaps, or only the longest can be."""
    if len(suspects) > _MOST_SUSPECTS:
        some = suspects[:: len(suspects) // _JUDGED].tolist()
        if sum(_lasts(stamps, row, step) for row in some) > len(some) / 2:
            return suspects
        by_length = np.argsort(stamps[suspects + 1] - stamps[suspects])
        suspects = np.sort(suspects[by_length[-_MOST_SUSPECTS:]])
    return suspects[[_lasts(stamps, row, step) for row in suspects.tolist()]]


def _lasts(stamps: FloatArray, row: int, step: float) -> bool:
    """A late packet is made up for by those after it. After lost rows the clock stays ahead."""
    missing = (stamps[row + 1] - stamps[row]) / step - 1
    reach = int(np.clip(3 * missing, *_NEAR_ROWS))
    _, before = _fresh(stamps, max(0, row + 1 - reach), row + 1, step)
    _, after = _fresh(stamps, row + 1, row + 1 + reach, step)
    return bool(np.percentile(after, 10) - np.percentile(before, 90) > _LASTING_SHARE * missing)


def _middle(stamps: FloatArray, first: int, stop: int, step: float) -> FloatArray:
    """The mean row and the mean stamp."""
    rows, late = _fresh(stamps, first, stop, step)
    late = np.clip(late, *np.percentile(late, _TRUSTED_PERCENTILES))
    return np.array([rows.mean(), (rows.mean() + late.mean()) * step])


def _fitted_step(stamps: FloatArray, edges: list[int], rough: float) -> float:
    """The slope of the stamps within the stretches between gaps, which rounding does not bias."""
    sums = np.zeros(2)
    for first, stop in nlargest(_JUDGED, pairwise(edges), key=lambda ends: ends[1] - ends[0]):
        if third := min((stop - first) // 3, SAMPLE_ROWS):
            start, end = (_middle(stamps, at, at + third, rough) for at in (first, stop - third))
            sums += (end - start) * (end - start)[0]
    return float(sums[1] / sums[0]) if sums[0] else rough


def _shared_gap(stamps: FloatArray, edges: list[int], step: float, reach: int) -> float:
    """The rows lost between two stretches. Shared stamps are right only on average."""
    first, at, stop = edges
    before = _middle(stamps, max(first, at - reach), at, step)
    rows, time = _middle(stamps, at, min(stop, at + reach), step) - before
    return float(time / step - rows)


def _following_the_drift(grid: Grid, stamps: FloatArray, width: int) -> Grid:
    """Single stamps are not to be trusted, but the median of `width` of them is."""
    found, origin = [], stamps[0]
    for start, block in blocks(stamps):
        late = (block - origin) / grid.step - grid.places(start + np.arange(len(block)))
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
