"""A class with a clock that tests move, and tabs that only keep what they are sent."""

import numpy as np

from heartdrum.classroom.classroom import Classroom
from heartdrum.classroom.plan import Plan, Run

START = 1_800_000_000.0
RUN = Run("first", START)


class Clock:
    def __init__(self, now=START):
        self.now = now

    def __call__(self):
        return self.now


class Tab:
    def __init__(self, address="school"):
        self.address, self.heard, self.refusal = address, [], None

    def send(self, message):
        self.heard.append(message)

    def refuse(self, refusal):
        self.refusal = refusal.reason

    def last(self, kind):
        return [message for message in self.heard if message["type"] == kind][-1]

    @property
    def lines(self):
        """What a projector would show."""
        lines = {}
        for message in (message for message in self.heard if message["type"] == "lines"):
            for line in list(lines) if message["reset"] else message["gone"]:
                del lines[line]
            for line, *beat in message["beats"]:
                lines.setdefault(line, []).append(tuple(beat))
        return lines


class Scene:
    """A class whose run began `after_s` ago."""

    def __init__(self, after_s=210, **plan):
        self.clock, self.teacher = Clock(START + after_s), Tab()
        self.room = Classroom("ACDEFH", self.clock)
        self.room.welcome_teacher(self.teacher)
        self.room.steer(Plan(**{"run": RUN} | plan))

    def join(self, beats=None, token=None):
        """With beats the student agrees and sends them, and without declines."""
        student = self.room.welcome_phone(token or f"token {len(self.room.phones)}", Tab())
        if beats is not None:
            student.consent = student.pulse = True
            self.room.hear(student, beats)
        return student

    def wait(self, seconds=0.5):
        for _ in range(5):
            self.clock.now += seconds / 5
            self.room.tick()
        return self.teacher


def timed(intervals_ms, from_s=-30, until_s=200):
    ends_s = from_s + np.cumsum(intervals_ms) / 1000
    return np.c_[START + ends_s, intervals_ms][ends_s <= until_s]


def calm(seed, from_s=-30, until_s=200):
    rng = np.random.default_rng(seed)
    waves_ms = 30 * np.sin(np.arange(500) * rng.uniform(1, 1.4)) + rng.normal(0, 5, 500)
    return timed(rng.uniform(700, 900) + waves_ms, from_s, until_s)


def irregular(seed):
    return timed(np.random.default_rng(seed).uniform(400, 1100, 500))
