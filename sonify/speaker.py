"""Playing on this machine's speaker."""

from rhythm.errors import HeartdrumError
from sonify.audio import audio_blocks, refuse_long_silence
from sonify.kits import DEFAULT_KIT
from sonify.score import Score
from sonify.synthesis import SAMPLE_RATE

_INSTEAD = "Or use the app, or `heartdrum render FILE -o heart.wav`; neither needs it."
_PIECE = SAMPLE_RATE // 5  # short, so that Ctrl+C is heard at once


class SpeakerError(HeartdrumError):
    """There is no way to make sound here."""


def play(score: Score, kit_name: str = DEFAULT_KIT) -> None:
    """Play the score on this machine's speaker, and return when it has ended.

    It sounds for `score.duration_s` seconds, as the audio of `export` does with the same kit. The
    mix is ours, from no paper. Without PortAudio or a speaker, it raises `HeartdrumError`.

    >>> from rhythm import Recording
    >>> from sonify import compose
    >>> score = compose(Recording.from_intervals([800, 850, 800, 750] * 5))
    >>> play(score, "woodblocks")  # doctest: +SKIP
    """
    refuse_long_silence(score)
    try:
        import sounddevice
    except OSError:
        raise SpeakerError(
            "Playing needs the PortAudio library. Install it with `sudo apt install libportaudio2` "
            "(Debian, Ubuntu), `sudo dnf install portaudio` or `brew install portaudio`. "
            f"{_INSTEAD}"
        ) from None
    try:
        with sounddevice.OutputStream(SAMPLE_RATE, channels=2, dtype="float32") as stream:
            for block in audio_blocks(score, kit_name):
                for start in range(0, len(block), _PIECE):
                    stream.write(block[start : start + _PIECE])
    except sounddevice.PortAudioError as error:
        raise SpeakerError(
            f"No sound output device could be opened ({error}). Connect a speaker; on Linux, "
            f"install pipewire-alsa or libasound2-plugins. {_INSTEAD}"
        ) from None
