"""The breath that a score plays and draws."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.breathing.breaths import BreathMethod, Breaths, breathing_wave, breaths, resolve_method
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording
from rhythm.series import Series
from sonify.gaps import sittings


@dataclass(frozen=True, eq=False)
class Breathing:
    """The counted breaths, on the recording's clock, and a curve for each sitting.

    A curve rises with breathing in, and a usual breath reaches from about -1 to 1.
    """

    starts_s: FloatArray
    ends_s: FloatArray
    curves: tuple[Series, ...]
    estimated: bool

    def turn(self, times_s: FloatArray) -> FloatArray:
        """How far each time is through its breath; outside 0 to 1 where none is counted."""
        breath: IntArray = np.maximum(np.searchsorted(self.starts_s, times_s, side="right") - 1, 0)
        starts_s = self.starts_s[breath]
        return np.asarray((times_s - starts_s) / (self.ends_s[breath] - starts_s))

    def level(self, times_s: FloatArray) -> FloatArray:
        """The curve at these times; NaN where no usable breathing is recorded or estimated."""
        level = np.full(times_s.shape, np.nan)
        for curve in self.curves:
            place = (times_s - curve.start_s) * curve.rate_hz
            inside = (place >= 0) & (place < len(curve.values) - 1)
            before, share = place[inside].astype(int), place[inside] % 1
            between = (1 - share) * curve.values[before] + share * curve.values[before + 1]
            level[inside] = np.where(curve.known[before] & curve.known[before + 1], between, np.nan)
        if self.estimated:
            turn = self.turn(times_s)
            level[(turn < 0) | (turn > 1)] = np.nan
        return level


def breathing(
    recording: Recording, method: BreathMethod, count: Callable[..., Breaths] = breaths
) -> Breathing | None:
    """Find the breaths that a score plays; None if there are none, or they show too weakly."""
    counted = []
    for sitting in sittings(recording):
        with suppress(NotEnoughDataError):
            found = count(sitting, method=resolve_method(sitting, method))
            if len(found) and not found.too_weak:
                counted.append((found, _curve(sitting, found)))
    if not counted:
        return None
    return Breathing(
        np.concatenate([found.starts_s for found, _ in counted]),
        np.concatenate([found.ends_s for found, _ in counted]),
        tuple(curve for _, curve in counted),
        counted[0][0].estimated,
    )


def _curve(recording: Recording, found: Breaths) -> Series:
    """A recorded breath is drawn as it was recorded. Otherwise a shorter interval means in."""
    curve, sign = found.curve, -1
    if not found.estimated:
        curve, sign = breathing_wave(recording), 1
    values = sign * (curve.values - np.median(curve.values)) / (found.swing / 2 or 1)
    return Series(values, curve.rate_hz, curve.start_s, curve.known)
