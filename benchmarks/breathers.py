"""Real hearts beside a pacer: some that followed one, and some that never saw it.

Everyone in an even place of their group may choose a rule. Those in odd places are held out.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from benchmarks.common import files
from benchmarks.people import marsh
from heartdrum.experiment.protocol import Step
from heartdrum.experiment.simulated import as_experiment
from rhythm import ReadOptions, Recording, read
from rhythm.arrays import FloatArray
from rhythm.breathing.by_hand import breathing_by_hand

_METRONOME_PER_MIN = np.arange(14, 16, 0.005)
_SLOW_PER_MIN = np.arange(3.5, 8, 0.05)
_MARSH_PER_MIN, _MARSH_BREATHS, _MARSH_PACED_S = 8.0, 8, (410, 500)
_MARSH_FREE_S = ((5.0, 178.0), (735.0, 880.0))
_MARSH_PAUSES_S = ((305.0, 410.0), (500.0, 595.0))  # free breathing between the paced stretches
_NEAR_TWELVE_PER_MIN = (10, 14)
_SLOW_STRETCH_S, _SLOW_STRETCHES = 100.0, 6


@dataclass(frozen=True, eq=False)
class Breather:
    """A stretch of one person's beats from 0 s on, and the pace of their breath, if it had one."""

    heart: Recording
    is_held_out: bool
    rate_per_min: float = 0.0
    name: str = ""
    # The tops of their own breaths, which a pacer is to ask for in place of a steady pace.
    marks_s: FloatArray | None = None

    def paced(self, start_s: float, seconds: float) -> Recording:
        """A part of it, as a step at this pace."""
        step = Step("paced", self.rate_per_min, seconds)
        part = as_experiment(cut(self.heart, start_s, seconds), [step])
        if self.marks_s is None:
            return part
        tops_s = self.marks_s - start_s
        breaths_in_s = np.column_stack([(tops_s[:-1] + tops_s[1:]) / 2, tops_s[1:]])
        return replace(part, signals=breathing_by_hand(breaths_in_s, "paced"))


def cut(heart: Recording, start_s: float, seconds: float) -> Recording:
    """The beats alone, on a clock that starts at `start_s`."""
    part = heart.select(start_s, start_s + seconds)
    return replace(part, end_times_s=part.end_times_s - start_s, signals={}, events=())


@cache
def by_metronome() -> list[Breather]:
    """Ten minutes at about 15 a minute. The exact pace is not on record, so it is fitted."""
    hearts = map(read, files("meditation/M*"))
    return [
        Breather(heart, i % 2 == 1, _strongest(heart, _METRONOME_PER_MIN))
        for i, heart in enumerate(hearts)
    ]


@cache
def marsh_paced() -> list[Breather]:
    """The minute at 8 a minute, of those whose breath marks stay within half a breath of that pace.

    The files start up to 12 s apart, so the marks also tell where it lies.
    """
    found = []
    for i, person in enumerate(marsh()):
        marks_s = person.marks_s[slice(*np.searchsorted(person.marks_s, _MARSH_PACED_S))]
        slips_s = np.abs(np.diff(marks_s) - 60 / _MARSH_PER_MIN)
        first = np.convolve(slips_s, np.ones(_MARSH_BREATHS - 1), "valid").argmin()
        start_s = marks_s[first] - 30 / _MARSH_PER_MIN
        behind_s = marks_s[first : first + _MARSH_BREATHS] - np.arange(0, 60, 60 / _MARSH_PER_MIN)
        if np.ptp(behind_s) < 30 / _MARSH_PER_MIN:
            heart = cut(person.recording, start_s, 60)
            found.append(Breather(heart, i % 2 == 1, _MARSH_PER_MIN, person.name))
    return found


@cache
def near_twelve() -> list[Breather]:
    """MARSH's free breathing at 10-14 a minute, as if a pacer had asked for just those breaths."""
    found = []
    for i, person in enumerate(marsh()):
        for start_s, end_s in _MARSH_FREE_S + _MARSH_PAUSES_S:
            marks_s = person.marks_s - start_s
            rate = 60 * np.sum((marks_s > 0) & (marks_s < end_s - start_s)) / (end_s - start_s)
            slowest, fastest = _NEAR_TWELVE_PER_MIN
            if slowest <= rate <= fastest and person.recording.end_s > end_s:
                heart = cut(person.recording, start_s, end_s - start_s)
                found.append(Breather(heart, i % 2 == 1, float(rate), person.name, marks_s))
    return found


@cache
def slow_breathers() -> list[Breather]:
    """Meditators and a student. Nobody paced them, so each stretch gets the pace that fits best."""
    student = read(files("students/deep-breathing.wav")[0], ReadOptions(content="ecg"))
    stretches = [(cut(student, 0, student.end_s), True)]
    for i, heart in enumerate(map(read, files("meditation/*.med"))):
        starts_s = np.linspace(heart.start_s, heart.end_s - _SLOW_STRETCH_S, _SLOW_STRETCHES)
        stretches += [(cut(heart, at_s, _SLOW_STRETCH_S), i % 2 == 1) for at_s in starts_s]
    return [Breather(heart, held, _strongest(heart, _SLOW_PER_MIN)) for heart, held in stretches]


@cache
def breathing_freely() -> list[Breather]:
    """People awake and at rest: MARSH's, and the meditators before they begin."""
    found = [
        Breather(cut(person.recording, start_s, end_s - start_s), i % 2 == 1)
        for i, person in enumerate(marsh())
        for start_s, end_s in _MARSH_FREE_S
        if person.recording.end_s > end_s
    ]
    return found + list(_before_meditating())


def _before_meditating() -> Iterator[Breather]:
    for i, heart in enumerate(map(read, files("meditation/*.pre"))):
        for start_s in np.linspace(heart.start_s, heart.end_s - 180, 3):
            yield Breather(cut(heart, start_s, 180), i % 2 == 1)


def _strongest(heart: Recording, rates_per_min: FloatArray) -> float:
    times_s, pulse = heart.end_times_s[heart.valid], 1 / heart.intervals_ms[heart.valid]
    waves = np.exp(2j * np.pi * np.outer(rates_per_min / 60, times_s))
    return float(rates_per_min[np.abs(waves @ (pulse - pulse.mean())).argmax()])
