"""What can be wrong with a stretch of recorded breathing. Each test marks the samples it doubts.

All take samples at `strokes.RATE_HZ`. The constants were chosen on the people of
`benchmarks.belts`.
"""

from enum import IntEnum
from itertools import accumulate

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythm.arrays import BoolArray, FloatArray, IntArray, true_runs
from rhythm.breathing.strokes import (
    RATE_HZ,
    Strokes,
    depth_nearby,
    less_drift,
    levelled,
    running_median,
    smoothed,
    strokes_of,
)
from rhythm.series import moving_mean

_JOLT_DEPTHS = 4.0  # moved within a second; a sigh stays below
_JOLT_EDGE_DEPTHS = 1.2  # and a jolt lasts while the belt moves more than a whole breath could

# How unlike its neighbours a stroke is: about 0.1 in people, and 0.35 or more in any noise.
_UNLIKE_BAR = 0.25
_MOST_IMBALANCE, _MOST_UNEVENNESS = 0.4, 0.8  # so that one sigh or swallow weighs little
_CHANGE_OF_MIND = 1.5  # the evidence that it takes to begin or end a stretch of noise
_LONGEST_STROKE_S = 20
_OWN_BEND = np.pi  # the sum of half a cosine's bends, in heights for each sample of its length
_ROUGH, _ROUGH_WEIGHT = 5.0, 0.5  # times the belt's usual roughness; it finds brief bursts

_STILL_S = 10  # as in the usual definition of a pause in breathing
_STILL_DEPTHS = 0.15
_USUAL_DEPTH_S = 90  # to either side, of time that is not noise
_PAUSE_BREATHS = 1.25  # slow breathers pause for long, so a pause must outlast a usual breath
_LIMIT_DEPTHS = 0.01
_CLIPPED_S = 5

# Now and then noise looks like a few breaths. Next to it, a stretch must hold more than that.
_FEWEST_STROKES, _FEWEST_STROKES_AMID_NOISE = 5, 20
_SHORTEST_AMID_NOISE_S = 40


class Fault(IntEnum):
    """Why a stretch of recorded breathing is left out."""

    NONE = 0
    NOISE = 1
    JOLT = 2
    STILL = 3  # a belt that has slipped, or a held breath: the signal cannot tell which
    CLIPPED = 4
    MISSING = 5


def faults_of(
    volume: FloatArray, recorded: FloatArray, present: BoolArray, shortest_breath: int
) -> IntArray:
    """Give each sample of recorded breathing a `Fault`.

    A stretch that is left out gets its commonest fault throughout.
    """
    if not np.ptp(recorded[present] if present.any() else recorded):
        return np.full(len(volume), Fault.STILL)
    jolted = jolts(volume)
    level = levelled(volume, jolted | ~present)
    strokes = strokes_of(less_drift(smoothed(level)))
    is_noise = noise(strokes, level, shortest_breath)
    sound = ~is_noise[strokes.middles.astype(np.intp)]
    lengths = (strokes.middles[2:] - strokes.middles[:-2])[sound[1:-1]]
    breath = float(np.median(lengths)) if len(lengths) else 0.0
    faults = np.zeros(len(volume), np.intp)
    faults[is_noise] = Fault.NOISE
    faults[jolted] = Fault.JOLT
    faults[still(level, is_noise, breath)] = Fault.STILL
    faults[clipped(recorded, breath)] = Fault.CLIPPED
    faults[~present] = Fault.MISSING
    lost = (faults > 0) | _scraps(faults, strokes)
    for start, stop in zip(*true_runs(lost), strict=True):
        faults[start:stop] = np.bincount(faults[start:stop], minlength=2)[1:].argmax() + 1
    return faults


def jolts(values: FloatArray) -> BoolArray:
    """Flag the samples where the belt moves much further than a breath moves it."""
    wave = smoothed(values)
    padded = np.pad(wave, RATE_HZ // 2, "edge")
    moved = np.ptp(sliding_window_view(padded, RATE_HZ + 1), axis=1)
    depth = depth_nearby(wave)
    starts, stops = true_runs(moving_mean(moved > _JOLT_EDGE_DEPTHS * depth, 3) > 0)
    violent = np.r_[0, np.cumsum(moved > _JOLT_DEPTHS * depth)]
    found = violent[stops] > violent[starts]
    return _covered(starts[found], stops[found], len(values))


def noise(strokes: Strokes, values: FloatArray, shortest_breath: float) -> BoolArray:
    """Flag the samples whose strokes are not those of breathing, whatever their size.

    A breath falls about as far as it rose, and lasts about as long as the one before. Noise of
    any colour does neither. Cycles of under `shortest_breath` samples are the heart's, or hum.
    """
    sizes, count = np.abs(strokes.heights), len(strokes.wave)
    if len(sizes) < 3:
        return np.ones(count, bool)
    imbalance = np.minimum(np.abs(np.diff(sizes)) / (sizes[1:] + sizes[:-1]), _MOST_IMBALANCE)
    # A deep breath may follow a shallow one, so only the two strokes of one breath are compared.
    # Which two those are depends on the way up.
    imbalance = np.repeat(min(imbalance[::2], imbalance[1::2], key=np.mean), 2)[: len(imbalance)]
    lengths = strokes.middles[2:] - strokes.middles[:-2]
    unevenness = np.abs(np.log(lengths[2:] / lengths[:-2])) if len(lengths) > 2 else np.zeros(1)
    unlike = _for_each(imbalance, len(sizes))
    unlike += _for_each(np.minimum(unevenness, _MOST_UNEVENNESS), len(sizes)) / 2
    unlike += _ROUGH_WEIGHT * np.clip(_roughness(strokes, values) - _ROUGH, 0, 1)
    unlike[_for_each(lengths, len(sizes)) < shortest_breath] = 2 * _UNLIKE_BAR
    spans = np.diff(np.r_[0, strokes.turns[1:-1], count])
    doubted = _mostly_above_zero(unlike - _UNLIKE_BAR) | (spans > _LONGEST_STROKE_S * RATE_HZ)
    return np.repeat(doubted, spans)


def still(values: FloatArray, is_noise: BoolArray, breath: float) -> BoolArray:
    """Flag where the belt only drifts, for longer than a usual `breath` (in samples) can pause."""
    width = round(max(_STILL_S * RATE_HZ, _PAUSE_BREATHS * breath))
    step = RATE_HZ // 2
    firsts = np.arange(0, len(values) - width + 1, step)
    breathing = firsts[~is_noise[firsts + width // 2]][:: 4 * RATE_HZ // step]
    if not len(breathing):
        return np.zeros(len(values), bool)
    windows = sliding_window_view(smoothed(values), width)[::step]
    ranges = np.concatenate(
        [_range_about_line(part) for part in np.array_split(windows, len(windows) // 4096 + 1)]
    )
    usual = running_median(ranges[breathing // step], _USUAL_DEPTH_S // 4)
    quiet = firsts[ranges < _STILL_DEPTHS * np.interp(firsts, breathing, usual)]
    return _covered(quiet, quiet + width, len(values))


def clipped(values: FloatArray, breath: float) -> BoolArray:
    """Flag where the sensor stays at its highest or lowest value long enough to hide a breath."""
    slack = _LIMIT_DEPTHS * np.median(depth_nearby(values))
    starts, stops = true_runs((values <= values.min() + slack) | (values >= values.max() - slack))
    long = stops - starts > max(_CLIPPED_S * RATE_HZ, _PAUSE_BREATHS * breath)
    return _covered(starts[long], stops[long], len(values))


def _scraps(faults: IntArray, strokes: Strokes) -> BoolArray:
    """What is left between faults, but is too short to trust."""
    starts, stops = true_runs((faults == Fault.NONE) | (faults == Fault.MISSING))
    amid_noise = np.sum(faults == Fault.NOISE) > np.sum(faults == Fault.NONE)
    count = np.searchsorted(strokes.middles, stops) - np.searchsorted(strokes.middles, starts)
    few = count < (_FEWEST_STROKES_AMID_NOISE if amid_noise else _FEWEST_STROKES)
    few |= amid_noise & (stops - starts < _SHORTEST_AMID_NOISE_S * RATE_HZ)
    return _covered(starts[few], stops[few], len(faults))


def _roughness(strokes: Strokes, values: FloatArray) -> FloatArray:
    """How much each stroke zigzags for its size, where the usual stroke has 1."""
    bends = np.cumsum(np.pad(np.abs(np.diff(values, 2)), 1))
    sizes = np.abs(strokes.heights)
    spans = np.diff(strokes.turns)
    rough = np.diff(bends[strokes.turns]) / spans / np.maximum(sizes, np.median(sizes))
    rough = np.maximum(rough - _OWN_BEND / spans**2, 0)
    return np.asarray(rough / (np.median(rough) or 1))


def _range_about_line(windows: FloatArray) -> FloatArray:
    line = np.arange(windows.shape[1]) - (windows.shape[1] - 1) / 2
    return np.asarray(np.ptp(windows - np.outer(windows @ line / (line @ line), line), axis=1))


def _for_each(between: FloatArray, count: int) -> FloatArray:
    """Values that each describe a few neighbouring strokes, as one value for each stroke."""
    places = np.arange(len(between)) + (count - len(between)) / 2
    return np.interp(np.arange(count), places, between)


def _mostly_above_zero(evidence: FloatArray) -> BoolArray:
    """The split into stretches above and below zero that fits best, when each change costs."""

    def gathered(values: FloatArray) -> FloatArray:
        limit = _CHANGE_OF_MIND
        sums = accumulate(values.tolist(), lambda sum_, new: min(max(sum_, -limit), limit) + new)
        return np.fromiter(sums, np.float64)

    return np.asarray(gathered(evidence) + gathered(evidence[::-1])[::-1] - evidence > 0)


def _covered(starts: IntArray, stops: IntArray, count: int) -> BoolArray:
    opened, closed = (np.bincount(edges, minlength=count + 1) for edges in (starts, stops))
    return np.asarray(np.cumsum(opened - closed)[:count] > 0)
