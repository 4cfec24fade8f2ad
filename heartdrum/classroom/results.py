"""A student's run as a recording, and their own result. Both take too long for the event loop."""

from dataclasses import replace

import numpy as np

from heartdrum.cache import cached
from heartdrum.classroom.admission import is_admitted
from heartdrum.classroom.messages import Message
from heartdrum.classroom.plan import LAST_BEAT_S, Run
from heartdrum.classroom.student import Student
from heartdrum.experiment.card import on_screen, to_save
from heartdrum.experiment.protocol import Step
from heartdrum.experiment.simulated import as_experiment
from heartdrum.methods.options import Options
from rhythm.cleaning import clean
from rhythm.readers.draft import FEWEST_INTERVALS
from rhythm.recording import Origin, Recording
from rhythm.session import Session

_OWN_NAME = "My fingertip, in class"
_TOO_FEW = "Too few of your beats reached the class to give a result."

_is_admitted = cached(is_admitted)


def recording_of(student: Student, run: Run) -> Recording | None:
    """Cleaned, with 0 s at the run's start. None if there are too few beats.

    The class's findings and the student's result take the same one, and so share their work.
    """
    beats = student.beats
    beats = beats[run.holds(beats)] - (run.start, 0)
    if len(beats) < FEWEST_INTERVALS:
        return None
    origin = Origin(
        f"Heart {student.number}",
        "Class",
        simulated=student.simulated,
        sensor="unknown" if student.simulated else "camera",
        guess=student.guess,
    )
    return _recording(beats.tobytes(), run.steps, origin)


def admitted_recording(student: Student, run: Run) -> Recording | None:
    recording = recording_of(student, run)
    return recording if recording and _is_admitted(recording) else None


def own_result(student: Student, run: Run) -> Message:
    if (recording := recording_of(student, run)) is None:
        return no_result(_TOO_FEW)
    return {"type": "result", "card": _card(recording)}


def work_ahead(student: Student, run: Run) -> None:
    """Leave the result in the cache or, while the last step goes on, the steps before it.

    It is only a head start: whatever later beats change is done again.
    """
    if (recording := recording_of(student, run)) is None:
        return
    if student.reaches(run.until - LAST_BEAT_S):
        _card(recording)
    else:
        on_screen(replace(recording, events=recording.events[:-1]), Options())


def no_result(why: str) -> Message:
    return {"type": "result", "card": None, "why": why}


@cached
def _recording(beats: bytes, steps: tuple[Step, ...], origin: Origin) -> Recording:
    ends_s, intervals_ms = np.frombuffer(beats).reshape(-1, 2).T
    heart = Recording.from_intervals(intervals_ms, end_times_s=ends_s.round(4), origin=origin)
    return clean(as_experiment(heart, steps))


@cached
def _card(recording: Recording) -> Message:
    # Under its name in the class, a file that the student passes on would point to their line.
    own = replace(recording, origin=replace(recording.origin, name=_OWN_NAME))
    return on_screen(recording, Options()) | to_save(Session(own, cleaned=True))
