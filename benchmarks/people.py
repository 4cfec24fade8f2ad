"""Real people whose breathing was recorded: MARSH's healthy adults and BIDMC's patients."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.common import files
from benchmarks.pulse import unnamed
from rhythm import Recording, Signal, read
from rhythm.arrays import FloatArray
from rhythm.readers.many.batch import read_breathing
from rhythm.readers.source import Source

# Two minutes of free breathing before MARSH's pacing schedule, and two after it.
MARSH_RESTS_S = ((30.0, 150.0), (750.0, 870.0))


@dataclass(frozen=True, eq=False)
class Person:
    """`recording` has the beats and the breathing signal; `marks_s` are the authors' breaths."""

    name: str
    recording: Recording
    marks_s: FloatArray

    @property
    def beats_only(self) -> Recording:
        return replace(self.recording, signals={})


@cache
def marsh() -> tuple[Person, ...]:
    return tuple(map(_marsh_person, files("breathing/marsh-*-beats.csv")))


@cache
def intensive_care() -> tuple[Person, ...]:
    return tuple(map(_patient, files("bidmc/*.npz")))


def rests(person: Person) -> list[Recording]:
    """Those of a MARSH subject's two-minute rests that the beats and the breath marks cover."""
    end_s = min(person.recording.end_s, person.marks_s[-1])
    return [person.recording.select(*span) for span in MARSH_RESTS_S if span[1] <= end_s]


def _marsh_person(beats: Path) -> Person:
    name = beats.name.removesuffix("-beats.csv")
    belt = read_breathing(Source.from_path(beats.with_name(f"{name}-respiration.csv"))).signal
    marks_s = np.loadtxt(beats.with_name(f"{name}-breath-marks.csv"), skiprows=1)
    return Person(name, replace(read(beats), signals={"Breathing": belt}), marks_s)


def _patient(path: Path) -> Person:
    with np.load(path) as record:
        rate_hz = float(record["rate_hz"])
        recording = unnamed(record["ecg"], rate_hz)
        assert recording is not None
        belt = Signal(record["breathing"], rate_hz, "breathing")
        signals = {**recording.signals, "Breathing": belt}
        return Person(path.stem, replace(recording, signals=signals), record["breath_marks_s"])
