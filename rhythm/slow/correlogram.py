"""Serial correlation of the intervals, and the two periods in it (correlogram paper, 1954)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.breathing.ridge import BAND_HZ, Bars, largest_harmonic
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.recording import Mask, Recording
from rhythm.series import body_pace, moving_mean
from rhythm.slow.background import WAVE_WIDTH, Background, background_of_beats

Shape = Literal["uniform", "damped", "beating", "aperiodic"]

LONG_PERIODS_S = (8.0, 25.0)
_FEWEST_BEATS = 20
_LONGEST_LAG_S = 90.0
_SMALLEST_SHARE = 0.003
_SHORTEST_BREATH_BEATS = 2.2
_SLOW_BREATH_S = 6.0
_FLANK_RATIO = 1.6
_HARMONIC_SMEAR = 0.125  # how far from a whole multiple an unsteady wave's harmonic may lie
_RIPPLE = 0.15  # of a long wave's amplitude: 2% of its power, which the curve barely shows
_UNIFORM_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class Correlogram:
    """The intervals' correlation at each lag, and the breathing and long waves found in it.

    `r[k]` is the correlation at a lag of k beats, `smoothed` the same after a 3-beat moving
    average. A lag is None where no such wave rises above the smooth background by more than chance,
    so `long_is_clear` is true of every long wave.
    """

    r: FloatArray
    smoothed: FloatArray
    mean_rr_s: float
    breathing_lag: int | None
    long_lag: int | None
    long_is_clear: bool
    shape: Shape

    @property
    def hides_breathing(self) -> bool:
        """Whether a breathing wave was found that makes no hump between its two troughs."""
        if not self.breathing_lag:
            return False
        lags = self.breathing_lag * np.array([0.5, 1, 1.5])
        before, top, after = np.interp(lags, np.arange(len(self.r)), self.r)
        return bool(top <= (before + after) / 2)

    @property
    def breathing_period_s(self) -> float | None:
        """`breathing_lag` times the mean interval; None without a breathing wave."""
        return self.breathing_lag * self.mean_rr_s if self.breathing_lag else None

    @property
    def long_period_s(self) -> float | None:
        """`long_lag` times the mean interval; None without a long wave."""
        return self.long_lag * self.mean_rr_s if self.long_lag else None

    @property
    def period_ratio(self) -> float | None:
        """The long period over the breathing period; None unless both were found."""
        return self.long_lag / self.breathing_lag if self.long_lag and self.breathing_lag else None


def correlogram(recording: Recording, *, formula: int = 4) -> Correlogram:
    """Correlate the intervals with themselves at each lag, and find the waves' periods.

    It follows the paper's formula (4) or (3), to lag N/2 or at most 90 s.

    Departures:

    - Formula (4) is applied to deviations from the mean; on raw intervals it leaves -1 to 1.
    - No pair of beats spans a gap or a missed beat.
    - The paper reads periods by eye. The highest point of the curve is pulled towards a multiple
      of the breathing lag (15 for 16), so each period is the cosine that fits the curve best,
      rounded to a whole lag. Waves under 8 s are called breathing, those of 8-25 s long; both
      limits shrink for small animals. A wave must beat chance against a smooth background.
    - A breathing wave is no quicker than 40 a minute, and larger than a long wave's flank,
      harmonic or ripple would be. One of 6-8 s that swings by under 7% of the interval is long.
    - The shapes' rule is ours. Of the wave's first height, a *uniform* one keeps 60%; a *beating*
      one falls below half and regains a quarter; any other is *damped*.

    Lags are in beats, and a period is a lag times the mean RR, in seconds. The paper's first adult:

    >>> turns = 2 * np.pi * np.arange(80)
    >>> rr = 920 + 40 * np.sin(turns / 5) + 30 * np.sin(turns / 16)
    >>> found = correlogram(Recording.from_intervals(rr))
    >>> round(found.breathing_period_s, 2), round(found.long_period_s, 2)
    (4.6, 14.72)
    """
    if formula not in (3, 4):
        raise ParameterError(f"The paper's formulas are 3 and 4, not {formula!r}.")
    valid = recording.valid
    count = int(valid.sum())
    if count < _FEWEST_BEATS:
        raise NotEnoughDataError(
            f"A correlogram needs {_FEWEST_BEATS} beats, and there are {count}. Select more."
        )
    mean_ms = float(recording.intervals_ms[valid].mean())
    centred = np.where(valid, recording.intervals_ms - mean_ms, 0)
    if not centred.std() > 1e-6:
        raise NotEnoughDataError("The pulse is constant here, so there is nothing to correlate.")
    pace = body_pace(recording)
    reach = min(count - 1, max(_FEWEST_BEATS, int(_LONGEST_LAG_S * 1000 / pace / mean_ms)))
    lags = min(count // 2, reach) + 1
    breaks = recording.after_gap | np.isin(
        recording.mask, (Mask.MISSED, Mask.EXTRA, Mask.IMPLAUSIBLE)
    )
    pairs = _Pairs(valid.astype(float), np.cumsum(breaks))
    averaged = moving_mean(centred, 3) / np.maximum(moving_mean(valid, 3), 1e-9) * valid
    r, smoothed = (pairs.correlation(values, lags, formula) for values in (centred, averaged))

    beat = np.arange(len(valid))
    level = np.where(
        valid, centred - np.polyval(np.polyfit(beat[valid], centred[valid], 1), beat), 0
    )
    covariance = pairs.sums(level, level, reach + 1)
    shortest, longest = (seconds * 1000 / pace / mean_ms for seconds in LONG_PERIODS_S)
    beat_hz = 1000 / mean_ms
    noise = background_of_beats(recording)
    quickest = max(_SHORTEST_BREATH_BEATS, beat_hz / (BAND_HZ[1] * pace))
    short, slow = (
        _waves(covariance, noise, beat_hz, *limits)
        for limits in ((quickest, shortest), (shortest, min(longest, count / 2)))
    )
    short = [wave for wave in short if wave.beats >= quickest]  # a peak can move out of its band
    breathing, long = _breathing_and_long(short, slow, mean_ms, _SLOW_BREATH_S * beat_hz / pace)
    shape = _shape(r, period) if (period := breathing or long) else "aperiodic"
    return Correlogram(
        r, smoothed, mean_ms / 1000, round(breathing) or None, round(long) or None, long > 0, shape
    )


@dataclass(frozen=True, eq=False)
class _Pairs:
    present: FloatArray
    stretch: IntArray

    def sums(self, first: FloatArray, second: FloatArray, lags: int) -> FloatArray:
        """For each lag, the sum of first[i] * second[i + lag] within unbroken stretches."""
        size = len(first)
        return np.array(
            [
                np.sum(
                    first[: size - k] * second[k:],
                    where=self.stretch[: size - k] == self.stretch[k:],
                )
                for k in range(lags)
            ]
        )

    def correlation(self, x: FloatArray, lags: int, formula: int) -> FloatArray:
        one = self.present
        x = x - one * x.sum() / one.sum()
        count = np.maximum(self.sums(one, one, lags), 1)
        product = self.sums(x, x, lags) / count
        if formula == 4:
            return np.asarray(product / max(product[0], 1e-12))
        mean_1, mean_2 = self.sums(x, one, lags) / count, self.sums(one, x, lags) / count
        variance_1 = self.sums(x * x, one, lags) / count - mean_1**2
        variance_2 = self.sums(one, x * x, lags) / count - mean_2**2
        return np.asarray(
            (product - mean_1 * mean_2) / np.sqrt(np.maximum(variance_1 * variance_2, 1e-12))
        )


@dataclass(frozen=True)
class _Wave:
    beats: float
    amplitude_ms: float

    def explains(self, quicker: "_Wave") -> bool:
        """Whether `quicker` may be no more than this wave's flank, harmonic or ripple."""
        ratio = self.beats / quicker.beats
        if ratio < _FLANK_RATIO:
            return quicker.amplitude_ms <= self.amplitude_ms
        is_multiple = abs(ratio / round(ratio) - 1) < _HARMONIC_SMEAR
        share = largest_harmonic(np.asarray(ratio)) if is_multiple else 0
        return bool(quicker.amplitude_ms <= max(share, _RIPPLE) * self.amplitude_ms)


def _breathing_and_long(
    short: list[_Wave], slow: list[_Wave], mean_ms: float, slow_breath_beats: float
) -> tuple[float, float]:
    """The two periods in beats, or 0, from the waves under and over 8 s."""
    smallest_ms = Bars.slow_swing * mean_ms / 2
    too_small = [w for w in short if w.beats > slow_breath_beats and w.amplitude_ms < smallest_ms]
    slow = slow + too_small
    breaths = [wave for wave in short if not any(other.explains(wave) for other in slow)]
    return breaths[0].beats if breaths else 0.0, slow[0].beats if slow else 0.0


def _waves(
    covariance: FloatArray, noise: Background, beat_hz: float, shortest: float, longest: float
) -> list[_Wave]:
    """The cosines that beat chance, the best fit first."""
    lag = np.arange(len(covariance))
    frequency = np.linspace(0.002, 0.5, 2000)
    taper = np.cos(np.pi / 2 * lag / len(lag)) ** 2 * np.where(lag == 0, 0.5, 1)
    power = np.cos(2 * np.pi * np.outer(frequency, lag)) @ (covariance * taper)
    # Power per octave: in a real heart, slow drift would bury the long wave in its flank.
    lifted = power * np.sin(np.pi * frequency)
    inside = (frequency >= 1 / longest) & (frequency <= 1 / shortest)
    peaks, true_peaks = (
        np.flatnonzero((p > np.roll(p, 1)) & (p > np.roll(p, -1))) for p in (lifted, power)
    )
    searched_hz = (1 / shortest - 1 / longest) * beat_hz
    waves = []
    for peak in sorted(peaks[inside[peaks]], key=lambda peak: -lifted[peak]):
        apart = frequency - frequency[peak]
        hump = lifted[np.abs(apart) < WAVE_WIDTH * frequency[peak]]
        # A lesser crest of the same hump would beat chance on its neighbour's power.
        leads = lifted[peak] == hump.max() and hump.sum() > _SMALLEST_SHARE * lifted.sum()
        if leads and noise.has_peak(frequency[peak] * beat_hz, searched_hz):
            # Lifting moves a peak up a little, so the plain spectrum has the last word if it can.
            same = true_peaks[np.abs(apart[true_peaks]) < 0.12 * frequency[peak]]
            beats = 1 / frequency[same[power[same].argmax()] if len(same) else peak]
            waves.append(_Wave(float(beats), noise.amplitude(beat_hz / beats)))
    return waves


def _shape(r: FloatArray, period: float) -> Shape:
    width = round(period)
    wave = (r - moving_mean(r, width))[: 10 * width] * np.exp(
        2j * np.pi * np.arange(min(len(r), 10 * width)) / period
    )
    height = np.abs(moving_mean(wave, width))[width // 2 + 1 : len(wave) - width // 2]
    if len(height) == 0 or height.min() >= _UNIFORM_SHARE * height[0]:
        return "uniform"
    lowest = np.minimum.accumulate(height)
    regains = (lowest < height[0] / 2) & (height - lowest > max(height[0] / 4, 0.1))
    return "beating" if regains.any() else "damped"
