"""Each beat's pulse, and its place in the breath."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.breathing.breaths import resolve_method
from rhythm.errors import NoBreathingError, NotEnoughDataError
from rhythm.recording import Recording
from rhythm.sway.turns import FEWEST_BEATS, TOO_FEW, breath_turns


@dataclass(frozen=True, eq=False)
class PlacedBeats:
    """The usable intervals, each timed at its middle and placed within its breath.

    `turns` counts the breaths, and is whole where a breath in begins. `linked` says whether an
    interval touches the one before it. Breathing in takes `share_in` of a breath.
    """

    times_s: FloatArray
    pulse_bpm: FloatArray
    turns: FloatArray
    linked: BoolArray
    share_in: float
    breath_s: float

    @property
    def beats_per_breath(self) -> float:
        """The mean pulse times the mean length of a breath."""
        return self.breath_s * float(self.pulse_bpm.mean()) / 60

    @property
    def breaths(self) -> float:
        """How many breaths the usable intervals fill."""
        return len(self.turns) / self.beats_per_breath

    def less_drift(self, values: FloatArray) -> FloatArray:
        """Rows of values, each less the mean of those within a breath to either side."""
        first, stop = np.searchsorted(self.turns, [self.turns - 1, self.turns + 1])
        sums = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
        np.cumsum(values, axis=-1, out=sums[..., 1:])
        return np.asarray(values - (sums[..., stop] - sums[..., first]) / (stop - first))


def placed_beats(recording: Recording) -> PlacedBeats:
    """Place the beats in the recorded, tapped or paced breathing."""
    if resolve_method(recording, "auto") != "recorded":
        raise NoBreathingError(
            "The swing needs a breath that was recorded, tapped or paced. "
            "A breath estimated from the pulse would sway with it by construction."
        )
    turns = breath_turns(recording)
    times_s = recording.end_times_s - recording.intervals_ms / 2000
    usable = recording.valid & (np.interp(times_s, turns.times_s, turns.known, 0, 0) == 1)
    if usable.sum() < FEWEST_BEATS:
        raise NotEnoughDataError(TOO_FEW)
    return PlacedBeats(
        times_s[usable],
        60_000 / recording.intervals_ms[usable],
        np.interp(times_s[usable], turns.times_s, turns.values),
        (recording.joined & np.roll(usable, 1))[usable],
        turns.share_in,
        turns.breath_s,
    )
