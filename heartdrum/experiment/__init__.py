"""The three minutes: their steps, and what they show of one heart."""

from rhythm.recording import Recording


def is_experiment(recording: Recording) -> bool:
    return any(event.is_step for event in recording.events)
