"""Simulated students, for a teacher alone at her desk. They are the same in every rehearsal."""

from functools import cache

import numpy as np

from heartdrum.classroom.plan import LEAD_IN_S, Run
from heartdrum.classroom.student import Student
from heartdrum.experiment.simulated import simulated_experiment
from rhythm.arrays import FloatArray
from rhythm.recording import Recording

STUDENTS = 24
_IGNORE_THE_PACER = 2  # as some do in any class
_ARRIVING_S = 0.5  # a camera knows a beat about this much later


@cache
def simulated_beats() -> tuple[FloatArray, ...]:
    """Of each student: rows of (end in seconds from the run's start, interval in ms)."""
    hearts = (
        simulated_experiment(n, follows_pacer=n >= _IGNORE_THE_PACER) for n in range(STUDENTS)
    )
    return tuple(map(with_lead_in, hearts))


def simulated_students() -> list[Student]:
    return [Student(n + 1, simulated=True, consent=True, pulse=True) for n in range(STUDENTS)]


def due(student: Student, run: Run, now: float) -> FloatArray:
    """The beats that this student's phone would send now."""
    beats = simulated_beats()[student.number - 1] + (run.start, 0)
    after = student.beats[-1, 0] if len(student.beats) else -np.inf
    return np.asarray(beats[(beats[:, 0] > after) & (beats[:, 0] <= now - _ARRIVING_S)])


def with_lead_in(heart: Recording) -> FloatArray:
    """Its beats, and before them its first minute backwards, as time spent in the lobby."""
    before_ms = heart.intervals_ms[heart.end_times_s < LEAD_IN_S][::-1]
    first_s = heart.end_times_s[0] - heart.intervals_ms[0] / 1000
    before_s = first_s + (np.cumsum(before_ms) - before_ms.sum()) / 1000
    return np.asarray(
        np.c_[np.r_[before_s, heart.end_times_s], np.r_[before_ms, heart.intervals_ms]]
    )
