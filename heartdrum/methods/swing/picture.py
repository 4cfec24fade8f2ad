"""The swing as plain data, which a browser draws and plays."""

from typing import Any

from heartdrum.methods.method import rounded
from heartdrum.methods.swing import words
from rhythm.sway.average import average_breath
from rhythm.sway.overlay import Overlay
from rhythm.sway.swing import Swing


def drawn(shown: Overlay) -> dict[str, Any]:
    return {
        "breaths": [rounded(row, 2) for row in shown.breaths_bpm],
        "mean": rounded(shown.mean_bpm, 3),
    }


def looped(found: Swing) -> dict[str, Any]:
    loop = average_breath(found)
    return {
        "size": words.size(found),
        "places": rounded(loop.places, 4),
        "strokes": loop.strokes.tolist(),
        "seconds": loop.loop_s,
    }
