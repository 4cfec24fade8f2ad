"""Whether numbers move from row to row as a heart's intervals do. A failure is only a doubt.

The limits were chosen on half of the people of `benchmarks.reading`, which tries the other half.
"""

from typing import NamedTuple

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.tables.beat_period import hints_at_beats

_FEWEST_FOR_TRENDS = 100  # a minute of a real heart can pass for noise or a drift
_EXCERPT = 1024
_OUTLIER_STEPS = 3  # times the 90th percentile
_LAGS, _UNLIKE_NOISE = 10, 23.2  # white noise exceeds this chi-squared 1% of the time
# Steps and ranges are shares of the median.
_USUAL_MS = 800  # a slower heart varies more, about as the square of its interval
_WIDEST = (0.33, 3.5)
_FIBRILLATION_STEP = 0.1  # from here on a heart may be as orderless as noise
_NOISE_RANGE_STEPS = 2.2  # with less, the steps are early beats and not noise
_MOST_HELD, _DEEP_BREATH_STEP, _BREATH_GLIDE = 0.5, 0.015, 0.3
_LINE_BINS, _PURE_SINE = 3, 0.995
# What no heart does, though a header or an ECG's sampling grid speaks for one.
_RESAMPLED_GLIDE, _RESAMPLED_HELD, _TYPED_LEVELS = 0.985, 0.75, 10


class _Limits(NamedTuple):
    interval_ms: tuple[float, float]
    least_step: float  # at `_USUAL_MS`
    most_step: float
    most_glide: float
    most_range_steps: float


# Heart monitors write whole milliseconds, so numbers with finer digits get less leeway.
_WHOLE_MS = _Limits((190, 1500), 0.004, 0.65, 0.75, 17)
_FINER = _Limits((450, 1300), 0.006, 0.1, 0.5, 12)


class Movement:
    """Measures of how a column of lengths, all above 0, changes from row to row.

    They are taken on one stretch from the middle, where a sensor has settled.
    """

    def __init__(self, lengths: FloatArray) -> None:
        excerpt = lengths[max(0, (len(lengths) - _EXCERPT) // 2) :][:_EXCERPT]
        self.values = excerpt / np.median(excerpt)
        steps = np.diff(self.values)
        limit = _OUTLIER_STEPS * np.percentile(np.abs(steps), 90)
        calm, far = np.clip(steps, -limit, limit), np.abs(steps) > limit
        self.step = float(np.abs(calm).mean())  # from one row to the next, outliers aside
        self.held = np.mean(steps == 0)  # the share of rows that repeat the one above
        self.glide = _autocorrelation(calm)[0]  # of each step with the next: 1 along a smooth curve
        # Single rows far from both neighbours, as early and missed beats are.
        self.has_spikes = np.any(far[1:] & far[:-1] & (steps[1:] * steps[:-1] < 0))


def how_it_is_resampled(moves: Movement) -> str | None:
    """Say why a column seems sampled at fixed times, completing "The column ..."; or None."""
    if moves.glide > _RESAMPLED_GLIDE:
        return "glides from row to row, as a signal sampled at fixed times does"
    if moves.held > _RESAMPLED_HELD and len(np.unique(moves.values)) > _TYPED_LEVELS:
        return "repeats each value for several rows, as a signal sampled at fixed times does"
    return None


def how_it_is_unlike_a_heart(moves: Movement, typical_ms: float, *, whole_ms: bool) -> str | None:
    """Say how a column moves unlike a heart's intervals, completing "The column ..."; or None."""
    limits, is_long = _WHOLE_MS if whole_ms else _FINER, len(moves.values) >= _FEWEST_FOR_TRENDS
    low, high = np.percentile(moves.values, [5, 95])
    range_steps = (high - low) / (moves.step or np.inf)
    if moves.held > _MOST_HELD:
        return "keeps one value for many rows, where a heart changes from beat to beat"
    # Only deep breaths make a heart glide, and they make its steps large.
    if moves.glide > (limits.most_glide if moves.step > _DEEP_BREATH_STEP else _BREATH_GLIDE):
        return "glides from row to row more smoothly than a heart does"
    if is_long and range_steps > limits.most_range_steps and not moves.has_spikes:
        return "drifts or jumps to new levels, where a heart keeps returning to its pace"
    if moves.step < limits.least_step * (typical_ms / _USUAL_MS) ** 2:
        return "varies less than most hearts do"
    if low < _WIDEST[0] or high > _WIDEST[1] or moves.step > limits.most_step:
        return "varies more than most hearts do"
    if _is_one_sine(moves.values):
        return "follows one perfect wave, which no heart does"
    even = not moves.has_spikes and range_steps >= _NOISE_RANGE_STEPS
    is_white = len(moves.values) * np.sum(_autocorrelation(moves.values) ** 2) < _UNLIKE_NOISE
    if is_long and even and is_white and moves.step <= _FIBRILLATION_STEP:
        return "varies in no order, as noise or shuffled beats do"
    if hints_at_beats(moves.values):
        return "repeats one shape, as a slowly sampled ECG or pulse wave does"
    if not limits.interval_ms[0] <= typical_ms <= limits.interval_ms[1]:
        return f"gives an unusual pulse, {60_000 / typical_ms:.0f} a minute"
    return None


def _autocorrelation(values: FloatArray) -> FloatArray:
    centred = values - values.mean()
    products = [centred[lag:] @ centred[:-lag] for lag in range(1, _LAGS + 1)]
    return np.asarray(np.array(products) / (centred @ centred or 1))


def _is_one_sine(values: FloatArray) -> bool:
    window = np.hanning(len(values))
    power = np.abs(np.fft.rfft((values - np.average(values, weights=window)) * window)) ** 2
    line = np.abs(np.arange(len(power)) - power.argmax()) <= _LINE_BINS
    return bool(power[line].sum() > _PURE_SINE * power.sum())
