"""Which channels the 0.15 Hz paper's methods look at."""

import rhythm
from heartdrum.cache import cached
from heartdrum.methods.options import Options
from rhythm.breathing.recorded import require_breathing
from rhythm.errors import NoBreathingError
from rhythm.recording import Recording, Signal
from rhythm.series import RR, Series, channel_names, rr_series, signal_series

SLOW_RATE_HZ = 4.0

series = cached(rhythm.channel_series)


def beside_breathing(recording: Recording) -> list[str]:
    """The channels that can be set against the breathing."""
    signals = recording.signals
    return [n for n in channel_names(recording) if n == RR or signals[n].kind != "breathing"]


def slow_channel(recording: Recording, options: Options) -> str:
    """The chosen one, or else the one that the paper would take: a pulse wave if there is one."""
    names = beside_breathing(recording)
    if options.channel in names:
        return options.channel
    return next((name for name in names[1:] if recording.signals[name].kind == "pulse"), RR)


def in_words(recording: Recording, name: str) -> str:
    """A channel as a plain sentence names it."""
    if name == RR:
        return "the pulse"
    kinds = {"pulse": "the pulse sensor's signal", "breathing": "the breathing", "ecg": "the ECG"}
    return kinds.get(recording.signals[name].kind, name)


def breathing_channel(recording: Recording) -> Signal:
    """The usable breathing, or an error that says why there is none."""
    if recording.breathing is None:
        raise NoBreathingError(
            "This needs recorded breathing: "
            "an estimate comes from the heart itself, so it would agree by construction."
        )
    return require_breathing(recording)


@cached
def breathing_series(recording: Recording, rate_hz: float) -> Series:
    """On the time grid of `series`, and not `known` where the breathing is left out."""
    belt, beats = breathing_channel(recording), rr_series(recording, rate_hz)
    return signal_series(belt, rate_hz, beats.start_s, len(beats.values))
