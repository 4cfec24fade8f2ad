"""The minutes in which breathing shows clearly in RR."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray, true_runs
from rhythm.series import Series

_MINUTE_S = 60
_LEAST_KNOWN = 0.7  # of a minute; the lines that bridge masked beats look like slow waves
# Enough clear time is half. Up to ten minutes, two minutes will do if they make `LEAST_SHARE`: a
# longer selection offers more in which a slow wave happens to look like breathing.
LEAST_SHARE, _AMPLE_SHARE = 0.3, 0.5
_TWO_MINUTES_S, _TEN_MINUTES_S = 110, 630  # give or take a few beats
_SURE_RUN_MINUTES = 5
_EXCERPTS, _EXCERPT_MINUTES = 12, 5


@dataclass(frozen=True, eq=False)
class Minutes:
    """The minutes of a recording in which breathing shows clearly.

    `clear` covers each minute of the recording's clock, from minute `first` on. `share` is the part
    of the time with usable beats that lies in clear minutes.
    """

    first: int
    clear: BoolArray
    share: float

    def hold(self, starts_s: FloatArray, ends_s: FloatArray) -> BoolArray:
        """Whether each breath lies wholly within clear minutes."""
        opens, closes = (_minute(times_s) - self.first for times_s in (starts_s, ends_s))
        unclear = np.r_[0, np.cumsum(~self.clear)]
        return np.asarray(unclear[closes + 1] == unclear[opens])


def clear_minutes(series: Series, margin: FloatArray) -> Minutes:
    """Find the clear minutes: those in which `margin`, given at each sample, averages above 0.

    A part of a minute, at either end, is judged with enough of its neighbour to make a whole one.
    Where clear minutes are few they may be chance, and only long runs of them stand.
    """
    minute = _minute(series.times_s)
    first = int(minute[0])
    size = min(len(minute), round(_MINUTE_S * series.rate_hz))
    opens = np.searchsorted(minute, np.arange(first, minute[-1] + 1)).clip(max=len(minute) - size)
    sums = np.cumsum(np.pad([margin * series.known, series.known], ((0, 0), (1, 0))), axis=1)
    total, known = sums[:, opens + size] - sums[:, opens]
    clear = (total > 0) & (known >= _LEAST_KNOWN * size)
    shares = np.bincount(minute - first, series.known) / max(1, series.known.sum())
    if shares @ clear < _enough_share(series.duration_s):
        for start, stop in zip(*true_runs(clear), strict=True):
            clear[start:stop] = stop - start >= _SURE_RUN_MINUTES
    return Minutes(first, clear, min(1.0, float(shares @ clear)))


def excerpts(series: Series) -> Series:
    """Evenly spread stretches of a long series, end to end: enough to tell its clear share."""
    size = round(_EXCERPT_MINUTES * _MINUTE_S * series.rate_hz)
    usable = np.flatnonzero(series.known[: len(series.known) - size + 1])
    if len(series.values) <= _EXCERPTS * size or not len(usable):
        return series
    opens = usable[np.linspace(0, len(usable) - 1, _EXCERPTS).astype(np.intp)]
    samples = opens[:, np.newaxis] + np.arange(size)
    values = series.values[samples]
    # Each starts where the last one ends, since a step would show in every band.
    values[1:] += np.cumsum(values[:-1, -1] - values[1:, 0])[:, np.newaxis]
    return Series(values.ravel(), series.rate_hz, 0.0, series.known[samples].ravel())


def _enough_share(duration_s: float) -> float:
    if duration_s > _TEN_MINUTES_S:
        return _AMPLE_SHARE
    return min(_AMPLE_SHARE, max(LEAST_SHARE, _TWO_MINUTES_S / duration_s))


def _minute(times_s: FloatArray) -> IntArray:
    return (times_s // _MINUTE_S).astype(np.intp)
