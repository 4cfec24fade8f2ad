"""The artefact mask: missed, extra and ectopic beats, by an adaptive rule."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import BoolArray
from rhythm.cleaning.neighbours import earlier
from rhythm.cleaning.shapes import oddly_shaped
from rhythm.cleaning.sway import follows_breathing
from rhythm.cleaning.timing import reasons_by_timing
from rhythm.recording import Mask, Recording, is_measured

REASONS = {
    Mask.SOURCE: "marked in the file",
    Mask.IMPLAUSIBLE: "too long or short for a heartbeat",
    Mask.MISSED: "missed beat",
    Mask.EXTRA: "extra beat",
    Mask.ECTOPIC: "premature (ectopic) beat",
    Mask.LONG_OR_SHORT: "far from its neighbours",
    Mask.USER: "masked by you",
}
_KEPT = (Mask.SOURCE, Mask.USER, Mask.RESTORED)
_FEWEST_BEATS = 5
# Of each cleaned recording, whose cautions ask for it again.
_BY_TIMING: WeakKeyDictionary[Recording, NDArray[np.uint8]] = WeakKeyDictionary()


def clean(recording: Recording) -> Recording:
    """Mask artefacts. What the file or the user has masked or restored stays as it is.

    As in Lipponen and Tarvainen (2019), thresholds follow the spread of 91 beats, and each beat
    is compared with its neighbours and with the median of 11. Departures:

    - Nothing is corrected or interpolated, only masked.
    - Jumps are ratios, so that one rule fits a rabbit and a sleeper.
    - Frequent ectopic beats inflate the spread and would hide in it. So it is taken from the calm
      half of the jumps, and a drop that is repaid at once counts from a fixed size,
      unless the heart commonly drops that far without repaying (deep sinus arrhythmia).
    - Slightly early beats are masked if they come at a fixed count, such as every third.
    - Where the intervals glide in deep waves, or follow the recorded breathing, only what lies
      beyond that sway is masked.
    - Where slow beats alternate with quick runs, a slow beat that follows another is kept.
    - Where the recording has its ECG, a beat of unusual shape is masked as well.

    Intervals (ms) and times (s) are left as they are; `mask` gets a reason for each artefact.

    >>> missed_beat = Recording.from_intervals([800, 820, 790, 810, 1610, 800, 820, 790, 810])
    >>> clean(missed_beat).valid.tolist()
    [True, True, True, True, False, True, True, True, True]
    """
    free = ~np.isin(recording.mask, _KEPT)
    by_timing = timing_mask(recording)
    reasons = by_timing.copy()
    for signal in recording.signals.values():
        if signal.kind == "ecg":
            odd = oddly_shaped(signal, recording)
            after_odd = earlier(odd) & ~recording.after_gap
            reasons[(odd | after_odd) & (reasons == 0)] = Mask.ECTOPIC
    cleaned = replace(recording, mask=np.where(free, reasons, recording.mask))
    _BY_TIMING[cleaned] = by_timing
    return cleaned


def timing_mask(recording: Recording) -> NDArray[np.uint8]:
    """Give each interval a `Mask` by its timing alone, whatever is masked already."""
    if recording in _BY_TIMING:
        return _BY_TIMING[recording].copy()
    reasons = np.zeros(len(recording), np.uint8)
    usable = np.flatnonzero(is_measured(recording.intervals_ms))
    if len(usable) >= _FEWEST_BEATS:
        gaps = np.cumsum(recording.after_gap)[usable]
        touching = np.r_[False, (np.diff(usable) == 1) & (np.diff(gaps) == 0)]
        intervals_ms, end_times_s = recording.intervals_ms[usable], recording.end_times_s[usable]
        follows = follows_breathing(intervals_ms, end_times_s, recording.breathing)
        reasons[usable] = reasons_by_timing(intervals_ms, touching, follows)
    return reasons


def without_cleaning(recording: Recording) -> Recording:
    """Undo `clean`."""
    return replace(recording, mask=np.where(np.isin(recording.mask, _KEPT), recording.mask, 0))


def masked_by_cleaning(recording: Recording) -> BoolArray:
    """Flag the intervals that `clean` masked, as opposed to the file or the user."""
    return np.asarray(~recording.valid & ~np.isin(recording.mask, _KEPT))


def set_mask(recording: Recording, start_s: float, end_s: float, *, masked: bool) -> Recording:
    """Mask, or restore, the intervals that end from `start_s` to `end_s`."""
    chosen = (recording.end_times_s >= start_s) & (recording.end_times_s <= end_s)
    # A marker is no measurement, so there is nothing to restore.
    chosen &= is_measured(recording.intervals_ms)
    reason = Mask.USER if masked else Mask.RESTORED
    return replace(recording, mask=np.where(chosen, reason, recording.mask))
