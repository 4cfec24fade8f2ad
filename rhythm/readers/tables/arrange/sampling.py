"""From the stamps beside a wave's rows to an even grid, on which lost rows are gaps.

Stamps may be exact, rounded, shared by a packet, or late. All of this works in the clock's unit.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import FloatArray, IntArray, blocks
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.series import moving_mean

_JUDGED_ROWS = 200_000
_MOST_SUSPECTS = 20_000
_SMOOTHED_ROWS = 1000


@dataclass(frozen=True, eq=False)
class Grid:
    """`places` are the rows' positions in steps, where they are not simply 0, 1, 2 and so on.

    They are whole numbers unless the samples were taken at uneven times. `gaps` are the rows
    after which some were lost.
    """

    step: float
    places: FloatArray | None
    gaps: IntArray

    def spread(self, values: FloatArray) -> NDArray[np.float32]:
        if self.places is None:
            return values.astype(np.float32, copy=False)
        even = np.full(int(self.places[-1]) + 1, np.nan, np.float32)
        if all((places == np.floor(places)).all() for _, places in blocks(self.places)):
            for start, places in blocks(self.places):
                even[places.astype(np.int64)] = values[start : start + len(places)]
            return even
        from scipy.interpolate import PchipInterpolator

        for rows in np.split(np.arange(len(values)), self.gaps + 1):
            if len(rows := rows[np.isfinite(values[rows])]) > 1:
                places = self.places[rows]
                inside = np.arange(np.ceil(places[0]), int(places[-1]) + 1).astype(np.int64)
                even[inside] = PchipInterpolator(places, values[rows])(inside)
        return even


def grid_of(stamps: FloatArray) -> Grid | None:
    """None if the clock does not advance."""
    steps = np.diff(stamps[: _JUDGED_ROWS + 1])
    if not (rises := steps[steps > 0]).size:
        return None
    longest = 1.6 * _longest_usual(rises)
    suspects = np.concatenate(
        [start + np.flatnonzero(np.diff(block) > longest) for start, block in blocks(stamps, 1)]
    )
    if (step := _mean_step(stamps, suspects)) <= 0:
        return None
    gaps = _lasting(stamps, suspects, step)
    if (step := _fitted_step(stamps, gaps)) <= 0:
        return None
    jitter = np.delete(steps, gaps[gaps < len(steps)]) / step - 1
    if not len(gaps) and np.abs(np.cumsum(jitter)).max() < 0.75:
        return Grid(step, None, gaps)
    check_limit(np.ptp(stamps) / step, MAX_SAMPLES, "samples, gaps included")
    places = np.ones(len(stamps))
    places[0] = 0
    places[gaps + 1] = np.maximum(np.round(_gap_lengths(stamps, gaps, step, jitter)), 1)
    np.cumsum(places, out=places)
    return Grid(step, _uneven_places(stamps, step, places, jitter), gaps)


def _gap_lengths(stamps: FloatArray, gaps: IntArray, step: float, jitter: FloatArray) -> FloatArray:
    """In steps. Stamps that rows share are right only on average, so each side is averaged."""
    if np.mean(jitter < -0.9) < 0.3 or not len(gaps):
        return np.asarray((stamps[gaps + 1] - stamps[gaps]) / step)
    late = np.split((stamps - stamps[0]) / step - np.arange(len(stamps)), gaps + 1)
    return np.array(
        [
            1 + after[:_SMOOTHED_ROWS].mean() - before[-_SMOOTHED_ROWS:].mean()
            for before, after in pairwise(late)
        ]
    )


def _longest_usual(rises: FloatArray) -> float:
    """Stamps that come in bursts spend most of their time in a few long steps."""
    ordered = np.sort(rises)
    often = ordered[: len(ordered) - max(1, len(ordered) // 1000)] if len(ordered) > 1 else ordered
    elapsed = np.cumsum(often)
    by_time = often[np.searchsorted(elapsed, 0.35 * elapsed[-1])]
    return float(max(ordered[int(0.8 * (len(ordered) - 1))], by_time))


def _mean_step(stamps: FloatArray, skipped: IntArray) -> float:
    # A wrong stamp steps back as far as it stepped ahead, so it is left out both ways.
    longest = max(steps.max(initial=0) for steps in _steps(stamps, skipped))
    total, count = 0.0, 0
    for steps in _steps(stamps, skipped):
        usual = steps[steps >= -longest]
        total, count = total + float(usual.sum()), count + len(usual)
    return total / max(count, 1)


def _steps(stamps: FloatArray, skipped: IntArray) -> Iterator[FloatArray]:
    """Block by block, without the steps that follow the `skipped` rows."""
    for start, block in blocks(stamps, 1):
        first, stop = np.searchsorted(skipped, [start, start + len(block) - 1])
        yield np.delete(np.diff(block), skipped[first:stop] - start)


def _lasting(stamps: FloatArray, suspects: IntArray, step: float) -> IntArray:
    """A late packet is made up for by those after it. After lost rows the clock stays ahead."""
    if len(suspects) > _MOST_SUSPECTS:
        return suspects
    lasting = []
    for row in suspects.tolist():
        missing = (stamps[row + 1] - stamps[row]) / step - 1
        reach = int(min(max(16, 3 * missing), 2000))
        rows = np.arange(max(0, row + 1 - reach), min(len(stamps), row + 1 + reach))
        late = (stamps[rows] - stamps[row]) / step - (rows - row)
        before, after = late[rows <= row], late[rows > row]
        if np.percentile(after, 10) - np.percentile(before, 90) > 0.3 * missing:
            lasting.append(row)
    return np.array(lasting, np.intp)


def _fitted_step(stamps: FloatArray, gaps: IntArray) -> float:
    """The slope of the stamps within the stretches between gaps, which rounding does not bias."""
    edges = np.r_[0, gaps + 1, len(stamps)]
    spanned = rise = 0.0
    for first, stop in zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True):
        if (third := min((stop - first) // 3, _JUDGED_ROWS)) > 0:
            apart = stop - first - third
            rises = stamps[stop - third : stop] - stamps[first : first + third]
            # Trimmed, so that a wrong stamp does not count.
            low, high = np.percentile(rises, [2, 98])
            rise += apart * np.clip(rises, low, high).mean()
            spanned += apart * apart
    return rise / spanned if spanned else _mean_step(stamps, gaps)


def _uneven_places(
    stamps: FloatArray, step: float, places: FloatArray, jitter: FloatArray
) -> FloatArray:
    """Follow the stamps where the sampling itself was uneven, and the rows where only they are."""
    centred = jitter - jitter.mean()
    # Rounded and late stamps undo one step's error at the next; uneven sampling does not.
    if jitter.min() > -1 and centred[1:] @ centred[:-1] > -0.2 * (centred @ centred):
        if all(np.abs(late).max() <= 0.75 for late, _ in _lateness(stamps, step, places)):
            return places
        true_places = (stamps - stamps[0]) / step
        return true_places if _rises(true_places) else places
    low, high, total, squares = np.inf, -np.inf, 0.0, 0.0
    for late, drift in _lateness(stamps, step, places):
        low, high = min(low, float(drift.min())), max(high, float(drift.max()))
        total += float(np.sum(late - drift))
        squares += float(np.sum((late - drift) ** 2))
    scatter = np.sqrt(max(0.0, squares / len(places) - (total / len(places)) ** 2))
    if high - low <= max(2.0, 3 * scatter):
        return places
    drift = np.concatenate([drift for _, drift in _lateness(stamps, step, places)])
    followed: FloatArray = places + drift - drift[0]
    return followed if _rises(followed) else places


def _lateness(
    stamps: FloatArray, step: float, places: FloatArray
) -> Iterator[tuple[FloatArray, FloatArray]]:
    """Block by block, the steps by which each stamp follows its place, and their moving mean."""
    for start, block in blocks(stamps):
        first = max(0, start - _SMOOTHED_ROWS)
        near = slice(first, start + len(block) + _SMOOTHED_ROWS)
        late = (stamps[near] - stamps[0]) / step - places[near]
        own = slice(start - first, start - first + len(block))
        yield late[own], moving_mean(late, _SMOOTHED_ROWS)[own]


def _rises(places: FloatArray) -> bool:
    return bool((places[1:] > places[:-1]).all())
