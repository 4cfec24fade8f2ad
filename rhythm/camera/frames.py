"""A camera's frames, cut into scenes, and into stretches that can be sampled evenly."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import FloatArray, true_runs

COLOURS = ("red", "green", "blue")
RATE_HZ = 120.0
# A finger that comes or goes changes the light by more than this share within `_CUT_S`.
# A strong pulse changes it by a seventh.
_CUT_SHARE, _CUT_S = 0.35, 0.5
_LONGEST_STEP_S = 0.7
_SHORTEST_STRETCH_S = 4.0
_JITTER_S = 0.002
_SURE_HOLE_S = 0.12  # no stamp is so late: frames are lost
_STIFFEST = 15.0


@dataclass(frozen=True, eq=False)
class Frames:
    """A camera's frames: rising times, and a row of mean red, green and blue for each."""

    times_s: FloatArray
    colours: FloatArray

    def between(self, first: int, last: int) -> "Frames":
        """The frames from index `first` to `last`, both included."""
        return Frames(self.times_s[first : last + 1], self.colours[first : last + 1])


@dataclass(frozen=True, eq=False)
class Stretch:
    """Frames resampled at even times.

    Each colour's darkness, a row a colour, `RATE_HZ` times a second. More blood is darker. `seen`
    has the places of the frames, in samples. All between them is interpolated.
    """

    start_s: float
    darkness: FloatArray
    seen: FloatArray


def scenes(frames: Frames) -> list[Frames]:
    """Cut the frames at sudden changes of light, so that a room is judged apart from a finger."""
    earlier = frames.colours[np.searchsorted(frames.times_s, frames.times_s[:-1] - _CUT_S)]
    later = frames.colours[1:]
    light = np.maximum(np.abs(earlier), np.abs(later)).sum(axis=1)
    steady = np.abs(later - earlier).sum(axis=1) <= _CUT_SHARE * light
    return [frames.between(*run) for run in zip(*true_runs(steady), strict=True)]


def stretches(frames: Frames) -> list[Stretch]:
    """Cut the frames wherever many were lost, and resample each long enough part evenly."""
    runs = zip(*true_runs(np.diff(frames.times_s) <= _LONGEST_STEP_S), strict=True)
    parts = (frames.between(*run) for run in runs)
    return [_sampled(part) for part in parts if np.ptp(part.times_s) >= _SHORTEST_STRETCH_S]


def _sampled(frames: Frames) -> Stretch:
    from scipy.interpolate import CubicSpline

    times_s = evened(frames.times_s)
    seen = (times_s - times_s[0]) * RATE_HZ
    darkness = -CubicSpline(seen, frames.colours)(np.arange(seen[-1])).T
    return Stretch(float(times_s[0]), darkness, seen)


def evened(times_s: FloatArray) -> FloatArray:
    """Estimate when the frames were taken, from their time stamps.

    Some phones stamp them when they arrive, in fits and starts. A late stamp makes one step long
    and the next short, whereas a lost frame is never made up for. So the steps tell how much of
    their variance is jitter, and only that much is smoothed away.
    """
    from scipy.linalg import solveh_banded

    steps_s = np.diff(times_s)
    odd_s = np.minimum(steps_s, _SURE_HOLE_S)
    odd_s -= odd_s.mean()
    jitter = -np.mean(odd_s[1:] * odd_s[:-1])
    if jitter < _JITTER_S**2:
        return times_s
    losses = max(odd_s.var() - 2 * jitter, jitter / _STIFFEST)
    ties = np.where(steps_s < _SURE_HOLE_S, jitter / losses, 0)
    even_s = np.linspace(times_s[0], times_s[-1], len(times_s))
    bands = [np.r_[0, -ties], 1 + np.r_[0, ties] + np.r_[ties, 0]]
    return np.asarray(even_s + solveh_banded(bands, times_s - even_s))
