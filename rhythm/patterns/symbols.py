"""From intervals to ones and zeros."""

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import BoolArray, FloatArray
from rhythm.recording import Recording

Symbols = NDArray[np.uint8]

INVALID = 9


def symbols(recording: Recording) -> Symbols:
    """Code each interval as 1 if it is shorter than the one before, else as 0.

    The first interval, and any that touches an artefact or a gap, gets the paper's 9 for "invalid".
    Departure from the paper: intervals on the same step of the device's sampling grid count as
    equal, even where rounding in the file has set them a millisecond apart.

    >>> symbols(Recording.from_intervals([851, 840, 855, 864, 822])).tolist()
    [9, 1, 0, 0, 1]
    """
    return symbols_of(recording.intervals_ms, recording.joined, tie_ms(recording))


def symbols_of(intervals_ms: FloatArray, joined: BoolArray, tie_ms: float) -> Symbols:
    """`symbols` for bare intervals; leading axes hold surrogates that share `joined`."""
    result = np.empty(intervals_ms.shape, np.uint8)
    result[..., 1:] = np.diff(intervals_ms) < -tie_ms
    result[..., ~joined] = INVALID
    return result


def tie_ms(recording: Recording) -> float:
    """The largest difference at which two intervals still count as equal."""
    return recording.resolution_ms / 2


def tie_share(recording: Recording) -> float | None:
    """Share of valid differences that are ties. They all become 0, and so tilt the patterns."""
    differences = np.diff(recording.intervals_ms)[recording.joined[1:]]
    return float(np.mean(np.abs(differences) <= tie_ms(recording))) if len(differences) else None
