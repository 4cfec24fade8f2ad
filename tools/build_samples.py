"""Rebuild sample_sessions/ from the packages that ship the real recordings, and from the model.

pip install --no-deps --target /tmp/sources pyhrv==0.5.0 heartpy==1.2.7
pip download --no-deps --no-binary peakdet --dest /tmp/sources peakdet==0.6.1
tar -xf /tmp/sources/peakdet-0.6.1.tar.gz -C /tmp/sources
python tools/build_samples.py /tmp/sources
"""

import shutil
import sys
from dataclasses import replace
from functools import partial
from importlib.metadata import distribution
from pathlib import Path

import numpy as np
from sleepecg import get_toy_ecg

from heartdrum.samples import BREATHING_SAMPLE, FOLDER, SAMPLES
from rhythm import ReadOptions, Recording, Session, clean, read, save_session, simulate_preset
from rhythm.readers.draft import Draft
from rhythm.readers.waves.channels import Channel, from_channels

PEAKDET = "peakdet-0.6.1"
PEAKDET_RATE_HZ = 40.0  # its files give none; its early tests use this


def pulse_with_breathing(sources: Path) -> Recording:
    folder = sources / PEAKDET / "peakdet/tests/data"
    channels = [
        Channel(name, PEAKDET_RATE_HZ, partial(np.loadtxt, folder / file))
        for name, file in (("Pulse wave", "PPG.csv"), ("Breathing", "RESP.csv"))
    ]
    draft = Draft("Pulse wave and breathing")
    recording = from_channels(channels, ReadOptions(), draft)
    details = {**dict(recording.origin.details), "Sampling rate": "40 Hz (inferred)"}
    return replace(recording, origin=replace(recording.origin, details=tuple(details.items())))


def real_recordings(sources: Path) -> dict[str, Recording]:
    ecg, rate_hz = get_toy_ecg()
    found = {
        name: Draft("RR intervals", {"Unit": "ms"}).from_intervals(
            np.load(sources / "pyhrv/files" / file).astype(float)
        )
        for name, file in (
            ("hour", "SampleNNISeriesLong.npy"),
            ("five-minutes", "SampleNNISeriesShort.npy"),
        )
    }
    found["ectopic"] = from_channels(
        [Channel("ECG", rate_hz, lambda: ecg, "mV")], ReadOptions(), Draft("ECG")
    )
    found["pulse-wave"] = read(sources / "heartpy/data/data3.csv", ReadOptions(content="pulse"))
    found[BREATHING_SAMPLE] = pulse_with_breathing(sources)
    return found


def main(sources: Path) -> None:
    real = real_recordings(sources)
    for name, sample in SAMPLES.items():
        recording = real[name] if name in real else simulate_preset(name).recording
        notes = (*recording.origin.notes, *sample.notes)
        origin = replace(recording.origin, name=sample.title, credit=sample.credit, notes=notes)
        save_session(Session(clean(replace(recording, origin=origin)), cleaned=True), sample.path)
    (licences := FOLDER / "licences").mkdir(exist_ok=True)
    shutil.copy(next(sources.glob("pyhrv-*/licenses/LICENSE.txt")), licences / "pyhrv.txt")
    shutil.copy(next(sources.glob("heartpy-*/LICENSE")), licences / "heartpy.txt")
    shutil.copy(sources / PEAKDET / "LICENSE", licences / "peakdet.txt")
    (licences / "sleepecg.txt").write_text(
        distribution("sleepecg").read_text("licenses/LICENSE") or ""
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
