"""Whether the beats were timed at the pulse, as an optical sensor does, and not at the heart."""

import re

from rhythm.recording import Origin

CAMERA = "Fingertip on a camera"
_OPTICAL_FORMATS = ("Empatica E4", "Apple Health")
_PULSE_COLUMN = re.compile(r"(?<![a-z])(ppi?|ppg|bvp|pleth)(?![a-z])|pulse.?(to|interval)", re.I)


def is_from_pulse_wave(origin: Origin) -> bool:
    """Judged by what the reader noted, which a saved session keeps. Bare intervals do not tell."""
    details = dict(origin.details)
    if (content := details.get("Content")) in ("ecg", "pulse"):
        return content == "pulse"
    return origin.format in _OPTICAL_FORMATS or bool(
        _PULSE_COLUMN.search(details.get("Column", ""))
    )
