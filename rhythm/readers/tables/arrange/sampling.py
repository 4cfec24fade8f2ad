"""The grid that the stamps beside a wave's rows stand for.

Stamps may be exact, rounded, shared by a packet, or late. A row's *lateness* is the number of
steps by which its stamp follows its place on the grid.
"""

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
_AVERAGED_ROWS = 500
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
    if (step := _fitted_step(stamps, gaps) or rough) <= 0:
        return None
    jitter = np.delete(steps, gaps[gaps < len(steps)]) / step - 1
    reach = 2 * _AVERAGED_ROWS if np.mean(steps == 0) > _SHARED_SHARE else 1
    lost = np.r_[0, np.cumsum(_lost_rows(stamps, gaps, step, reach))]
    check_limit(len(stamps) + lost[-1], MAX_SAMPLES, "samples, gaps included")
    grid = Grid(step, gaps, lost.astype(np.int64))
    if not len(gaps) and np.abs(np.cumsum(jitter)).max() < _ROUNDING_STEPS:
        return grid
    jitter -= jitter.mean()
    # Rounded and late stamps undo one step's error at the next; uneven sampling does not.
    if steps.min() > 0 and jitter[1:] @ jitter[:-1] > _UNDOING * (jitter @ jitter):
        return _following_each_stamp(grid, stamps)
    return _following_the_drift(grid, stamps)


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


def _fitted_step(stamps: FloatArray, gaps: IntArray) -> float:
    """The slope of the stamps within the stretches between gaps, which rounding does not bias."""
    spanned = rise = 0.0
    for first, stop in pairwise([0, *(gaps + 1).tolist(), len(stamps)]):
        if third := min((stop - first) // 3, SAMPLE_ROWS):
            apart = stop - first - third
            rises = stamps[stop - third : stop] - stamps[first : first + third]
            # Trimmed, so that a wrong stamp does not count.
            rise += apart * np.clip(rises, *np.percentile(rises, [2, 98])).mean()
            spanned += apart * apart
    return rise / spanned if spanned else 0.0


def _lost_rows(stamps: FloatArray, gaps: IntArray, step: float, reach: int) -> FloatArray:
    """Stamps that rows share are right only on average, over `reach` rows to either side."""
    if reach == 1:
        return np.maximum(np.round((stamps[gaps + 1] - stamps[gaps]) / step) - 1, 0)
    edges = [0, *(gaps + 1).tolist(), len(stamps)]
    lost = [
        _lateness(stamps, at, min(stop, at + reach), step).mean()
        - _lateness(stamps, max(first, at - reach), at, step).mean()
        for first, at, stop in zip(edges, edges[1:], edges[2:], strict=False)
    ]
    return np.maximum(np.round(lost), 0)


def _following_each_stamp(grid: Grid, stamps: FloatArray) -> Grid:
    origin, worst = stamps[0], 0.0
    for start, block in blocks(stamps, 1):
        if np.any(np.diff(block) <= 0):
            return _following_the_drift(grid, stamps)
        late = (block - origin) / grid.step - grid.places(start + np.arange(len(block)))
        worst = max(worst, np.abs(late).max())
    if worst <= _ROUNDING_STEPS:
        return grid
    return replace(grid, uneven=lambda rows: (stamps[rows] - origin) / grid.step)


def _following_the_drift(grid: Grid, stamps: FloatArray) -> Grid:
    """Single stamps are not to be trusted, but their mean is."""
    origin, found = stamps[0], []
    for start, block in blocks(stamps):
        rows = start + np.arange(len(block))
        late = (block - origin) / grid.step - grid.places(rows)
        for own in np.array_split(rows - start, max(1, len(rows) // _AVERAGED_ROWS)):
            found.append((start + own.mean(), late[own].mean(), late[own].var()))
    middles, drift, variances = np.transpose(found)
    scatter = np.sqrt(variances.mean())
    steady = np.ptp(drift) <= max(_DRIFT_STEPS, _DRIFT_OVER_SCATTER * scatter)
    if steady or np.any(np.diff(middles + drift) <= 0):
        return grid
    drift -= drift[0]
    return replace(grid, uneven=lambda rows: grid.places(rows) + np.interp(rows, middles, drift))
