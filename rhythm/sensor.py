"""Whether the beats were timed at the pulse, as an optical sensor does, and not at the heart."""

import re

from rhythm.recording import Origin, Sensor

_PULSE_COLUMN = re.compile(r"(?<![a-z])(ppi?|ppg|bvp|pleth)(?![a-z])|pulse.?(to|interval)", re.I)


def sensor_named_by(column: str) -> Sensor:
    """Tell the kind of sensor from a file's name for its column of beats, such as "PPI"."""
    return "pulse" if _PULSE_COLUMN.search(column) else "unknown"


def is_from_pulse_wave(origin: Origin) -> bool:
    """Whether a pulse sensor or a camera timed the beats."""
    return origin.sensor in ("pulse", "camera")
