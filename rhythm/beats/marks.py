"""What a detector finds in one block of a wave, and which of it lies in noise."""

from dataclasses import dataclass

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, true_runs

FEWEST_MARKS = 3
_CLEAN_RUN = 4
_NOISY_MARKS, _NOISY_SHARE = 4, 0.5
_HOPELESS_MARKS, _HOPELESS_SHARE = 12, 0.9
_IN_PACE = 0.1


@dataclass(frozen=True, eq=False)
class Marks:
    """The beats that a detector has marked in one block of a wave.

    `places` count samples. A `usual` mark has the commonest shape; a `credible` one is a beat, if
    an odd one. `twinned` marks are followed by a strong second wave that was not counted.
    """

    places: FloatArray
    usual: BoolArray
    credible: BoolArray
    inverted: bool
    polarity_is_plain: bool
    twinned: BoolArray | None = None


def in_noise(places: FloatArray, credible: BoolArray) -> tuple[BoolArray, BoolArray]:
    """Flag the marks that lie in noise, and those among them not worth keeping even masked.

    Noise is a stretch between two clean runs in which most marks are not credible. A few odd
    marks in a row are left to cleaning: they may be ectopic beats.
    """
    clean, doubtful, hopeless = np.zeros((3, len(credible)), bool)
    for start, stop in zip(*true_runs(credible), strict=True):
        clean[start:stop] = stop - start >= _CLEAN_RUN
    for start, stop in zip(*true_runs(~clean), strict=True):
        odd = int(np.sum(~credible[start:stop]))
        if odd < _NOISY_SHARE * (stop - start):
            continue
        if start == 0 or stop == len(credible):
            doubtful[start:stop] = hopeless[start:stop] = True
        elif odd >= _NOISY_MARKS:
            doubtful[start:stop] = True
            if odd >= max(_HOPELESS_MARKS, _HOPELESS_SHARE * (stop - start)):
                hopeless[start:stop] = not _keeps_pace(places, start, stop)
    return doubtful, hopeless


def _keeps_pace(places: FloatArray, start: int, stop: int) -> bool:
    pace = np.median(np.diff(places[start - _CLEAN_RUN : start]))
    return bool(np.median(np.abs(np.diff(places[start - 1 : stop + 1]) / pace - 1)) < _IN_PACE)
