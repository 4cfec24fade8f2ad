"""Real people whose breathing was recorded: MARSH's healthy adults and BIDMC's patients."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.common import files
from benchmarks.pulse import unnamed
from heartdrum.experiment.protocol import FASTER, REST, SLOWER
from heartdrum.experiment.simulated import as_experiment
from rhythm import Recording, Signal, clean, read
from rhythm.arrays import FloatArray
from rhythm.breathing.by_hand import breathing_by_hand
from rhythm.readers.many.batch import read_breathing
from rhythm.readers.source import Source
from rhythm.recording import Origin
from rhythm.series import band_pass, signal_series

# Two minutes of free breathing before MARSH's pacing schedule, and two after it.
MARSH_RESTS_S = ((30.0, 150.0), (750.0, 870.0))
# On the first subject's clock: a free minute, the ramp that aligns the belts, and where the mean
# belt is empty during twelve breaths of that ramp and during the eight at 8 a minute.
_FREE_FROM_S, _RAMP_S = 100.0, (185, 295)
_QUICKENING_S = tuple(
    193 + np.cumsum([0, 8.2, 7.9, 6.5, 6, 5.3, 5.1, 4.6, 4.3, 3.9, 3.7, 3.6, 3.3])
)
_AT_EIGHT_S = tuple(416.5 + 7.5 * np.arange(9))
_BELT_HZ, _BELT_BAND_HZ, _FARTHEST_S = 10, (0.08, 0.8), 15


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


@cache
def marsh_class(*, at_our_paces: bool = False) -> tuple[Recording, ...]:
    """MARSH's subjects on one clock, as experiments from 0 s on. They never met.

    Their pacer was not ours. The rest is a free minute. "12 breaths a minute" is the minute of
    their ramp that holds twelve breaths, from 7 to 18 a minute. "6 breaths a minute" is their
    eight breaths at 8 a minute, and the 20 free seconds after them. The intervals are untouched,
    a gap parts the steps, and the breathing signal is the pace that they really had.

    `at_our_paces` stretches each pulse curve, breath by breath, onto our pacer and fires new beats
    from it. The swings keep their real sizes, but those beats are simulated, and say so.
    """
    lay = _stretched if at_our_paces else _spliced
    return tuple(
        lay(replace(person.recording, end_times_s=person.recording.end_times_s - late_s), number)
        for number, (person, late_s) in enumerate(zip(marsh(), marsh_delays_s(), strict=True), 1)
    )


@cache
def marsh_delays_s() -> tuple[float, ...]:
    """How much later than in the first subject's file the pacer's ramp comes in each."""
    start_s, count = _RAMP_S[0] - _FARTHEST_S, _BELT_HZ * (np.ptp(_RAMP_S) + 2 * _FARTHEST_S)
    belts = [
        band_pass(signal_series(p.recording.breathing, _BELT_HZ, start_s, count), *_BELT_BAND_HZ)
        for p in marsh()
    ]
    margin = _BELT_HZ * _FARTHEST_S
    fits = [np.correlate(belt, belts[0][margin:-margin]) for belt in belts]
    return tuple(float(fit.argmax() - margin) / _BELT_HZ for fit in fits)


def _spliced(heart: Recording, number: int) -> Recording:
    columns, breaths_in_s, at_s = [], [], 0.0
    for step, edges_s in ((REST, [_FREE_FROM_S]), (FASTER, _QUICKENING_S), (SLOWER, _AT_EIGHT_S)):
        part = heart.select(edges_s[0], edges_s[0] + step.seconds)
        # The first interval began before the step.
        columns.append(np.c_[part.intervals_ms, part.end_times_s - edges_s[0] + at_s][1:])
        starts_s = np.subtract(edges_s[:-1], edges_s[0]) + at_s
        breaths_in_s.append(np.c_[starts_s, starts_s + np.diff(edges_s) / 2])
        at_s += step.seconds
    intervals_ms, end_times_s = np.concatenate(columns).T
    origin = Origin(f"MARSH {number}")
    beats = Recording.from_intervals(intervals_ms, end_times_s=end_times_s, origin=origin)
    pacer = breathing_by_hand(np.concatenate(breaths_in_s), "paced")
    return clean(replace(as_experiment(beats), signals=pacer))


def _stretched(heart: Recording, number: int) -> Recording:
    theirs_s = []
    for step, edges_s in (
        (REST, (_FREE_FROM_S, _FREE_FROM_S + REST.seconds)),
        (FASTER, _QUICKENING_S),
        (SLOWER, _AT_EIGHT_S),
    ):
        places = np.linspace(0, len(edges_s) - 1, round(step.seconds * _BELT_HZ), endpoint=False)
        theirs_s.append(np.interp(places, np.arange(len(edges_s)), edges_s))
    middles_s = (heart.end_times_s - heart.intervals_ms / 2000)[heart.valid]
    rate_hz = np.interp(np.concatenate(theirs_s), middles_s, 1000 / heart.intervals_ms[heart.valid])
    count = np.r_[0, np.cumsum(rate_hz)] / _BELT_HZ
    beats_s = np.interp(np.arange(count[-1]), count, np.arange(len(count)) / _BELT_HZ)
    origin = Origin(f"MARSH {number}, stretched", simulated=True)
    return clean(as_experiment(Recording.from_intervals(1000 * np.diff(beats_s), origin=origin)))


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
