"""Whether early beats recur so often that they, and not the breath, make the rhythm.

The rule is ours, and is no diagnosis. It goes by timing alone.
"""

import numpy as np

from rhythm.cleaning import timing_mask
from rhythm.irregularity import is_wholly_irregular
from rhythm.recording import Mask, Recording

_FEWEST, _LEAST_SHARE = 8, 0.1


def early_beats_recur(recording: Recording) -> bool:
    """Whether at least one beat in ten is premature, with or without cleaning.

    In a wholly irregular rhythm no beat is due at any time, so none is early.
    """
    steps = np.diff(recording.intervals_ms)
    notched = (steps[:-1] < 0) & (steps[1:] > 0)
    early = np.sum(notched & (timing_mask(recording)[1:-1] == Mask.ECTOPIC))
    frequent = early >= max(_FEWEST, _LEAST_SHARE * len(recording))
    return bool(frequent) and not is_wholly_irregular(recording)
