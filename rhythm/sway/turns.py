"""How many breaths have passed at each moment."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.breathing.breaths import breathing_phase, breathing_wave
from rhythm.breathing.recorded import require_breathing
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording, Signal

GRID = np.linspace(0, 1, 101)  # places in one breath, from the start of the breath in
FEWEST_BREATHS, FEWEST_BEATS = 3, 15
TOO_FEW = (
    f"The swing needs {FEWEST_BREATHS} breaths and {FEWEST_BEATS} beats together. "
    "Select a longer or cleaner stretch."
)
_SHAPE_HARMONICS = 3  # enough for a quick breath in and a pause after the breath out
_EVENING_STEPS = 24


@dataclass(frozen=True, eq=False)
class Turns:
    """The number of breaths that have passed at each moment.

    `values` count the breaths, and are whole where a breath in begins. A quarter turn takes a
    quarter of the average breath, which lasts `breath_s`; breathing in takes `share_in` of it.
    """

    times_s: FloatArray
    values: FloatArray
    known: BoolArray
    share_in: float
    breath_s: float


def breath_turns(recording: Recording) -> Turns:
    """Count the breaths that have passed at each moment of the usable breathing."""
    signal = require_breathing(recording)
    if signal.measures == "marks":
        return _of_drawn_wave(signal.between(recording.start_s, recording.end_s))
    return _of_belt(recording)


def harmonics(turns: FloatArray, count: int) -> FloatArray:
    """A cosine row for each harmonic of the breath, then a sine row for each."""
    angles = 2 * np.pi * np.outer(np.arange(1, count + 1), turns)
    return np.vstack([np.cos(angles), np.sin(angles)])


def _of_drawn_wave(signal: Signal) -> Turns:
    """Each stroke is half a cosine, so its phase can be read off. A filter would bend it at the
    ends of a short stretch, and wherever the pace changes."""
    if len(signal.values) < 2:
        raise NotEnoughDataError(TOO_FEW)
    wave = np.clip(signal.values.astype(np.float64), -1, 1)
    slope = np.gradient(wave)
    known = np.isfinite(wave + slope)
    parts = (np.copysign(np.arccos(-wave), slope) / (2 * np.pi) % 1)[known]
    touching = np.diff(np.flatnonzero(known)) == 1
    steps = (np.diff(parts) + 0.5) % 1 - 0.5
    # A step across a turning point has the pace of neither stroke.
    strokes = [steps[touching & half[1:] & half[:-1]] for half in (parts < 0.5, parts >= 0.5)]
    if steps[touching].sum() < FEWEST_BREATHS or min(stroke.sum() for stroke in strokes) <= 0:
        raise NotEnoughDataError(TOO_FEW)
    in_s, out_s = (0.5 / (stroke.mean() * signal.rate_hz) for stroke in strokes)
    share_in, breath_s = float(in_s / (in_s + out_s)), float(in_s + out_s)
    # A hole counts for the whole breaths that would fill it.
    times_s = signal.times_s[known]
    whole = np.r_[0, np.cumsum(np.round(np.diff(times_s) / breath_s - np.diff(parts)))]
    turns = np.maximum.accumulate(whole + np.interp(parts, [0, 0.5, 1], [0, share_in, 1]))
    everywhere = np.interp(signal.times_s, times_s, turns)
    return Turns(signal.times_s, everywhere, known, share_in, breath_s)


def _of_belt(recording: Recording) -> Turns:
    phase = breathing_phase(recording, method="recorded")
    turns = np.maximum.accumulate(phase.values) / (2 * np.pi)
    steps = np.diff(turns)[phase.known[1:] & phase.known[:-1]]
    if steps.sum() < FEWEST_BREATHS:
        raise NotEnoughDataError(TOO_FEW)
    turns = _even_in_time(turns, phase.known)
    empty, full = _turning_points(turns[phase.known], breathing_wave(recording).values[phase.known])
    breath_s = float(1 / (steps.mean() * phase.rate_hz))
    return Turns(phase.times_s, turns - empty, phase.known, (full - empty) % 1, breath_s)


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
