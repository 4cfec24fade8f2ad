"""How a column's values move from row to row, whatever their unit.

The limits leave room around what five-minute cuts of real hearts do; `benchmarks.reading`
measures both kinds of error.
"""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import FloatArray

FEWEST_TO_JUDGE = 40
_EXCERPT = 1024
_LAGS = 10
_JUMP_STEPS = 5
# Chi-squared with ten degrees of freedom, exceeded by chance 3% and 1% of the time.
_UNLIKE_A_WALK, _UNLIKE_NOISE = 20.0, 23.2
_HANN_INFLATION = 35 / 18  # of the variance of an autocorrelation


@dataclass(frozen=True)
class Movement:
    """Sizes are shares of the median, so they are the same in any unit."""

    step: float  # from one row to the next, outliers aside
    low: float  # the 5th percentile
    high: float  # the 95th
    held: float  # share of rows that repeat the one above
    glide: float  # correlation of each step with the next: 1 along a smooth curve
    is_walk: bool  # each step is independent of all before it, and nothing pulls back
    is_drift: bool  # a slow swell, far larger than the white noise on it
    is_stairs: bool  # noise on levels that change at a stroke
    is_plain: bool  # nothing but white noise and at most one perfect sine
    sine_rows: float  # the period of that sine if it outweighs the noise, else 0
    swell_rows: float  # the period of a wave, even an unsteady one, that is nearly all there is


def movement_of(values: FloatArray) -> Movement:
    """Judged on one stretch from the middle, where a sensor has settled. `values` are above 0."""
    start = max(0, (len(values) - _EXCERPT) // 2)
    values = values[start : start + _EXCERPT]
    low, median, high = np.percentile(values, [5, 50, 95])
    steps = np.diff(values)
    limit = 3 * np.percentile(np.abs(steps), 90)
    calm = np.clip(steps, -limit, limit)
    step = float(np.abs(calm).mean())
    memory = _autocorrelation(calm)
    # Missed and premature beats would drown all else in the spectrum, and are a heart's mark.
    spikes = (np.abs(steps[1:]) > limit) & (np.abs(steps[:-1]) > limit)
    has_spikes = bool(np.any(spikes & (steps[1:] * steps[:-1] < 0)))
    is_plain, sine_rows = (False, 0.0) if has_spikes else _plainness(values)
    # The steps of white noise correlate negatively with the next, and with no later one.
    later = len(values) * (memory[1:] @ memory[1:]) / 1.5
    only_noise = bool(not has_spikes and memory[0] < -0.15 and later < _UNLIKE_NOISE)
    return Movement(
        step=step / median,
        low=low / median,
        high=high / median,
        held=float(np.mean(steps == 0)),
        glide=float(memory[0]),
        is_walk=_is_walk(values, steps, memory),
        is_drift=only_noise and bool(high - low > 10 * step),
        is_stairs=not has_spikes and _is_stairs(values),
        is_plain=is_plain,
        sine_rows=sine_rows,
        swell_rows=_swell_rows(values),
    )


def _autocorrelation(values: FloatArray) -> FloatArray:
    centred = values - values.mean()
    products = [centred[lag:] @ centred[:-lag] for lag in range(1, _LAGS + 1)]
    return np.asarray(np.array(products) / (centred @ centred + 1e-300))


def _is_walk(values: FloatArray, steps: FloatArray, memory: FloatArray) -> bool:
    count = len(steps)
    # Dickey and Fuller's t: breathing and the baroreflex pull a heart back to its mean.
    pull = np.sqrt(count) * steps.std() / (2 * values.std() + 1e-300)
    # A heart's steps come in bursts, and so have heavier tails than a walk's.
    kurtosis = np.mean((steps - steps.mean()) ** 4) / (steps.var() ** 2 + 1e-300)
    even_steps = kurtosis < 3 + 3 * np.sqrt(24 / count)
    return bool(count * (memory @ memory) < _UNLIKE_A_WALK and pull < 3.4 and even_steps)


def _is_stairs(values: FloatArray) -> bool:
    sizes = np.abs(np.diff(values))
    jumps = sizes > _JUMP_STEPS * np.median(sizes)
    if not jumps.any():
        return False
    level = np.r_[0, np.cumsum(jumps)]
    rest = values - (np.bincount(level, values) / np.bincount(level))[level]
    # Between the jumps a heart would still wander or breathe; stairs are level.
    memory = _autocorrelation(rest)
    is_level = memory[0] < 0.6 and memory.min() > -0.15 and memory[0] - memory[1] < 0.2
    return bool(is_level and rest.var() < 0.2 * values.var())


def _spectrum(values: FloatArray) -> FloatArray:
    window = np.hanning(len(values))
    centred = values - np.average(values, weights=window)
    return np.asarray(np.abs(np.fft.rfft(centred * window)) ** 2)


def _swell_rows(values: FloatArray) -> float:
    power = _spectrum(values)
    cycles = int(power.argmax())
    near = power[round(0.65 * cycles) : round(1.5 * cycles) + 1].sum()
    return len(values) / cycles if cycles >= 4 and near > 0.95 * power.sum() else 0.0


def _plainness(values: FloatArray) -> tuple[bool, float]:
    """Whether the spectrum is flat but for its tallest line, and that line's period in rows."""
    count = len(values)
    power = _spectrum(values)
    peak = int(power.argmax())
    line = np.abs(np.arange(len(power)) - peak) <= 3
    floor = power[~line].mean()
    pure = power[~line].sum() < 5e-4 * power.sum()
    rest = np.fft.irfft(np.where(line, floor, power), count)
    memory = rest[1 : _LAGS + 1] / (rest[0] + 1e-300)
    flat = count * (memory @ memory) / _HANN_INFLATION < _UNLIKE_NOISE
    has_line = power[line].sum() > 0.5 * power.sum() and power[peak] > 15 * floor
    return bool(pure or flat), count / max(peak, 1) if has_line else 0.0
