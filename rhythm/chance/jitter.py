"""Which patterns would badly timed beats play by themselves?

A beat that is timed early shortens one interval and lengthens the next. Such zigzags beat shuffles
as 2:1, 7:3 or 5:2, but unlike a rhythm they make no peak in the spectrum. The rule is ours.
"""

from collections.abc import Sequence

from rhythm.ratio import Ratio
from rhythm.recording import Recording
from rhythm.slow.background import background_of_beats

_ZIGZAG_BEATS = 3  # jitter favours only patterns that are quicker
_SEARCHED = 1 / 2 - 1 / _ZIGZAG_BEATS  # waves a beat


def explained_by_jitter(recording: Recording, ratios: Sequence[Ratio]) -> tuple[Ratio, ...]:
    """Those of `ratios` that are as quick as jitter and have no wave of their own length."""
    if not (quick := [ratio for ratio in ratios if ratio.value < _ZIGZAG_BEATS]):
        return ()
    noise = background_of_beats(recording)
    beat_hz = 1000 / float(recording.intervals_ms[recording.valid].mean())
    return tuple(r for r in quick if not noise.has_peak(beat_hz / r.value, _SEARCHED * beat_hz))
