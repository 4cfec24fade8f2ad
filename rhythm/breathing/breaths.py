"""Breaths, the pulse-respiration quotient PRQ, and the breathing phase."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.breathing.in_pulse import SMALLEST_SWING_MS, breathing_in_pulse
from rhythm.breathing.minutes import LEAST_SHARE, Minutes, clear_minutes, excerpts
from rhythm.breathing.paper import BAND_HZ, paper_cycles
from rhythm.breathing.recorded import judged_belt, require_breathing, usable_breathing
from rhythm.breathing.ridge import Bars, breathing_map
from rhythm.early_beats import early_beats_unmasked
from rhythm.errors import NotEnoughDataError, ParameterError
from rhythm.recording import Recording
from rhythm.series import (
    ComplexArray,
    Series,
    band_pass,
    band_phase,
    body_pace,
    rr_series,
    signal_series,
)

BreathMethod = Literal["auto", "paper", "adaptive", "recorded"]

_RATE_HZ = 4.0
_PAPER_FROM_S = 7200.0
_SHORTEST_S = 10.0
_BELOW_SLOWEST, _ABOVE_FASTEST = 0.6, 1.7
_PAPER_BAND_SLACK = 1.15  # the filter's edges are soft
_RECORDED_BAND_HZ = (2 / 60, 80 / 60)
_BARS = Bars()


@dataclass(frozen=True, eq=False)
class Breaths:
    """The counted breaths, each with its start, its end and its number of beats (PRQ).

    `curve` is the filtered RR in ms, or the filtered breathing signal. `clear_share` is the part of
    the time in which breathing stands out in RR, or in which the recorded breathing can be used.
    """

    method: BreathMethod
    starts_s: FloatArray
    ends_s: FloatArray
    prq: FloatArray
    curve: Series
    resolution_ms: float
    typical_jump_ms: float
    clear_share: float = 1.0

    def __len__(self) -> int:
        return len(self.prq)

    @property
    def estimated(self) -> bool:
        """Whether the breaths come from the pulse rather than from recorded breathing."""
        return self.method != "recorded"

    @property
    def mean_prq(self) -> float | None:
        """Mean heartbeats per breath; None without a breath."""
        return float(self.prq.mean()) if len(self) else None

    @property
    def rate_per_min(self) -> float | None:
        """Breaths a minute, from their mean length; None without a breath."""
        return 60 / float(np.mean(self.ends_s - self.starts_s)) if len(self) else None

    @cached_property
    def swing(self) -> float:
        """Typical peak-to-trough size of `curve`: for an estimate, the sinus arrhythmia in ms."""
        known = self.curve.values[self.curve.known]
        return 2 * 2**0.5 * float(np.median(np.abs(known))) if len(known) else 0.0

    @cached_property
    def unsteadiness(self) -> float | None:
        """Median change in length from one breath to the next, as a share."""
        following = self.starts_s[1:] == self.ends_s[:-1]
        changes = np.abs(np.diff(np.log(self.ends_s - self.starts_s)))[following]
        return float(np.median(changes)) if len(changes) >= 2 else None

    @property
    def too_weak(self) -> bool:
        """Whether the sinus arrhythmia is too small, or too much like noise, to trust."""
        if not self.estimated:
            return False
        small = self.swing < max(SMALLEST_SWING_MS, self.resolution_ms)
        # The paper's rule keeps the unclear minutes too, so they must not be too many.
        diluted = self.method == "paper" and self.clear_share < LEAST_SHARE
        return small or diluted or self.unsteadiness is None


def breaths(recording: Recording, *, method: BreathMethod = "auto") -> Breaths:
    """Find each breath, in seconds, and its PRQ, in beats per breath.

    "paper" covers 6-30 breaths a minute and "adaptive" 3-40, more in small animals. "auto" takes
    the recorded breathing if any of it can be used, the paper's method for two hours or more of a
    human pulse (what it was made for), and otherwise the adaptive one. A breath that touches an
    artefact, a gap or a stretch that `usable_breathing` leaves out is not counted.

    "adaptive" counts only the minutes in which breathing stands above the smooth background of the
    spectrum. Where there are too few, an estimate is `too_weak`: "adaptive" then gives no
    breaths, while "paper" still gives all that its rule accepts.

    Departures from the rhythm paper (sections 2.6 and 2.7):

    - The whole series is filtered at once, not minute by minute.
    - The paper names no resampling and no filter. Ours are straight lines at 4 Hz, and fourth-order
      Butterworth edges run both ways.
    - Inferred: the 75th percentile is that of each minute's maxima, and a cycle's length runs from
      its first maximum to its second. Maxima are timed between samples.
    - The mean RR within a breath counts the intervals at its two ends by the part that lies inside.
    - `too_weak`, "adaptive" and "recorded" are ours. "adaptive" follows the strongest rhythm whose
      rate changes smoothly; "recorded" counts from the start of one rise to that of the next.

    >>> from rhythm import simulate_preset
    >>> recording = simulate_preset("4to1").recording
    >>> found = breaths(recording, method="paper")
    >>> round(found.mean_prq, 1), round(found.rate_per_min)
    (4.0, 15)
    """
    method = resolve_method(recording, method)
    if method != "recorded" and early_beats_unmasked(recording):
        return _without_breaths(every_cycle(recording, method))
    if method == "adaptive":
        return counted_breaths(recording, _BARS)
    if method == "recorded":
        return every_cycle(recording, method)
    series = _source(recording, method)
    found = _measured(recording, method, series, *paper_cycles(series))
    series = excerpts(series if body_pace(recording) == 1 else _source(recording, "adaptive"))
    ridge, margin = breathing_in_pulse(recording, series, _BARS)
    low_hz, high_hz = BAND_HZ[0] / _PAPER_BAND_SLACK, BAND_HZ[1] * _PAPER_BAND_SLACK
    # Breathing outside the paper's band is not what its rule has counted.
    margin[(ridge.frequency_hz < low_hz) | (ridge.frequency_hz > high_hz)] = -_BARS.fast
    return replace(found, clear_share=clear_minutes(series, margin).share)


def counted_breaths(recording: Recording, bars: Bars) -> Breaths:
    """Find breaths by the adaptive method, in the minutes whose breathing clears `bars`."""
    found, minutes = _adaptive(recording, bars)
    found = _only(found, minutes.hold(found.starts_s, found.ends_s))
    return _without_breaths(found) if found.too_weak else found


def _without_breaths(found: Breaths) -> Breaths:
    return replace(_only(found, np.zeros(len(found), bool)), clear_share=0.0)


def every_cycle(recording: Recording, method: BreathMethod) -> Breaths:
    """Find every cycle that a resolved `method` takes for a breath, clear or not.

    Even noise has some.
    """
    if method == "adaptive":
        return _adaptive(recording, _BARS)[0]
    series = _source(recording, method)
    if method == "paper":
        return _measured(recording, method, series, *paper_cycles(series))
    belt = judged_belt(recording)
    assert belt is not None
    spans_s = belt.whole_breaths(series.start_s, series.times_s[-1])
    curve = band_pass(series, *(edge * body_pace(recording) for edge in _RECORDED_BAND_HZ))
    found = _measured(recording, method, series, curve, *spans_s)
    return replace(found, clear_share=float(series.known.mean()))


def _adaptive(recording: Recording, bars: Bars) -> tuple[Breaths, Minutes]:
    series = _source(recording, "adaptive")
    ridge, margin = breathing_in_pulse(recording, series, bars)
    found = _measured(recording, "adaptive", series, ridge.wave.real, *_turns(series, ridge.wave))
    minutes = clear_minutes(series, margin)
    return replace(found, clear_share=minutes.share), minutes


def _turns(series: Series, wave: ComplexArray) -> tuple[FloatArray, FloatArray]:
    """A breath starts where RR is longest, which is where the chest is emptiest."""
    turns = np.maximum.accumulate(np.unwrap(np.angle(wave))) / (2 * np.pi)
    marks_s = np.interp(np.arange(np.ceil(turns[0]), turns[-1]), turns, series.times_s)
    return marks_s[:-1], marks_s[1:]


def _only(found: Breaths, kept: BoolArray) -> Breaths:
    return replace(
        found, starts_s=found.starts_s[kept], ends_s=found.ends_s[kept], prq=found.prq[kept]
    )


def _measured(
    recording: Recording,
    method: BreathMethod,
    series: Series,
    curve: FloatArray,
    starts_s: FloatArray,
    ends_s: FloatArray,
) -> Breaths:
    kept = _unbroken(recording, series, starts_s, ends_s) & (np.ptp(series.values) > 1e-6)
    starts_s, ends_s = starts_s[kept], ends_s[kept]
    beats = np.interp([starts_s, ends_s], recording.end_times_s, np.arange(len(recording)))
    jumps_ms = np.abs(np.diff(recording.intervals_ms))[recording.joined[1:]]
    return Breaths(
        method,
        starts_s,
        ends_s,
        beats[1] - beats[0],
        replace(series, values=curve),
        recording.resolution_ms,
        float(np.median(jumps_ms)) if len(jumps_ms) else 0.0,
    )


def breathing_phase(recording: Recording, *, method: BreathMethod = "auto") -> Series:
    """The unwrapped Hilbert phase of the band-passed breathing, 0 at the top of a breath.

    The band is the paper's, or else reaches from 0.6 times the slowest breathing in the recording
    to 1.7 times the fastest, along the ridge by which the breaths are counted.
    """
    method = resolve_method(recording, method)
    series = _source(recording, method)
    low_hz, high_hz = BAND_HZ
    if method != "paper":
        ridge = (
            breathing_map(recording, series).strongest()
            if method == "recorded"
            else breathing_in_pulse(recording, series, _BARS)[0]
        )
        followed = series.known if method == "recorded" and series.known.any() else slice(None)
        slowest, fastest = np.percentile(ridge.frequency_hz[followed], [5, 95])
        low_hz, high_hz = _BELOW_SLOWEST * slowest, _ABOVE_FASTEST * fastest
    breath = series if method == "recorded" else replace(series, values=-series.values)
    return replace(series, values=band_phase(breath, low_hz, high_hz))


def breathing_wave(recording: Recording) -> Series:
    """The usable breathing on the time grid of `breathing_phase`, rising as the lungs fill."""
    return _source(recording, "recorded")


def resolve_method(recording: Recording, method: BreathMethod) -> BreathMethod:
    """Check a method's name, and replace "auto" by the method that suits the recording."""
    if method not in get_args(BreathMethod):
        raise ParameterError(f"The method must be one of {get_args(BreathMethod)}, not {method!r}.")
    if method != "auto":
        return method
    if usable_breathing(recording) is not None:
        return "recorded"
    return (
        "paper"
        if recording.duration_s >= _PAPER_FROM_S and body_pace(recording) == 1
        else "adaptive"
    )


def _source(recording: Recording, method: BreathMethod) -> Series:
    rate_hz = _RATE_HZ * (1 if method == "paper" else body_pace(recording))
    series = rr_series(recording, rate_hz)
    if series.duration_s < _SHORTEST_S / body_pace(recording):
        raise NotEnoughDataError(
            f"{series.duration_s:.0f} s are too short to find breaths in. Select 30 s or more."
        )
    if method != "recorded":
        return series
    signal = require_breathing(recording)
    return signal_series(signal, rate_hz, series.start_s, len(series.values))


def _unbroken(
    recording: Recording, series: Series, starts_s: FloatArray, ends_s: FloatArray
) -> BoolArray:
    first, last = np.searchsorted(recording.end_times_s, [starts_s, ends_s]).clip(
        max=len(recording) - 1
    )
    breaks = np.r_[0, np.cumsum(~recording.joined)]
    lost = np.flatnonzero(~series.known) / series.rate_hz + series.start_s
    whole = np.searchsorted(lost, starts_s) == np.searchsorted(lost, ends_s)
    return np.asarray((breaks[last + 1] == breaks[first]) & whole)
