"""Every breath laid over the others, beside chance, and the average breath as a loop."""

from typing import Any

from heartdrum.methods import swing
from heartdrum.methods.options import Options
from heartdrum.methods.swing import words
from heartdrum.ui.widgets.feed import rounded
from heartdrum.ui.widgets.mount import mount_module
from rhythm.recording import Recording
from rhythm.sway.average import average_breath
from rhythm.sway.overlay import Overlay
from rhythm.sway.swing import Swing


def swing_picture(recording: Recording, options: Options, key: str, play: str = "Hear it") -> None:
    """Noise has a mean curve too, so only a swing beyond chance is measured out and played."""
    found, (own, by_chance) = swing.result(recording), swing.overlays(recording, options)
    data = {
        "own": _drawn(own),
        "chance": _drawn(by_chance),
        "title": f"{'Every breath' if own.is_complete else 'Breaths'}, laid over one another"
        + " (simulated)" * recording.origin.simulated,
        "play": play,
        "limits": own.limits_bpm,
        "shareIn": found.share_in,
        "average": _average(found) if swing.is_found(recording, options) else None,
    }
    mount_module("swing", data, key)


def _drawn(shown: Overlay) -> dict[str, Any]:
    return {
        "breaths": [rounded(row, 2) for row in shown.breaths_bpm],
        "mean": rounded(shown.mean_bpm, 3),
    }


def _average(found: Swing) -> dict[str, Any]:
    loop = average_breath(found)
    return {
        "size": words.size(found),
        "places": rounded(loop.places, 4),
        "strokes": loop.strokes.tolist(),
        "seconds": loop.loop_s,
    }
