"""WAV files of an ECG, a pulse wave or breathing: Hexoskin's, or a sound card's."""

import re
import struct
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import FloatArray
from rhythm.errors import ReadError
from rhythm.readers import refusals
from rhythm.readers.damage import checked_rate_hz
from rhythm.readers.draft import Draft
from rhythm.readers.headers import meaning
from rhythm.readers.limits import MAX_SAMPLES, MAX_WHOLE_BYTES, check_limit
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.readers.waves.interleaved import sound_file, whole_rows
from rhythm.recording import Recording

_WHAT = "WAV file"
_AUDIO_RATE_HZ = 2000.0
_REDUCED_RATE_HZ = 1000.0
_VALUES_AT_ONCE = 2**21
_PLAIN_TYPES = {"PCM_U8": "int16", "PCM_16": "int16", "PCM_24": "int32", "PCM_32": "int32"}
_PLAIN_TYPES |= {"FLOAT": "float32", "DOUBLE": "float64"}
_UNKNOWN_SIZE = 0x7FFF_0000  # programs that write as they record leave the largest number there
# Most of an ECG's power lies below what can be heard, and next to none of a sound's.
_LOWEST_TONE_HZ = 25.0
_LEAST_INAUDIBLE_SHARE = 0.05


def recognises(source: Source) -> bool:
    """Recognise a RIFF, RIFX or RF64 header of type WAVE."""
    return source.head[:4] in (b"RIFF", b"RIFX", b"RF64") and source.head[8:12] == b"WAVE"


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Detect the beats in the heart's channel, after reducing an audio rate to a lower one."""
    guessing = not (options.content or options.column)
    if guessing and re.match(r"acceleration_[XYZ]", source.stem):
        raise ReadError("It holds Hexoskin's acceleration, not heartbeats. Open ECG_I.wav instead.")
    stated_hz, samples = _load(source)
    rate_hz = options.rate_hz or stated_hz
    block = int(rate_hz // _REDUCED_RATE_HZ) if rate_hz > _AUDIO_RATE_HZ else 1
    check_limit(len(samples) // block, MAX_SAMPLES, "samples")
    if len(samples) < rate_hz:
        raise ReadError("It is too short: it lasts under a second. Record for a minute or more.")
    waves, powers = zip(*(_reduced(column, block) for column in samples.T), strict=True)
    draft = Draft("WAV")
    if _is_cut_short(source):
        draft.notes.append("The file is shorter than its header says; what is there was read.")
    if block > 1:
        draft.notes.append(f"The {rate_hz:g} Hz of the file are reduced to {rate_hz / block:g} Hz.")
    names = [f"channel {n}" for n in range(1, len(waves) + 1)]
    if len(waves) == 1:
        names = [_name_in(source.stem) or names[0]]
    is_audio = rate_hz >= _AUDIO_RATE_HZ
    channels = [
        Channel(name, rate_hz / block, wave.view, start_s=(block - 1) / 2 / rate_hz)
        for name, wave, power in zip(names, waves, powers, strict=True)
        if not (guessing and is_audio and _is_sound(wave, rate_hz / block, power))
    ]
    if not channels:
        raise refusals.no_beats(
            "It is a recording of sound, such as music, speech or heart sounds, and not an ECG or "
            "a pulse wave."
        )
    if guessing and channels[0].kind == "breathing":
        # The name may tell what the person did, as that of an ECG called deep-breathing.wav does.
        with suppress(ReadError):
            return [from_channels([replace(channels[0], name="channel 1")], options, draft)]
    return [from_channels(channels, options, draft)]


def _load(source: Source) -> tuple[float, NDArray[Any]]:
    """The rate, and the samples with a column for each channel."""
    check_limit(source.size, MAX_WHOLE_BYTES, "bytes")
    with sound_file(source, _WHAT) as sound:
        if sound.subtype not in _PLAIN_TYPES:
            raise ReadError("The WAV file is compressed. Save it as plain PCM.")
        samples = sound.read(dtype=_PLAIN_TYPES[sound.subtype], always_2d=True)
        return checked_rate_hz(float(sound.samplerate), _WHAT), samples


def _reduced(samples: NDArray[Any], block: int) -> tuple[FloatArray, float]:
    """Means of `block` samples, and the variance before that."""
    blocks = whole_rows(samples, block)
    pieces = np.array_split(blocks, 1 + blocks.size // _VALUES_AT_ONCE)
    wave = np.concatenate([piece.mean(axis=1, dtype=float) for piece in pieces])
    within = sum(np.nansum(piece.var(axis=1, dtype=float)) for piece in pieces)
    wave[np.isinf(wave)] = np.nan
    return wave, float(np.nan_to_num(wave).var() + within / len(wave))


def _is_sound(wave: FloatArray, rate_hz: float, power: float) -> bool:
    from scipy.signal import butter, sosfilt

    known = np.nan_to_num(wave)
    slow = sosfilt(butter(6, _LOWEST_TONE_HZ, fs=rate_hz, output="sos"), known - known.mean())
    return bool(slow.var() < _LEAST_INAUDIBLE_SHARE * power)


def _name_in(stem: str) -> str | None:
    """A WAV names no channel, but its own name may: `ECG_I`, `respiration_thoracic`."""
    meanings = {meaning(word) for word in re.findall(r"[^\W\d_]{3,}", stem)}
    names = {"ecg": "ECG", "pulse": "Pulse wave", "breathing": "Breathing"}
    return next((name for kind, name in names.items() if kind in meanings), None)


def _is_cut_short(source: Source) -> bool:
    (promised,) = struct.unpack_from(">I" if source.head[:4] == b"RIFX" else "<I", source.head, 4)
    return bool(source.size < promised < _UNKNOWN_SIZE)
