"""Cut the recorded kit's strokes from the Fluid (R3) sound font.

python -m tools.cut_strokes /usr/share/sounds/sf2/FluidR3_GM.sf2
"""

import argparse
import struct
from pathlib import Path

import numpy as np
import soundfile

from rhythm.arrays import FloatArray
from sonify.instruments import RECORDED
from sonify.synthesis import SAMPLE_RATE, without_clicks

# Our name for each stroke, and the sound font's. One microphone, as two would cancel in part.
STROKES = {
    "conga": "High Conga(L)",
    "low-agogo": "Low Agogo(L)",
    "bongo": "Low Bongo(L)",
    "high-agogo": "High Agogo(L)",
    "maracas": "Maracas(L)",
}
_ONSET_SHARE = 0.1
_LEAD_S = 0.0003
_KEPT_ENERGY = 0.9999
# A SoundFont 2 sample header: name, start, end, (loop), rate, (pitch and link).
_HEADER = struct.Struct("<20sII8xI6x")


def chunks(data: bytes) -> dict[bytes, bytes]:
    """The chunks of a RIFF file by name, from all of its lists."""
    found, at = {}, 0
    while at < len(data):
        name, size = struct.unpack_from("<4sI", data, at)
        if name in (b"RIFF", b"LIST"):
            at += 12
        else:
            found[name] = data[at + 8 : at + 8 + size]
            at += 8 + size + size % 2
    return found


def samples(font: bytes) -> dict[str, FloatArray]:
    """Those that `STROKES` names."""
    parts = chunks(font)
    frames, found = np.frombuffer(parts[b"smpl"], "<i2"), {}
    for padded, start, end, rate in _HEADER.iter_unpack(parts[b"shdr"]):
        name = padded.partition(b"\0")[0].decode("latin-1")
        if name in STROKES.values() and rate == SAMPLE_RATE:
            found[name] = frames[start:end] / 32768
    return found


def cut(wave: FloatArray) -> FloatArray:
    """From the moment of contact, so that the stroke is on time, until it has died away."""
    onset = int(np.argmax(np.abs(wave) > _ONSET_SHARE * np.abs(wave).max()))
    end = np.searchsorted(np.cumsum(wave**2), _KEPT_ENERGY * np.sum(wave**2))
    return without_clicks(wave[max(onset - round(_LEAD_S * SAMPLE_RATE), 0) : end], _LEAD_S)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("font", type=Path, help="FluidR3_GM.sf2, of Debian's fluid-soundfont-gm")
    found = samples(parser.parse_args().font.read_bytes())
    if missing := set(STROKES.values()) - set(found):
        parser.error(f"this sound font lacks {', '.join(sorted(missing))}")
    for name, source in STROKES.items():
        soundfile.write(RECORDED / f"{name}.flac", cut(found[source]), SAMPLE_RATE)


if __name__ == "__main__":
    main()
