"""The steepest rises of a pulse wave. Seconds and hertz are a person's; see `Search.speed`."""

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.beats.marks import FEWEST_MARKS, Marks
from rhythm.beats.waves import (
    around,
    band,
    between_samples,
    crests,
    nearby,
    sampled,
    unit_rows,
    usual_height,
)

_LONGEST_BEAT_S = 2.2
_APART_S = 0.18
_TO_THE_TOP_S = 0.08
# Steepness, as shares of the usual beat's.
_A_RISE, _A_WEAK_BEAT, _A_BEAT = 0.08, 0.2, 0.45
_WEAKER = 0.96
_PLAINLY_WEAKER, _FAR_WEAKER = 0.89, 0.7
_STRONG_SECOND_WAVE = 0.6
_LATEST_SECOND_WAVE_S = 0.5
_COMPARED_BEATS = np.linspace(-0.4, 0.6, 32)
_ALIKE = 0.82
_NEIGHBOURS = 8
_TIMES_THE_USUAL = 5.0
_PLAIN_SKEW = 0.25


def upstrokes(pulse: FloatArray, rate: float, inverted: bool | None) -> Marks | None:
    """Detect the beats in a pulse wave at their steepest rise; None if there are too few."""
    smooth = band(pulse, rate, 0.5, 8)
    slope = np.gradient(smooth)
    # An upright pulse rises faster than it falls, and its crests are narrower than its troughs.
    skew = _skew(slope, rate) + _skew(smooth, rate)
    if inverted is None:
        inverted = skew < -_PLAIN_SKEW
    if inverted:
        smooth, slope = -smooth, -slope
    span = round(_LONGEST_BEAT_S * rate)
    rises = crests(slope, _APART_S * rate)
    steepness = slope[rises] / np.maximum(usual_height(slope, span, 2)[rises // span], 1e-9)
    rises, steepness = rises[steepness > _A_RISE], steepness[steepness > _A_RISE]
    counted = steepness > _A_BEAT
    if counted.sum() < FEWEST_MARKS:
        return None
    second = _second_waves(smooth, slope, rate, rises, counted)
    counted &= ~second
    if counted.sum() < FEWEST_MARKS:
        return None
    counted |= _weak_beats(rises, np.where(second, 0, steepness), counted)
    places = between_samples(slope, rises[counted])
    usual = _alike(slope, places)
    twinned = np.r_[(second & (steepness > _STRONG_SECOND_WAVE))[1:], False][counted]
    return Marks(places, usual, usual, inverted, abs(skew) > _PLAIN_SKEW, twinned)


def _skew(wave: FloatArray, rate: float) -> float:
    """The median over pieces of two beats or more, so that a burst of noise has one vote."""
    length = min(len(wave), round(2 * _LONGEST_BEAT_S * rate))
    pieces = unit_rows(wave[: len(wave) // length * length].reshape(-1, length))
    return float(np.median(np.sum(pieces * pieces * pieces, axis=1)) * np.sqrt(length))


def _second_waves(
    smooth: FloatArray, slope: FloatArray, rate: float, rises: IntArray, counted: BoolArray
) -> BoolArray:
    """Rises weaker than those on either side, where nearly every beat has one as long after it."""
    index, times_s = np.flatnonzero(counted), rises / rate
    steep, mids = np.sqrt(np.abs(slope[rises])), smooth[rises]
    tops = around(smooth, rises + round(_TO_THE_TOP_S * rate), round(_TO_THE_TOP_S * rate))
    tops = tops.max(axis=1)
    height = 2 * nearby(tops[index] - mids[index], 4, 75) + 1e-12

    def beside(values: FloatArray) -> FloatArray:
        padded = np.pad(values[index], 1, "reflect")
        return np.asarray((padded[:-2] + padded[2:]) / 2)

    strength = steep[index] / beside(steep) * (1 + (tops[index] - beside(tops)) / height / 2)
    weak = strength < _WEAKER
    firsts = index[~weak]
    second = np.zeros(len(counted), bool)
    if len(firsts) < FEWEST_MARKS or not weak.any():
        return second
    suspects = index[weak]
    slot = np.clip(np.searchsorted(firsts, suspects) - 1, 0, len(firsts) - 2)
    beat_s = np.diff(times_s[firsts])[slot]
    delay_s = (times_s[suspects] - times_s[firsts[slot]]) % beat_s
    voters_s = around(times_s[firsts], slot, 5)
    lesser = np.setdiff1d(crests(slope, 1), rises[firsts])
    lesser_s = np.r_[lesser[slope[lesser] > 0] / rate, np.inf]
    expected_s = voters_s + delay_s[:, np.newaxis]
    slack_s = 0.25 * delay_s[:, np.newaxis]
    found = lesser_s[np.searchsorted(lesser_s, expected_s - slack_s)] < expected_s + slack_s
    # Late and halfway to the next beat, it is a beat that breathing has weakened.
    in_time = (delay_s < _LATEST_SECOND_WAVE_S) | (np.abs(delay_s / beat_s - 0.5) > 0.04)
    habitual = (nearby(strength[weak], 4) < _PLAINLY_WEAKER) & (nearby(1.0 * in_time, 4) > 0)
    plain = (strength[weak] < _FAR_WEAKER) & in_time
    second[suspects] = (found.mean(axis=1) > 0.75) & (habitual | plain)
    return second


def _weak_beats(rises: IntArray, steepness: FloatArray, counted: BoolArray) -> BoolArray:
    """Faint rises that stand where a beat is missing."""
    beats = rises[counted]
    steps = np.diff(beats).astype(float)
    slot = np.clip(np.searchsorted(beats, rises) - 1, 0, len(steps) - 1)
    room = np.minimum(rises - beats[slot], beats[slot + 1] - rises) / nearby(steps, 8)[slot]
    fitting = np.flatnonzero(~counted & (steepness > _A_WEAK_BEAT) & (room > 0.7))
    fitting = fitting[np.argsort(-steepness[fitting])]
    weak = np.zeros(len(rises), bool)
    weak[fitting[np.unique(slot[fitting], return_index=True)[1]]] = True
    return weak


def _alike(slope: FloatArray, places: FloatArray) -> BoolArray:
    """Which beats look like the usual one or, since shapes drift, like the mean of those nearby."""
    steps = nearby(np.diff(places), _NEIGHBOURS)
    steps = np.r_[steps, steps[-1]]
    shapes = sampled(slope, places[:, np.newaxis] + np.outer(steps, _COMPARED_BEATS))
    units = unit_rows(shapes)
    sums = np.cumsum(np.pad(units, ((_NEIGHBOURS + 1, _NEIGHBOURS), (0, 0))), axis=0)
    others = sums[2 * _NEIGHBOURS + 1 :] - sums[: len(units)] - units
    local = np.einsum("ij,ij->i", units, unit_rows(others))
    models = local >= np.percentile(local, 70)
    # Beside noise the local pace is wrong, so these are cut at the pace of the best beats.
    paced = sampled(slope, places[:, np.newaxis] + np.median(steps[models]) * _COMPARED_BEATS)
    likeness = np.maximum(local, unit_rows(paced) @ unit_rows(np.median(units[models], axis=0)))
    sizes = np.ptp(shapes, axis=1)
    return np.asarray((likeness > _ALIKE) & (sizes < _TIMES_THE_USUAL * np.median(sizes[models])))
