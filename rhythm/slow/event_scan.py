"""The post-event scan: one signal cut up at the peaks of another."""

from dataclasses import dataclass, replace

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.chance.comparison import Comparison, one_sided
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.series import Series, band_phase
from rhythm.slow.band import other_times

_BAND_HZ = (0.06, 0.5)
_COLUMNS_APART = 5
_CLEARLY_SLOWER = 0.8


@dataclass(frozen=True, eq=False)
class EventScan:
    """A probe signal cut into columns, one for each peak of a trigger signal.

    Column i is the probe from `trigger_times_s[i]` on; NaN once the next trigger has come.
    """

    trigger_times_s: FloatArray
    lags_s: FloatArray
    values: FloatArray

    @property
    def levelness(self) -> float | None:
        """How level the stripes are: each column's mean correlation with the fifth one on.

        It is near 1 under locking, and near 0 or below where the stripes slant.
        """
        filled = np.isfinite(self.values).sum(axis=0)
        if not filled.any():
            return None
        shortest = max(1, int(np.median(filled[filled > 0]) * 0.8))
        top = self.values[:shortest]
        top = top - top.mean(axis=0)
        top = top / (np.linalg.norm(top, axis=0) + 1e-12)
        likeness = (top[:, _COLUMNS_APART:] * top[:, :-_COLUMNS_APART]).sum(axis=0)
        return float(np.nanmean(likeness)) if np.isfinite(likeness).any() else None


def post_event_scan(trigger: Series, probe: Series, *, delay_s: float = 0.0) -> EventScan:
    """Cut `probe` into columns, one after each peak of `trigger`.

    This is the paper's y(i, j). Both series share one grid, and the slower one should trigger.

    Departures: a peak must stand out by half the trigger's standard deviation, and the place
    after a column's end is empty, not 0.

    A column starts `delay_s` seconds after a peak of the trigger; its values are in the probe's
    unit. With four beats to a breath, the stripes are level:

    >>> from rhythm import channel_series, simulate_preset
    >>> recording = simulate_preset("4to1").recording
    >>> breath, rr = (channel_series(recording, name, 4) for name in ("Breathing", "RR"))
    >>> post_event_scan(breath, rr).levelness > 0.9
    True
    """
    return _scan(_peaks(trigger, probe), probe, delay_s)


def levelness_test(trigger: Series, probe: Series) -> Comparison | None:
    """Test the levelness against that with the probe from 19 other times; None if too short."""
    peaks = _peaks(trigger, probe)
    found = []
    for shift in other_times(len(probe.values)):
        known = np.roll(probe.known, shift)
        if shift:
            # No two columns are compared across the jump where the probe's ends meet.
            first = max(0, int(np.searchsorted(peaks, shift)) - _COLUMNS_APART // 2 - 1)
            known[peaks[first] : peaks[min(first + _COLUMNS_APART, len(peaks) - 1)]] = False
        moved = replace(probe, values=np.roll(probe.values, shift), known=known)
        found.append(_scan(peaks, moved, 0.0).levelness)
    return None if None in found else one_sided(np.array(found))


def _peaks(trigger: Series, probe: Series) -> IntArray:
    from scipy.signal import find_peaks

    if len(trigger.values) != len(probe.values) or trigger.rate_hz != probe.rate_hz:
        raise ParameterError("The trigger and the probe must share one time grid.")
    prominence = trigger.values.std() / 2 + 1e-9
    peaks, _ = find_peaks(trigger.values, prominence=prominence, wlen=round(60 * trigger.rate_hz))
    if len(peaks) < 3:
        raise NotEnoughDataError(
            f"The trigger has {len(peaks)} peaks, and a scan needs three. Select more."
        )
    return np.asarray(peaks)


def _scan(peaks: IntArray, probe: Series, delay_s: float) -> EventScan:
    lengths = np.diff(peaks)
    lag = np.arange(min(lengths.max(), int(2 * np.median(lengths))))[:, np.newaxis]
    places = peaks[:-1] + lag + round(delay_s * probe.rate_hz)
    inside = (lag < lengths) & (places >= 0) & (places < len(probe.values))
    places = np.clip(places, 0, len(probe.values) - 1)
    values = np.where(inside & probe.known[places], probe.values[places], np.nan)
    return EventScan(probe.times_s[peaks[:-1]], lag[:, 0] / probe.rate_hz, values)


def slower_first(one: Series, other: Series) -> tuple[Series, Series]:
    """Order two series as trigger and probe. Unless `other` is clearly slower, `one` triggers."""
    slower = _frequency_hz(other) < _CLEARLY_SLOWER * _frequency_hz(one)
    return (other, one) if slower else (one, other)


def _frequency_hz(series: Series) -> float:
    steps = np.diff(band_phase(series, *_BAND_HZ))
    return float(np.median(steps) * series.rate_hz / (2 * np.pi))
