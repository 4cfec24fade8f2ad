"""The beats of a whole signal under one reading: block by block, around dropouts and noise."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray, missing_runs, true_runs
from rhythm.beats.hum import above_harmonics, without_hum, without_slow_hum
from rhythm.beats.marks import FEWEST_MARKS, Marks, in_noise
from rhythm.beats.qrs import r_waves
from rhythm.beats.upstrokes import upstrokes
from rhythm.recording import Signal

HeartKind = Literal["ecg", "pulse"]

# Seconds and hertz at a person's speed.
_BLOCK_S = 3600.0
_OVERLAP_S = 10.0
_SHORTEST_S = 3.0
_BRIDGED_S = 0.03
_KEPT_OF_A_DROPOUT_S = 0.5
_CLEAR_OF_A_DROPOUT_S = {"ecg": 0.03, "pulse": 0.07}
_LOWEST_WORKING_HZ = {"ecg": 90.0, "pulse": 50.0}
_AMPLE_HZ = 250.0
_LONGEST_PAUSE_S = 3.0
_LONGEST_PAUSE_BEATS = 3.5


@dataclass(frozen=True)
class Search:
    """One way to look for beats. `inverted` is None until it is known.

    A small animal's heart is a person's played faster: at `speed` 4 the detectors are told that
    the signal was sampled four times more slowly than it was.
    """

    kind: HeartKind
    speed: float = 1.0
    inverted: bool | None = None
    hum_hz: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Beats:
    """The times of the beats in a signal.

    `unbroken` says for each interval that no time is left out of it.
    """

    times_s: FloatArray
    unbroken: BoolArray
    inverted: bool


@dataclass(frozen=True, eq=False)
class Train(Beats):
    """Beats, with how they were found. An interval is `valid` if unbroken and not in noise.

    `usual` and `credible` are as in `Marks`. `noise_s` is the time lost to noise, and
    `twinned` the share of beats with a strong second wave.
    """

    search: Search
    valid: BoolArray
    usual: BoolArray
    credible: BoolArray
    polarity_is_plain: bool
    dropouts: int
    noise_s: float
    twinned: float

    @property
    def pulse_bpm(self) -> float:
        """The pulse, from the median interval."""
        return 60 / float(np.median(np.diff(self.times_s)))


def trace(signal: Signal, search: Search) -> Train | None:
    """Detect the beats of a whole signal with one search, block by block."""
    rate = signal.rate_hz / search.speed
    starts, stops = missing_runs(signal.values)
    lasting = stops - starts > _BRIDGED_S * rate + 1
    lost = starts[lasting], stops[lasting]
    block, overlap = int(_BLOCK_S * rate), int(_OVERLAP_S * rate)
    parts, marks = [], None
    for start in range(0, len(signal.values), block):
        low = max(0, start - overlap)
        wave = signal.values[low : start + block + overlap].astype(np.float64)
        if (found := _marks(wave, signal.rate_hz, search)) is None:
            continue
        marks, places = found[0], found[1] + low
        margin = _CLEAR_OF_A_DROPOUT_S[search.kind] * rate
        whole = np.searchsorted(lost[0], places + margin) == np.searchsorted(
            lost[1], places - margin
        )
        twinned = np.zeros(len(places)) if marks.twinned is None else marks.twinned
        rows = np.c_[places, marks.usual, marks.credible, twinned]
        parts.append(rows[whole & (places >= start) & (places < start + block)])
    if marks is None:
        return None
    places, usual, credible, twinned = np.concatenate(parts).T
    doubtful, hopeless = in_noise(places, credible > 0)
    kept = np.flatnonzero(~hopeless)
    if len(kept) < FEWEST_MARKS:
        return None
    steps = np.diff(places[kept])
    dropout = np.diff(np.searchsorted(lost[0], places[kept])) > 0
    silent = steps > max(_LONGEST_PAUSE_S * rate, _LONGEST_PAUSE_BEATS * np.median(steps))
    disturbed = (np.diff(kept) > 1) | (silent & ~dropout)
    # The jolt that starts or ends a disturbance shifts the mark beside it, or is that mark.
    shaky = doubtful[kept] | np.r_[disturbed, False] | np.r_[False, disturbed]
    masked = (shaky[1:] | shaky[:-1]) & ~dropout
    at_the_ends = places[kept[0]] - places[0] + places[-1] - places[kept[-1]]
    return Train(
        search=search,
        times_s=signal.start_s + places[kept] / signal.rate_hz,
        unbroken=~(dropout | disturbed),
        valid=~(dropout | disturbed | masked),
        usual=(usual[kept] > 0) & ~doubtful[kept],
        credible=(credible[kept] > 0) & ~doubtful[kept],
        inverted=marks.inverted,
        polarity_is_plain=marks.polarity_is_plain or search.inverted is not None,
        dropouts=int(dropout.sum()),
        noise_s=float(steps[disturbed | masked].sum() + at_the_ends) / signal.rate_hz,
        twinned=float(twinned[kept].mean()),
    )


def _marks(wave: FloatArray, rate_hz: float, search: Search) -> tuple[Marks, FloatArray] | None:
    """The marks of one block, and their places among its samples."""
    rate = rate_hz / search.speed
    known = np.isfinite(wave)
    if known.sum() < _SHORTEST_S * rate:
        return None
    wave, origins = without_slow_hum(wave, rate_hz, search.hum_hz), None
    if not known.all():
        origins = _near_known(known, round(_KEPT_OF_A_DROPOUT_S * rate))
        wave, known = wave[origins], known[origins]
        wave[~known] = np.interp(np.flatnonzero(~known), np.flatnonzero(known), wave[known])
    if np.ptp(wave) == 0:
        return None
    wave -= wave.mean()
    wave *= np.sqrt(len(wave) / (wave @ wave))
    wave, step = _at_working_rate(wave, rate, search.kind)
    wave = without_hum(wave, rate_hz / step, above_harmonics(search.hum_hz))
    detect = r_waves if search.kind == "ecg" else upstrokes
    if (marks := detect(wave, rate / step, search.inverted)) is None:
        return None
    places = marks.places * step + max(0, step - 1) / 2
    if origins is not None:
        places = np.interp(places, np.arange(len(origins)), origins)
    return marks, places


def _near_known(known: BoolArray, reach: int) -> IntArray:
    """All samples but the middles of long dropouts, which would blunt the thresholds."""
    near = np.ones(len(known), bool)
    for start, stop in zip(*true_runs(~known), strict=True):
        near[start + reach : max(0, stop - reach)] = False
    return np.flatnonzero(near)


def _at_working_rate(wave: FloatArray, rate: float, kind: HeartKind) -> tuple[FloatArray, float]:
    """The wave, neither too coarse nor needlessly fine, and its step in former samples."""
    from scipy.signal import resample_poly

    if (finer := math.ceil(_LOWEST_WORKING_HZ[kind] / rate)) > 1:
        return resample_poly(wave, finer, 1, window=("kaiser", 8.0), padtype="edge"), 1 / finer
    if (step := int(rate // _AMPLE_HZ)) > 1:
        return wave[: len(wave) // step * step].reshape(-1, step) @ np.full(step, 1 / step), step
    return wave, 1
