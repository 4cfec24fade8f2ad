"""The way through the lessons, a screen at a time."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from heartdrum.lessons.loading import Lesson

Step = Literal["Try", "Question", "Why", "Evidence", "Check"]
FIRST_STEP: Step = "Try"


class Place(NamedTuple):
    lesson: int
    step: Step


def steps_of(lesson: Lesson) -> tuple[Step, ...]:
    if lesson.evidence:
        return ("Try", "Question", "Why", "Evidence", "Check")
    return ("Try", "Question", "Why", "Check")


def moved(course: Mapping[int, Sequence[Step]], place: Place, screens: int) -> Place:
    """`course` holds each lesson's steps by its number. The way stops at both ends.

    >>> moved({1: ("Try", "Check"), 2: ("Try", "Check")}, Place(1, "Check"), 1)
    Place(lesson=2, step='Try')
    """
    places = [Place(number, step) for number, steps in course.items() for step in steps]
    return places[min(max(places.index(place) + screens, 0), len(places) - 1)]
