"""A map of coupling against detuning, with a point to drag."""

from heartdrum.ui.widgets.mount import ignore, mount_module, sent
from rhythm.simulation.regions import LOCKING_RANGE

_REACH = 0.1
_START = {"detuning": 0.04, "coupling": 0.2}


def tongue(key: str) -> tuple[float, float]:
    """The chosen detuning, as a share of the breathing rate, and the coupling from 0 to 1."""
    point = sent(key, "point") or _START
    data = {"tongue": {"reach": _REACH, "lockingRange": LOCKING_RANGE}, "point": point}
    mount_module("tongue", data, key, point=ignore)
    return max(-_REACH, min(_REACH, float(point["detuning"]))), float(point["coupling"])
