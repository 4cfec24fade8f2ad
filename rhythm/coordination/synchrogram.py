"""The breathing phase at each beat."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.breathing.breaths import BreathMethod, breathing_phase, resolve_method
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording
from rhythm.series import Series

_FEWEST_BEATS = 10


@dataclass(frozen=True, eq=False)
class Synchrogram:
    """The valid beats, the unwrapped breathing phase at each, and its place in the recording.

    Beats with the same `run` have no artefact or gap between them. An `estimated` phase comes
    from the very beats that are set against it.
    """

    times_s: FloatArray
    phase: FloatArray
    beat: IntArray
    run: IntArray
    estimated: bool

    def psi(self, breaths: int) -> FloatArray:
        """Each beat's place within `breaths` breaths, from 0 up to `breaths` (equation A1)."""
        return np.asarray(self.phase / (2 * np.pi) % breaths)


def synchrogram(recording: Recording, *, method: BreathMethod = "auto") -> Synchrogram:
    """Find the breathing phase at each valid beat.

    The phase is unwrapped, in radians, and 0 at the top of a breath. Times are in seconds, and
    `psi` is in breaths; `method` is as in `breaths`. Inferred, as the paper does not say: the phase
    is the Hilbert phase of the band-passed breathing. Departure: without recorded breathing, the
    phase is `estimated` from the beats themselves.

    >>> from rhythm import simulate_preset
    >>> recording = simulate_preset("4to1").recording
    >>> gram = synchrogram(recording)
    >>> gram.estimated, round(float(np.median(np.diff(gram.psi(1)))), 2)
    (False, 0.25)
    """
    method = resolve_method(recording, method)
    return synchrogram_of(
        recording, breathing_phase(recording, method=method), estimated=method != "recorded"
    )


def synchrogram_of(recording: Recording, phase: Series, *, estimated: bool) -> Synchrogram:
    """The synchrogram against any unwrapped phase."""
    times_s, grid_s = recording.end_times_s, phase.times_s
    usable = recording.valid & (np.interp(times_s, grid_s, phase.known, left=0, right=0) > 0)
    beat = np.flatnonzero(usable)
    if len(beat) < _FEWEST_BEATS:
        raise NotEnoughDataError(
            f"Only {len(beat)} beats have a breathing phase. Select a longer or cleaner stretch."
        )
    run = np.cumsum(~recording.joined[beat] | (np.diff(beat, prepend=-2) > 1), dtype=np.int64)
    return Synchrogram(
        times_s[beat], np.interp(times_s[beat], grid_s, phase.values), beat, run, estimated
    )
