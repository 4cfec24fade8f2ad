"""The swing in everyday words."""

import numpy as np

from rhythm.recording import Recording, Way
from rhythm.sway.overlay import Overlay
from rhythm.sway.swing import Swing

NO_BREATH = "That takes a recorded breath."
TOO_SHORT = (
    "Too few breaths and beats lie together here to show a sway. "
    "A minute or two of both would be enough."
)
_SLOWER = "Slow, deep breaths while sitting still show it best."
NOT_FOUND: dict[Way | None, str] = {
    None: f"This pulse follows the breath no more than chance would have it. {_SLOWER}",
    "tapped": f"This pulse follows the taps no more than chance would have it. {_SLOWER}",
    "paced": "This pulse follows the pacer no more than chance would have it. "
    "If the pacer was hard to keep up with, try again at an easier pace.",
}
BY_CHANCE = (
    "By chance: the same pulse, with each breath or two moved to a random moment. "
    "The lines still wave, but no longer together."
)
_NEAR_SHARE = 0.1  # of a breath, to count as its top or its start


def figure(found: Swing) -> str:
    """In whole beats, unless the swing is so small that they would misstate it."""
    bpm = found.beats_per_min
    return f"{bpm:.{0 if bpm >= 2 else 1}f}"


def size(found: Swing) -> str:
    return f"{figure(found)} beats a minute"


def peak(found: Swing) -> str:
    """Completes "The pulse is fastest ..."."""
    if abs(found.peak_share - found.share_in) <= _NEAR_SHARE:
        return "when the lungs are about full"
    if min(found.peak_share, 1 - found.peak_share) <= _NEAR_SHARE:
        return "when the lungs are about empty"
    return "while breathing in" if found.peak_share < found.share_in else "while breathing out"


def swayed(recording: Recording, found: Swing) -> str:
    return (
        f"{_this_pulse(recording)} rises and falls by {size(found)} with the average breath, "
        f"and is fastest {peak(found)}."
    )


def without_breathing(recording: Recording, waves_per_min: float | None) -> str:
    if waves_per_min:
        return (
            f"{_this_pulse(recording)} rises and falls about {waves_per_min:.0f} times a minute, "
            "as breathing would make it. A recorded breath would show if that is the cause."
        )
    step = "A recorded breath would show how much of that is its sway."
    if not recording.valid.any():
        return "No beat is usable here. Select another stretch."
    slow, fast = np.percentile(60_000 / recording.intervals_ms[recording.valid], [5, 95]).round()
    if slow == fast:
        return f"{_this_pulse(recording)} stays at {slow:.0f} beats a minute, so it hardly sways."
    return (
        f"{_this_pulse(recording)} moves between {slow:.0f} and {fast:.0f} beats a minute. {step}"
    )


def reading(own: Overlay) -> str:
    some = "" if own.is_complete else f" Only {len(own.breaths_bpm)} of them are drawn."
    return (
        f"Each thin line is the pulse during one breath, with slow drift taken out.{some} "
        "The thick line is the mean of all breaths, and its height is the swing."
    )


def _this_pulse(recording: Recording) -> str:
    return "This simulated pulse" if recording.origin.simulated else "This pulse"
