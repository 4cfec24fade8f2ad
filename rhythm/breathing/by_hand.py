"""A breathing signal from the times of breaths: from a held key, the pacer, or a file's marks."""

from dataclasses import replace

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.breathing.strokes import running_median
from rhythm.recording import Recording, Signal, Way

_RATE_HZ = 10.0
_BOUNCE_S = 0.2  # a press or a release as short as this is a slip of the finger
_LONGEST_S = 15.0  # and a longer one is forgetting
_MISSED_MARK, _MARK_NEIGHBOURS = 2.5, 4  # times the usual breath nearby: a pause, or lost marks
_PAUSE_S = 0.5  # a pacer whose next breath comes this late has stood still
FEWEST_BREATHS = 3


def breathing_by_hand(breaths_in_s: FloatArray, way: Way) -> dict[str, Signal]:
    """Draw a breathing signal from the (start, end) of each breath in.

    It is returned under its name, or not at all if the breaths are too few. It rises from -1 to 1
    as half a cosine, and falls likewise until the next start. Only the times are the user's: every
    breath is drawn equally deep. Where none is marked it is NaN.
    """
    starts, ends = _without_slips(breaths_in_s[np.argsort(breaths_in_s[:, 0])])
    if len(starts) < FEWEST_BREATHS:
        return {}
    drawn = _paced(starts, ends) if way == "paced" else _drawn(np.ravel([starts, ends], "F"))
    return {f"Breathing ({way})": replace(drawn, by_hand=way)}


def breathing_from_marks(starts_s: FloatArray) -> Signal:
    """Draw a breathing signal from only the start of each breath, in rising order.

    Half of each breath is taken to be the breath in.
    """
    steps_s = np.diff(starts_s)
    missed = steps_s > _MISSED_MARK * running_median(steps_s, _MARK_NEIGHBOURS)
    turns_s = np.interp(np.arange(2 * len(starts_s) - 1) / 2, np.arange(len(starts_s)), starts_s)
    # The wave goes on past the two outer marks, so that they show as turns.
    turns_s = np.r_[2 * turns_s[0] - turns_s[1], turns_s, 2 * turns_s[-1] - turns_s[-2]]
    return _drawn(turns_s, np.r_[False, np.repeat(missed, 2), False], first_turn=1)


def _paced(starts_s: FloatArray, ends_s: FloatArray) -> Signal:
    """A pacer keeps its proportions, so the breath out before a pause, or the end, is known too."""
    ins_s, nexts_s = ends_s - starts_s, np.r_[starts_s[1:], np.inf]
    emptied_s = ends_s + ins_s * np.median(((nexts_s - ends_s) / ins_s)[:-1])
    # A pause is drawn as one more breath, whose two strokes are missed.
    turns_s = np.column_stack([starts_s, ends_s, emptied_s, (emptied_s + nexts_s) / 2])
    missed = np.broadcast_to([False, False, True, True], turns_s.shape)
    kept = ~missed | (nexts_s - emptied_s > _PAUSE_S)[:, np.newaxis]
    return _drawn(turns_s[kept][:-1], missed[kept][:-2])


def _drawn(turns_s: FloatArray, missed: BoolArray | bool = False, first_turn: int = 0) -> Signal:
    times_s = np.arange(turns_s[0], turns_s[-1], 1 / _RATE_HZ)
    half_turns = np.interp(times_s, turns_s, np.arange(len(turns_s)))
    strokes = half_turns.astype(int).clip(max=len(turns_s) - 2)  # a sample may lie on the last turn
    forgotten = ((np.diff(turns_s) > _LONGEST_S) | missed)[strokes]
    values = np.where(forgotten, np.nan, -np.cos(np.pi * (half_turns + first_turn)))
    return Signal(
        values.astype(np.float32), _RATE_HZ, "breathing", float(turns_s[0]), measures="marks"
    )


def way_of_breathing(recording: Recording) -> Way | None:
    """Whether the breathing was "tapped" or "paced"; None if it is neither, or there is none."""
    return recording.breathing.by_hand if recording.breathing else None


def _without_slips(spans_s: FloatArray) -> tuple[FloatArray, FloatArray]:
    if not len(spans_s):
        return spans_s[:, 0], spans_s[:, 1]
    starts, ends = spans_s[:, 0], np.maximum.accumulate(spans_s[:, 1])
    released = starts[1:] - ends[:-1] > _BOUNCE_S
    starts, ends = starts[np.r_[True, released]], ends[np.r_[released, True]]
    held = ends - starts > _BOUNCE_S
    return starts[held], ends[held]
