"""What the server knows of one phone, all of which the phone can send again."""

import secrets
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from heartdrum.classroom import limits
from heartdrum.classroom.messages import Message, RefusedError
from rhythm.arrays import BoolArray, FloatArray
from rhythm.recording import Guess

NO_BEATS = np.empty((0, 2))
_SAME_S = 0.005  # a beat this near to a known one is that one


class Tab(Protocol):
    """The other end of a connection. Neither call waits for it."""

    address: str

    def send(self, message: Message) -> None: ...

    def refuse(self, refusal: RefusedError) -> None: ...


def _new_line() -> int:
    return secrets.randbits(48)


@dataclass(eq=False)
class Student:
    """`beats` are rows of (end on the server's clock, interval in ms), in order. They are replaced
    and never changed, so other threads may read them. `line` stands for them on the projector, and
    is drawn anew when those already there no longer hold. `number` names the recording."""

    number: int
    simulated: bool = False
    tab: Tab | None = None
    address: str = ""
    left_at: float = 0.0
    consent: bool = False
    pulse: bool = False
    guess: Guess | None = None
    withdrawals: int = 0  # of beats of the present run
    beats: FloatArray = field(default_factory=lambda: NO_BEATS)
    line: int = field(default_factory=_new_line)

    @property
    def is_here(self) -> bool:
        return self.simulated or self.tab is not None

    def reaches(self, moment: float) -> bool:
        """Whether a later beat has come."""
        return bool(np.any(self.beats[-1:, 0] > moment))

    def add(self, beats: FloatArray) -> FloatArray:
        """Returns those that were new."""
        beats = beats[np.argsort(beats[:, 0])]
        beats = beats[np.diff(beats[:, 0], prepend=-np.inf) > _SAME_S]
        ends = self.beats[:, 0]
        first, stop = np.searchsorted(ends, [beats[:, 0] - _SAME_S, beats[:, 0] + _SAME_S])
        new, places = beats[first == stop], first[first == stop]
        if len(ends) + len(new) > limits.MOST_BEATS:
            raise RefusedError("flood", "This phone sent more beats than a heart makes.")
        if len(new):
            self.beats = np.insert(self.beats, places, new, axis=0)
            self.line = self.line if places[0] == len(ends) else _new_line()
        return np.asarray(new)

    def keep(self, wanted: BoolArray) -> None:
        if not wanted.all():
            self.beats = self.beats[wanted]

    def drop_beats(self) -> None:
        self.beats, self.line = NO_BEATS, _new_line()
