"""Every breath laid over the others, beside chance, and the average breath as a loop."""

from heartdrum.methods import swing
from heartdrum.methods.options import Options
from heartdrum.methods.swing.picture import drawn, looped
from heartdrum.ui.widgets.mount import mount_module
from rhythm.recording import Recording


def swing_picture(recording: Recording, options: Options, key: str, play: str = "Hear it") -> None:
    """Noise has a mean curve too, so only a swing beyond chance is measured out and played."""
    found, (own, by_chance) = swing.result(recording), swing.overlays(recording, options)
    data = {
        "own": drawn(own),
        "chance": drawn(by_chance),
        "title": f"{'Every breath' if own.is_complete else 'Breaths'}, laid over one another"
        + " (simulated)" * recording.origin.simulated,
        "play": play,
        "limits": own.limits_bpm,
        "shareIn": found.share_in,
        "average": looped(found) if swing.is_found(recording, options) else None,
    }
    mount_module("swing", data, key)
