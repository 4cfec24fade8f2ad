"""The R waves of an ECG. Seconds and hertz are a person's; see `Search.speed` for animals."""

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

_SEARCH_S = 0.05
_BESIDE_S = 0.16
_LATEST_T_WAVE_S = 0.38
_COMPARED_S = np.linspace(-0.2, 0.2, 49)
_LIKE_THE_USUAL = 0.7
_LIKE_A_NEIGHBOUR = 0.85
_NEIGHBOURS = 6
_ENOUGH_MODELS = 200
_TIMES_THE_QUIET = 3.0
_TIMES_THE_USUAL = 4.0
_AS_TALL = 0.3
_JOLT = 3.0  # times the usual beat
_JOLT_STEP_S, _STEPS_PER_BEAT, _BEATS_AROUND = 0.1, 20, 7
_UNDISTURBED = 0.04  # an ectopic beat between two others delays the second by more


def r_waves(ecg: FloatArray, rate: float, inverted: bool | None) -> Marks | None:
    """Detect the R waves in an ECG; None if there are too few.

    sleepecg finds the QRS complexes. Each is then moved to the top of the R wave, and between
    samples by a parabola.
    """
    from sleepecg import detect_heartbeats

    smooth = band(ecg, rate, 3, 35, precision=np.float32)
    try:
        rough = detect_heartbeats(_without_jolts(ecg, smooth, rate), rate)
    except ValueError:  # flat but for a moment
        return None
    if len(rough) < FEWEST_MARKS:
        return None
    rough = _reviewed(_on_their_complex(rough, smooth, rate), smooth, rate)
    rough = _without_intruders(_without_t_waves(rough, smooth, rate), rate)
    near = around(smooth, rough, round(_SEARCH_S * rate))
    up, down = np.median(near.max(axis=1)), np.median(-near.min(axis=1))
    if inverted is None:
        inverted = bool(down > 1.2 * up)
    if inverted:
        smooth, near = -smooth, -near
    reach = near.shape[1] // 2
    peaks = rough + near.argmax(axis=1) - reach
    # A top at the very edge of the search is only the flank of the R wave.
    flank, further = np.abs(peaks - rough) == reach, max(1, reach // 2)
    peaks[flank] += around(smooth, peaks[flank], further).argmax(axis=1) - further
    peaks = np.unique(np.clip(peaks, 1, len(ecg) - 2))
    if len(peaks) < FEWEST_MARKS:
        return None
    places = between_samples(smooth, peaks)
    shapes = sampled(smooth, places[:, np.newaxis] + _COMPARED_S * rate)
    plain = bool(max(up, down) > 1.5 * min(up, down))
    cut_off = np.minimum(places, len(ecg) - places) < _COMPARED_S[-1] * rate
    usual, credible = _judged(shapes, cut_off)
    kept = ~_strays(places, usual, credible)
    return Marks(places[kept], usual[kept], credible[kept], inverted, plain)


def _without_jolts(ecg: FloatArray, smooth: FloatArray, rate: float) -> FloatArray:
    """Jolts shrunk to a beat's size. The detector would wait in vain for more as tall."""
    step = round(_JOLT_STEP_S * rate)
    starts = np.arange(0, len(ecg), step)
    sizes = np.maximum.reduceat(np.abs(smooth), starts)
    beats = np.maximum.reduceat(sizes, np.arange(0, len(sizes), _STEPS_PER_BEAT))
    usual = np.maximum(nearby(beats, _BEATS_AROUND), np.median(beats))
    times_usual = sizes / (usual.repeat(_STEPS_PER_BEAT)[: len(sizes)] + 1e-12)
    if times_usual.max() < _JOLT:
        return ecg
    gain = 1 / np.maximum(1, nearby(times_usual, 1, 100))
    gain[nearby(times_usual, 2, 100) < _JOLT] = 1
    return np.asarray(smooth * np.interp(np.arange(len(ecg)), starts + step / 2, gain))


def _strays(places: FloatArray, usual: BoolArray, credible: BoolArray) -> BoolArray:
    """Marks with no beat's shape between two usual beats that are one ordinary interval apart."""
    anchors = np.flatnonzero(usual)
    if len(anchors) < FEWEST_MARKS:
        return np.zeros(len(places), bool)
    steps = np.diff(places[anchors])
    ordinary = np.abs(steps / nearby(np.diff(places), 10)[anchors[:-1]] - 1) < _UNDISTURBED
    ordinary &= nearby(ordinary.astype(float), 10, 25) > 0  # else it is chance
    within = np.r_[False, ordinary, False][np.searchsorted(anchors, np.arange(len(places)))]
    return np.asarray(within & ~credible)


def _judged(shapes: FloatArray, cut_off: BoolArray) -> tuple[BoolArray, BoolArray]:
    """Which marks have the usual shape, and which are beats of any shape."""
    sizes, units = np.ptp(shapes, axis=1), unit_rows(shapes)
    # Ectopic beats differ from the usual one, but unlike noise they repeat themselves.
    twin = np.zeros(len(units))
    for lag in range(1, min(_NEIGHBOURS + 1, len(units))):
        alike = np.einsum("ij,ij->i", units[lag:], units[:-lag])
        twin[lag:], twin[:-lag] = np.maximum(twin[lag:], alike), np.maximum(twin[:-lag], alike)
    models = twin >= np.percentile(twin, 70)
    thinning = 1 + int(models.sum()) // _ENOUGH_MODELS
    likeness = units @ unit_rows(np.median(units[models][::thinning], axis=0))
    size = sizes / (np.median(sizes[models]) + 1e-12)
    # Any filtered noise looks alike around its peaks, but only an ECG is quiet beside them.
    ranked = np.sort(np.abs(shapes), axis=1)
    spiky = ranked[:, -1] > _TIMES_THE_QUIET * ranked[:, len(_COMPARED_S) // 2]
    usual = spiky & (likeness > _LIKE_THE_USUAL) & (size < _TIMES_THE_USUAL)
    usual &= size > 1 / _TIMES_THE_USUAL
    as_tall = np.abs(size - 1) < _AS_TALL
    return usual, usual | ((twin > _LIKE_A_NEIGHBOUR) & spiky) | (cut_off & as_tall)


def _on_their_complex(beats: IntArray, ecg: FloatArray, rate: float) -> IntArray:
    """Move marks that fell just beside a far taller wave, as on the P wave of their own beat."""
    reach, close = round(_BESIDE_S * rate), round(_SEARCH_S * rate)
    size = np.abs(around(ecg, beats, reach))
    beside = size.max(axis=1) > 2 * size[:, reach - close : reach + close + 1].max(axis=1)
    moved = np.unique(np.clip(beats + beside * (size.argmax(axis=1) - reach), 0, len(ecg) - 1))
    return np.asarray(moved[np.diff(moved, prepend=-len(ecg)) > reach])


def _reviewed(beats: IntArray, ecg: FloatArray, rate: float) -> IntArray:
    """Drop P and T waves taken for beats, and add the broad beats that a slope detector passes."""
    size = np.abs(ecg)
    # Every two seconds hold a beat, so their maxima give its height whatever was detected.
    span = round(2 * rate)
    usual = usual_height(size, span, 5)
    tall = around(size, beats, round(_SEARCH_S * rate)).max(axis=1) > 0.25 * usual[beats // span]
    if tall.sum() < 3:
        return beats
    beats = beats[tall]
    tops = crests(size, 0.2 * rate, lowest=0.5 * usual.min())
    tops = tops[size[tops] > 0.5 * usual[tops // span]]
    steps = np.diff(beats)
    brisk = nearby(steps.astype(float), 15, 40)
    bounded = np.r_[-2 * brisk[0], beats, len(ecg) + 2 * brisk[-1]]
    slot = np.searchsorted(beats, tops)
    pace = brisk[np.clip(slot - 1, 0, len(brisk) - 1)]
    before, after = tops - bounded[slot], bounded[slot + 1] - tops
    clear = np.maximum(0.5 * pace, 0.33 * rate)
    added = tops[(before + after > 1.5 * pace) & (before > clear) & (after > clear)]
    added = added[np.diff(added, prepend=-len(ecg)) > 0.33 * rate]
    return np.sort(np.r_[beats, added])


def _without_t_waves(beats: IntArray, ecg: FloatArray, rate: float) -> IntArray:
    """Drop tall T waves: blunt marks soon after a steep one, beat after beat."""
    steepness = np.abs(np.diff(around(ecg, beats, round(0.08 * rate)))).max(axis=1)
    blunt = (np.diff(beats) < _LATEST_T_WAVE_S * rate) & (steepness[1:] < 0.7 * steepness[:-1])
    return beats[~np.r_[False, blunt & (nearby(1.0 * blunt, 5, 75) > 0)]]


def _without_intruders(beats: IntArray, rate: float) -> IntArray:
    """Drop noise that splits an ordinary interval too soon for the heart to have beaten again."""
    steps = np.diff(beats)
    pace = nearby(steps.astype(float), 10)[1:]
    soon = np.minimum(steps[1:], steps[:-1]) < np.minimum(0.3 * rate, 0.45 * pace)
    splits = soon & (np.abs((steps[1:] + steps[:-1]) / pace - 1) < 0.12)
    splits[1:] &= ~splits[:-1]
    return beats[~np.r_[False, splits, False]]
