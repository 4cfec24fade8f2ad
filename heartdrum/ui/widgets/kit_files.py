"""Each kit as the browser fetches it: one sound file, and an index of what lies where in it."""

import io
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import sonify
from sonify.instruments import RECORDED
from sonify.kits import KITS, kit
from sonify.synthesis import SAMPLE_RATE, Samples, drone_loop

# Sounds start on a grid of 10 ms, which is whole frames at 48 kHz too, and a step apart at least.
_STEP = SAMPLE_RATE // 100


def kit_stem(name: str) -> str:
    return f"kits/{name}"


def makers() -> dict[str, Callable[[], bytes]]:
    kinds: dict[str, Callable[[str], bytes]] = {
        "flac": partial(_sound, "FLAC"),
        "wav": partial(_sound, "WAV"),
        "json": _index,
    }
    return {
        f"{kit_stem(name)}.{suffix}": partial(make, name)
        for name in KITS
        for suffix, make in kinds.items()
    }


def sources() -> list[Path]:
    """Whatever decides how the kits sound, which is far quicker to read than they are to make."""
    code = Path(sonify.__file__).parent.glob("*.py")
    return [Path(__file__), *sorted(code), *sorted(RECORDED.glob("*.flac"))]


def _pieces(name: str) -> list[Samples]:
    # The drone lies between its own ends, so that the browser's resampling leaves no seam.
    return [
        *(np.pad(one.samples, (_STEP, -len(one.samples) % _STEP)) for one in kit(name).instruments),
        np.pad(drone_loop(), _STEP, mode="wrap"),
    ]


def _sound(kind: str, name: str) -> bytes:
    import soundfile

    target = io.BytesIO()
    soundfile.write(target, np.concatenate(_pieces(name)), SAMPLE_RATE, format=kind)
    return target.getvalue()


def _index(name: str) -> bytes:
    starts = _STEP + np.cumsum([0, *map(len, _pieces(name)[:-1])])
    *starts_s, drone_s = (starts / SAMPLE_RATE).tolist()
    instruments = [
        {
            "start": start_s,
            "duration": len(one.samples) / SAMPLE_RATE,
            "pan": one.pan,
            "voice": one.voice,
            "sound": one.sound,
        }
        for one, start_s in zip(kit(name).instruments, starts_s, strict=True)
    ]
    drone = {"start": drone_s, "duration": len(drone_loop()) / SAMPLE_RATE}
    return json.dumps({"name": name, "instruments": instruments, "drone": drone}).encode()
