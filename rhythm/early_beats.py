"""Whether early beats recur so often that they, and not the breath, make the rhythm.

The rule is ours, and is no diagnosis. It goes by timing alone.
"""

import numpy as np

from rhythm.arrays import BoolArray
from rhythm.cleaning import timing_mask
from rhythm.irregularity import is_wholly_irregular
from rhythm.recording import Mask, Recording

_FEWEST, _LEAST_SHARE = 8, 0.1
# Early beats that stay in the analysis make a pattern sooner.
_LEAST_UNMASKED_SHARE = 0.04


def early_beats_recur(recording: Recording) -> bool:
    """Whether one beat in ten is premature, or one in 25 is and has not been masked."""
    early = _early(recording)
    often = _reach(early, _LEAST_SHARE) or _reach(early & recording.valid, _LEAST_UNMASKED_SHARE)
    # In a wholly irregular rhythm no beat is due at any time, so none is early.
    return often and not is_wholly_irregular(recording)


def early_beats_unmasked(recording: Recording) -> bool:
    """Whether recurring early beats are left in, where they would pass for breaths."""
    return _reach(_early(recording) & recording.valid, _LEAST_UNMASKED_SHARE)


def _early(recording: Recording) -> BoolArray:
    """The short interval of each premature beat, without the pause after it."""
    steps = np.diff(recording.intervals_ms)
    notched = np.zeros(len(recording), bool)
    notched[1:-1] = (steps[:-1] < 0) & (steps[1:] > 0)
    return np.asarray(notched & (timing_mask(recording) == Mask.ECTOPIC))


def _reach(flags: BoolArray, share: float) -> bool:
    return bool(flags.sum() >= max(_FEWEST, share * len(flags)))
