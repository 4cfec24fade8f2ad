"""A camera's frames as a recording, whether they come from a table or live from the page."""

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.camera.frames import Frames
from rhythm.camera.pulse import camera_pulse
from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.limits import check_limit
from rhythm.recording import Recording

_LONGEST_HOURS = 3
_ROUGH = (
    "The pulse is faint in these frames, so its beats are timed only to within some 30 ms. "
    "Press less, and warm the finger."
)


def from_frames(times_s: FloatArray, colours: FloatArray, draft: Draft) -> Recording:
    """Build a recording from the times and mean colours of a camera's frames.

    A frame that lacks a number, or repeats a time, is left out. The clock stays as it is.
    """
    whole = np.isfinite(times_s) & np.isfinite(colours).all(axis=1)
    times_s, first_at = np.unique(times_s[whole], return_index=True)
    if len(times_s) < 2:
        raise ReadError("It holds no frames with a time and three colours.")
    check_limit((times_s[-1] - times_s[0]) / 3600, _LONGEST_HOURS, "hours of camera frames")
    pulse = camera_pulse(Frames(times_s, colours[whole][first_at]))
    draft.format, draft.sensor = "Fingertip on a camera", "camera"
    draft.details |= {
        "Content": "pulse",
        "Colour": pulse.colour,
        "Sampling rate": f"{1 / np.median(np.diff(times_s)):.0f} frames a second",
    }
    draft.signals = {f"Camera, {pulse.colour}": pulse.wave, **draft.signals}
    if pulse.rough:
        draft.notes.append(_ROUGH)
    if unlike := int(np.sum(~pulse.good)):
        draft.notes.append(
            f"Masked, as a beat is unlike the others: {unlike:,} of {len(pulse.good):,} intervals."
        )
    return draft.from_timed_intervals(pulse.intervals_ms, pulse.ends_s, valid=pulse.good)
