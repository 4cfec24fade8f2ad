"""What the user should know about beats that were found in a wave."""

from rhythm.beats import Train
from rhythm.readers.waves.channel import Channel

_CALLED = {"ecg": "an ECG", "pulse": "a pulse wave"}
_COARSE_HZ = {"ecg": 100.0, "pulse": 25.0}
_FASTEST_PERSON_BPM = 230.0
_NOISE_WORTH_A_NOTE_S = 2.0


def polarity(beats: Train) -> str:
    """Say which way up the wave is: "upright", "inverted" or "unclear"."""
    if not beats.polarity_is_plain:
        return "unclear"
    return "inverted" if beats.search.inverted else "upright"


def notes(channel: Channel, beats: Train, *, stated: bool, alternating: bool) -> list[str]:
    """Word what limits the beats found in a channel, such as coarse timing or dropouts."""
    kind, said = beats.search.kind, []
    if channel.kind in _CALLED and channel.kind != kind and not stated:
        said.append(
            f"{channel.name} is named like {_CALLED[channel.kind]} but has the shape of "
            f"{_CALLED[kind]}, and was read as one."
        )
    if kind == "pulse":
        said.append("Beats come from a pulse wave, whose timing is less sharp than an ECG's.")
    if channel.rate_hz / beats.search.speed < _COARSE_HZ[kind]:
        said.append(
            f"At {channel.rate_hz:g} Hz the samples are {1000 / channel.rate_hz:.0f} ms apart, "
            "so the timing of the beats is coarse."
        )
    if beats.pulse_bpm > _FASTEST_PERSON_BPM:
        said.append(
            f"The pulse is {beats.pulse_bpm:.0f} a minute, as in a small animal. "
            "If this is a person, check the sampling rate."
        )
    if beats.twinned > 0.5:
        said.append(
            "Most beats are followed by a strong second wave, which was not counted. If those "
            f"are beats too, the pulse is twice the {beats.pulse_bpm:.0f} a minute found."
        )
    if alternating:
        said.append(
            "Tall and small beats take turns, and all were counted. If the small ones are "
            f"second waves, the pulse is half the {beats.pulse_bpm:.0f} a minute found."
        )
    if beats.search.hum_hz:
        said.append("Mains hum was filtered out to find the beats.")
    if beats.noise_s > _NOISE_WORTH_A_NOTE_S:
        said.append(
            f"For {beats.noise_s:,.0f} s the signal is too noisy or flat to show beats. "
            "That time is masked or left out."
        )
    if beats.dropouts:
        places = "1 place" if beats.dropouts == 1 else f"{beats.dropouts:,} places"
        said.append(f"Samples are missing in {places}. No interval spans such a gap.")
    return said
