"""Each beat's pulse, and its place in the breath."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.breathing.breaths import breathing_phase, breathing_wave, resolve_method
from rhythm.errors import NoBreathingError, NotEnoughDataError
from rhythm.recording import Recording

GRID = np.linspace(0, 1, 101)  # places in one breath, from the start of the breath in
_FEWEST_BREATHS, _FEWEST_BEATS = 3, 15
_SHAPE_HARMONICS = 3  # enough for a quick breath in and a pause after the breath out
_EVENING_STEPS = 24


@dataclass(frozen=True, eq=False)
class PlacedBeats:
    """The usable intervals, each at its middle.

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
        return self.breath_s * float(self.pulse_bpm.mean()) / 60

    @property
    def breaths(self) -> float:
        """How many breaths the usable intervals fill."""
        return len(self.turns) / self.beats_per_breath

    def less_drift(self, values: FloatArray) -> FloatArray:
        """Rows of values, each less the mean of those within a breath to either side."""
        first, stop = np.searchsorted(self.turns, [self.turns - 1, self.turns + 1])
        sums = np.cumsum(np.insert(values, 0, 0, axis=-1), axis=-1)
        return np.asarray(values - (sums[..., stop] - sums[..., first]) / (stop - first))


def placed_beats(recording: Recording) -> PlacedBeats:
    """Place the beats in the recorded, tapped or paced breathing."""
    if resolve_method(recording, "auto") != "recorded":
        raise NoBreathingError(
            "The swing needs a breath that was recorded, tapped or paced. "
            "A breath estimated from the pulse would sway with it by construction."
        )
    phase = breathing_phase(recording, method="recorded")
    times_s = recording.end_times_s - recording.intervals_ms / 2000
    usable = recording.valid & (np.interp(times_s, phase.times_s, phase.known, 0, 0) == 1)
    turns = np.maximum.accumulate(phase.values) / (2 * np.pi)
    steps = np.diff(turns)[phase.known[1:] & phase.known[:-1]]
    if usable.sum() < _FEWEST_BEATS or steps.sum() < _FEWEST_BREATHS:
        raise NotEnoughDataError(
            f"The swing needs {_FEWEST_BREATHS} breaths and {_FEWEST_BEATS} beats together. "
            "Select a longer or cleaner stretch."
        )
    turns = _even_in_time(turns, phase.known)
    empty, full = _turning_points(turns[phase.known], breathing_wave(recording).values[phase.known])
    return PlacedBeats(
        times_s[usable],
        60_000 / recording.intervals_ms[usable],
        np.interp(times_s[usable], phase.times_s, turns - empty),
        (recording.joined & np.roll(usable, 1))[usable],
        (full - empty) % 1,
        float(1 / (steps.mean() * phase.rate_hz)),
    )


def harmonics(turns: FloatArray, count: int) -> FloatArray:
    """A cosine row for each harmonic of the breath, then a sine row for each."""
    angles = 2 * np.pi * np.outer(np.arange(1, count + 1), turns)
    return np.vstack([np.cos(angles), np.sin(angles)])


def _even_in_time(turns: FloatArray, known: BoolArray) -> FloatArray:
    """The phase of a lopsided breath hurries and lingers. Afterwards a quarter turn takes a
    quarter of the average breath."""
    whole, part = np.divmod(turns, 1)
    counts, edges = np.histogram(part[known], _EVENING_STEPS, (0, 1))
    return np.asarray(whole + np.interp(part, edges, np.r_[0, np.cumsum(counts)] / counts.sum()))


def _turning_points(turns: FloatArray, wave: FloatArray) -> tuple[float, float]:
    """Where the lungs are emptiest and fullest, in the mean of all breaths."""
    # The steps' mean is free of the belt's drift, and their sum is the wave again.
    rises = np.diff(wave) * (np.diff(turns) < 1 / 4)
    rows = harmonics((turns[1:] + turns[:-1]) / 2, _SHAPE_HARMONICS)
    slope = (rows @ rises) @ harmonics(GRID, _SHAPE_HARMONICS)
    volume = np.cumsum(slope) - slope / 2
    return float(GRID[volume.argmin()]), float(GRID[volume.argmax()])
