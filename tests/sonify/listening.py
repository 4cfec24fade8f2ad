"""Measuring sound without the code that made it."""

import io

import mido
import numpy as np
import soundfile

from sonify.files import exported_bytes


def rendered(score, kit="ensemble", suffix="wav", levels=None):
    data = exported_bytes(score, suffix, kit, levels=levels)
    return soundfile.read(io.BytesIO(data), dtype="float32")


def onsets_s(samples, rate, share=0.25):
    """Where the level first passes a share of its peak after a quiet 200 ms."""
    level = np.abs(samples).max(axis=1)
    loud = np.flatnonzero(level > share * level.max())
    return loud[np.diff(loud, prepend=-rate) > 0.2 * rate] / rate


def note_times_s(data, key):
    now, times = 0.0, []
    for message in mido.MidiFile(file=io.BytesIO(data)):
        now += message.time
        if message.type == "note_on" and message.note == key:
            times.append(now)
    return np.array(times)
