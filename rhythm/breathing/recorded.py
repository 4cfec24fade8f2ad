"""The recorded breathing that analyses may use."""

from rhythm.recording import Recording, Signal


def usable_breathing(recording: Recording) -> Signal | None:
    """The recorded breathing as a volume, NaN where it is left out; None if none is left."""
    return recording.breathing
