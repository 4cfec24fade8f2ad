"""A camera's frames, and the stretches of them in which a finger covers the lens."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, true_runs

COLOURS = ("red", "green", "blue")
RATE_HZ = 120.0
# Light that has passed through a finger is red. Walls, faces and lamps are far nearer a third.
LEAST_RED_SHARE = 0.5
_LONGEST_STEP_S = 0.3
_SHORTEST_STRETCH_S = 4.0
_JITTER_S = 0.003
_EVENED_FRAMES = 3


@dataclass(frozen=True, eq=False)
class Frames:
    """Rising times, and a row of mean red, green and blue for each."""

    times_s: FloatArray
    colours: FloatArray

    @property
    def covered(self) -> BoolArray:
        return np.asarray(self.colours[:, 0] > LEAST_RED_SHARE * self.colours.sum(axis=1))


@dataclass(frozen=True, eq=False)
class Stretch:
    """Each colour's darkness, a row a colour, `RATE_HZ` times a second. More blood is darker."""

    start_s: float
    darkness: FloatArray


def covered_stretches(frames: Frames) -> list[Stretch]:
    """Nothing is interpolated across lost frames, or across a moment without the finger."""
    from scipy.interpolate import CubicSpline

    covered = frames.covered
    unbroken = covered[1:] & covered[:-1] & (np.diff(frames.times_s) <= _LONGEST_STEP_S)
    stretches = []
    for first, last in zip(*true_runs(unbroken), strict=True):
        times_s, colours = frames.times_s[first : last + 1], frames.colours[first : last + 1]
        if times_s[-1] - times_s[0] >= _SHORTEST_STRETCH_S:
            times_s = _evened(times_s)
            grid_s = np.arange(times_s[0], times_s[-1], 1 / RATE_HZ)
            stretches.append(Stretch(float(grid_s[0]), -CubicSpline(times_s, colours)(grid_s).T))
    return stretches


def _evened(times_s: FloatArray) -> FloatArray:
    """Some phones stamp a frame when it arrives, in fits and starts, and not when it was taken."""
    from scipy.ndimage import gaussian_filter1d

    if np.median(np.abs(np.diff(times_s, 2))) <= _JITTER_S:
        return times_s
    even_s = np.linspace(times_s[0], times_s[-1], len(times_s))
    return np.asarray(even_s + gaussian_filter1d(times_s - even_s, _EVENED_FRAMES, mode="nearest"))
