"""Beat times from an ECG or a pulse wave, to a fraction of a sample.

`survey` tries each reading on excerpts, `rules` judges what they give, and `tracing` applies the
best to the whole signal.
"""

from dataclasses import replace

from rhythm.beats.pacing import without_pacing
from rhythm.beats.rules import Trust
from rhythm.beats.survey import LOWEST_RATE_HZ, Trial, survey
from rhythm.beats.tracing import Beats, HeartKind, Train, trace
from rhythm.errors import ReadError
from rhythm.recording import Signal

__all__ = [
    "LOWEST_RATE_HZ",
    "Beats",
    "HeartKind",
    "Train",
    "Trial",
    "Trust",
    "find_beats",
    "follow",
    "survey",
    "without_pacing",
]


def find_beats(signal: Signal, *, inverted: bool | None = None) -> Beats | None:
    """Detect heartbeats in an "ecg" or "pulse" signal; None if it shows no repeating beat."""
    kind: HeartKind = "ecg" if signal.kind == "ecg" else "pulse"
    if signal.rate_hz < LOWEST_RATE_HZ[kind]:
        raise ReadError(
            f"At {signal.rate_hz:g} Hz the beats cannot be timed; the signal needs "
            f"{LOWEST_RATE_HZ[kind]:g} Hz or more. Check the sampling rate."
        )
    trial = survey(signal, (kind,), Trust.STATED, inverted)
    return follow(signal, trial) if trial else None


def follow(signal: Signal, trial: Trial) -> Train | None:
    """Detect the beats of a whole signal, with the search that suited its excerpts in `trial`."""
    if (beats := trace(signal, trial.search)) is None:
        return None
    return replace(beats, polarity_is_plain=trial.beats.polarity_is_plain)
