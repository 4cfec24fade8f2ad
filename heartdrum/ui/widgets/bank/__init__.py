"""The kit's sounds, sent to the browser once for all widgets on the page."""

from base64 import b64encode
from functools import cache
from typing import Any

import numpy as np

from heartdrum.ui.widgets.mount import mount_module
from sonify.kits import kit
from sonify.synthesis import SAMPLE_RATE, Samples, drone_loop


def sound_bank(kit_name: str) -> None:
    mount_module("bank", _bank(kit_name), "sound_bank")


@cache
def _bank(kit_name: str) -> dict[str, Any]:
    instruments = [
        {"pcm": _pcm(i.samples), "pan": i.pan, "voice": i.voice} for i in kit(kit_name).instruments
    ]
    return {
        "name": kit_name,
        "rate": SAMPLE_RATE,
        "instruments": instruments,
        "drone": _pcm(drone_loop()),
    }


def _pcm(samples: Samples) -> str:
    return b64encode(np.rint(np.clip(samples, -1, 1) * 32767).astype("<i2").tobytes()).decode()
