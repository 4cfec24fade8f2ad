"""A score as a file of any supported kind."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import IO

from rhythm.errors import ParameterError
from rhythm.files import replacing
from sonify.audio import AUDIO_FORMATS, refuse_long_silence, write_audio
from sonify.kits import DEFAULT_KIT
from sonify.midi import write_midi
from sonify.notation.musicxml import musicxml
from sonify.notation.sheet import View, sheet_svg
from sonify.options import Voice
from sonify.score import Score

SUFFIXES = ("mid", *AUDIO_FORMATS, "svg", "musicxml")


def export(
    score: Score, path: str | Path, *, kit: str = DEFAULT_KIT, view: View = "kircher"
) -> None:
    """Write a score to a .mid, .wav, .flac, .mp3, .svg or .musicxml file, by the path's suffix.

    Sound is stereo at 44,100 Hz; it and MIDI keep the score's seconds. `kit` is "ensemble",
    "stethoscope", "woodblocks" or the app's "recorded". `view`, for .svg, is "kircher",
    "percussion" or "boxes". The mix and the layouts are ours, from no paper.

    >>> import tempfile
    >>> from rhythm import Recording
    >>> from sonify import compose
    >>> score = compose(Recording.from_intervals([800, 850, 800, 750] * 5))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export(score, Path(folder, "heart.mid"))
    ...     Path(folder, "heart.mid").read_bytes()[:4]
    b'MThd'
    """
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix in AUDIO_FORMATS:
        refuse_long_silence(score)
    with replacing(Path(path)) as target:
        _write(score, target, suffix, kit, view, None)


def exported_bytes(
    score: Score,
    suffix: str,
    kit: str = DEFAULT_KIT,
    view: View = "kircher",
    levels: Mapping[Voice, float] | None = None,
) -> bytes:
    """Render a score in memory, as the kind of file that `suffix` names."""
    target = io.BytesIO()
    _write(score, target, suffix, kit, view, levels)
    return target.getvalue()


def _write(
    score: Score,
    target: IO[bytes],
    suffix: str,
    kit: str,
    view: View,
    levels: Mapping[Voice, float] | None,
) -> None:
    if suffix in ("mid", "midi"):
        write_midi(score, target, kit, levels)
    elif suffix in AUDIO_FORMATS:
        write_audio(score, target, suffix, kit, levels)
    elif suffix in ("svg", "musicxml"):
        target.write((sheet_svg(score, view) if suffix == "svg" else musicxml(score)).encode())
    else:
        raise ParameterError(
            f"'.{suffix}' files cannot be written. End the name in .{', .'.join(SUFFIXES)}."
        )
