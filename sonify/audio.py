"""A score as stereo sound, block by block, so that any length fits in memory."""

from collections.abc import Iterator, Mapping
from typing import IO

import numpy as np

from rhythm.errors import ParameterError
from sonify.callback_stream import CallbackStream
from sonify.kits import DEFAULT_KIT, kit
from sonify.options import Voice
from sonify.score import Score
from sonify.synthesis import SAMPLE_RATE, Samples, drone_loop

AUDIO_FORMATS = ("wav", "flac", "mp3")
_BLOCK = 4 * SAMPLE_RATE  # whole turns of the drone's loop
_RING_OUT_S = 1.3
# The browser's speaker has the same ceiling.
_KNEE, _BEND = 0.72, 0.1
_LONGEST_REST_S = 60.0
_BEARABLE_SILENCE_S = 3600.0
_WAV_FRAMES = (2**32 - 1000) // 4


def audio_blocks(
    score: Score, kit_name: str = DEFAULT_KIT, levels: Mapping[Voice, float] | None = None
) -> Iterator[Samples]:
    """Render a score as blocks of (frames, 2) samples at 44.1 kHz.

    `levels` scales voices; 1 is as mixed.
    """
    chosen, levels = kit(kit_name), levels or {}
    times_s, numbers, gains = chosen.strokes(score.notes)
    starts = np.round(times_s * SAMPLE_RATE).astype(np.int64)
    waves = []
    for instrument in chosen.instruments:
        angle = (instrument.pan + 1) * np.pi / 4
        sides = np.array([np.cos(angle), np.sin(angle)]) * levels.get(instrument.voice, 1.0)
        waves.append(np.outer(instrument.samples, sides).astype(np.float32))
    tail = max(map(len, waves))
    drone = (
        np.resize(drone_loop(), _BLOCK) * levels.get("drone", 1.0) * 0.5**0.5
        if score.drone.any()
        else None
    )
    swell = (np.r_[0, score.times_s, score.duration_s], np.r_[0, score.drone**2, 0])
    mix = np.zeros((_BLOCK + tail, 2), np.float32)
    total = frame_count(score)
    for at in range(0, total, _BLOCK):
        near = slice(*np.searchsorted(starts, [at, at + _BLOCK]))
        for start, number, gain in zip(
            (starts[near] - at).tolist(), numbers[near].tolist(), gains[near].tolist(), strict=True
        ):
            mix[start : start + len(waves[number])] += gain * waves[number]
        if drone is not None:
            mix[:_BLOCK] += (drone * np.interp((at + np.arange(_BLOCK)) / SAMPLE_RATE, *swell))[
                :, np.newaxis
            ]
        yield _limited(mix[: min(_BLOCK, total - at)])
        mix[:tail], mix[tail:] = mix[_BLOCK:].copy(), 0


def frame_count(score: Score) -> int:
    """The length of a score's audio in frames, with time for the last stroke to ring out."""
    return round(max(score.times_s[-1] + _RING_OUT_S, score.duration_s) * SAMPLE_RATE)


def write_audio(
    score: Score,
    target: IO[bytes],
    suffix: str,
    kit_name: str = DEFAULT_KIT,
    levels: Mapping[Voice, float] | None = None,
) -> None:
    """Render a score into `target` as stereo WAV, FLAC or MP3, by `suffix`."""
    import soundfile

    if suffix not in AUDIO_FORMATS:
        raise ParameterError(f"Audio is written as {', '.join(AUDIO_FORMATS)}, not {suffix!r}.")
    # A plain WAV file ends at 4 GB, which is 6.7 hours.
    container = "RF64" if suffix == "wav" and frame_count(score) > _WAV_FRAMES else suffix.upper()
    stream = CallbackStream(target)
    try:
        with soundfile.SoundFile(stream, "w", SAMPLE_RATE, 2, format=container) as file:
            for block in audio_blocks(score, kit_name, levels):
                file.write(block if suffix == "mp3" else np.rint(block * 32767).astype(np.int16))
                stream.check()
    finally:
        stream.check()


def refuse_long_silence(score: Score) -> None:
    """Raise `ParameterError` if a score's gaps would make long audio that is mostly silent."""
    rests_s = np.diff(np.r_[0, score.times_s[score.valid], score.duration_s])
    silent_s = float(rests_s[rests_s > _LONGEST_REST_S].sum())
    if silent_s > max(_BEARABLE_SILENCE_S, score.duration_s / 2):
        hours = silent_s / 3600
        length = f"{hours:.1f} hours" if hours < 48 else f"{hours / 24:.0f} days"
        raise ParameterError(
            f"The gaps in this recording would be {length} of silence. Add --skip-gaps, "
            "or select a stretch with --start and --end."
        )


def _limited(block: Samples) -> Samples:
    """Bends the rare peak, where many strokes pile up, instead of clipping it."""
    if max(block.max(), -block.min()) <= _KNEE:
        return block.copy()
    over = np.maximum(np.abs(block) - _KNEE, 0)
    return np.asarray(block - np.sign(block) * (over - _BEND * np.tanh(over / _BEND)), np.float32)
