"""One class: a memory of what its tabs have sent.

Only the event loop changes it. Other threads may read it, and call `hearts` and `on_forget`.
"""

import secrets
import time
from collections.abc import Callable
from dataclasses import asdict

from heartdrum.cache import CACHE
from heartdrum.classroom import limits, rehearsal
from heartdrum.classroom.admission import FEWEST_HEARTS
from heartdrum.classroom.lines import Lines
from heartdrum.classroom.messages import Message, RefusedError
from heartdrum.classroom.plan import LEAD_IN_S, Plan, Run
from heartdrum.classroom.student import Student, Tab
from heartdrum.classroom.votes import BallotBox
from heartdrum.experiment.protocol import steps_for_browser
from rhythm.arrays import BoolArray, FloatArray
from rhythm.recording import Recording

SETTLING_S = 1.5  # after the end of a run, for its last beats to arrive
_ROOM_EVERY_S = 0.25
_NUMBERS = range(100, 1000)  # of one length, so that names sort as the numbers do


def ended() -> RefusedError:
    return RefusedError("ended", "This class has ended.")


def _replaced() -> RefusedError:
    return RefusedError("replaced", "The class has been opened in another tab, and goes on there.")


class Classroom:
    """`revision` changes whenever what `hearts` gives after a run may have changed."""

    def __init__(self, code: str, clock: Callable[[], float] = time.time) -> None:
        self.code, self.plan = code, Plan()
        # From the clock, so that a restart does not repeat one that a page has drawn.
        self.revision = int(clock() * 1000)
        self.is_steered = self.is_ended = False
        self._clock = clock
        self._teacher: Tab | None = None
        self._teacher_address = ""
        self._steered_at = self._teacher_left_at = clock()
        self._phones: dict[str, Student] = {}  # by token
        self._simulated: list[Student] = []
        self._ballots, self._lines = BallotBox(), Lines(None)
        self._room: Message = {}  # as the teacher last heard it
        self._room_at = 0.0
        self._late_at: float | None = None  # when beats of a finished run last came
        self._on_forget: set[Callable[[], object]] = set()

    @property
    def is_over(self) -> bool:
        run = self.plan.run
        return run is not None and self._clock() >= run.until

    @property
    def is_idle(self) -> bool:
        now = self._clock()
        is_away = self._teacher is None and now - self._teacher_left_at > limits.TEACHER_AWAY_S
        return is_away or now - self._steered_at > limits.UNSTEERED_S

    @property
    def is_deserted(self) -> bool:
        return self._teacher is None and not any(one.tab for one in self._phones.values())

    @property
    def phones(self) -> list[Student]:
        """The real students, also those who have gone."""
        return list(self._phones.values())

    @property
    def _students(self) -> list[Student]:
        """Those whom the teacher sees: the simulated or the real, never both."""
        return self._simulated if self.plan.rehearsal else self.phones

    def hearts(self) -> tuple[Recording, ...]:
        """The run's admitted hearts, in no telling order. None of them if they are too few."""
        # Imported here, as the first page must not wait for the methods.
        from heartdrum.classroom.results import admitted_recording

        if (run := self.plan.run) and self.is_over:
            time.sleep(min(SETTLING_S, max(0, run.until + SETTLING_S - self._clock())))
        with CACHE.on_behalf_of(self):
            plan, students = self.plan, sorted(self._students, key=lambda one: one.number)
            found = {one: plan.run and admitted_recording(one, plan.run) for one in students}
        if (plan.run, plan.rehearsal) != (self.plan.run, self.plan.rehearsal):
            return self.hearts()
        # Whoever has withdrawn meanwhile has no beats.
        hearts = tuple(heart for one, heart in found.items() if heart and len(one.beats))
        return hearts if len(hearts) >= FEWEST_HEARTS else ()

    def on_forget(self, callback: Callable[[], object]) -> None:
        """Call it, from the event loop, whenever beats are taken back. Equal ones count once."""
        self._on_forget.add(callback)

    def knows(self, address: str) -> bool:
        return address == self._teacher_address or any(
            one.address == address for one in self._phones.values()
        )

    # The teacher's tab

    def welcome_teacher(self, tab: Tab) -> None:
        if self._teacher:
            self._teacher.refuse(_replaced())
        self._teacher, self._teacher_address, self._room = tab, tab.address, {}
        self._lines.start_over()
        tab.send({"type": "welcome", "code": self.code, "steps": steps_for_browser()})

    def teacher_left(self, tab: Tab) -> None:
        if self._teacher is tab:
            self._teacher, self._teacher_left_at = None, self._clock()

    def steer(self, plan: Plan) -> None:
        before, state, now = self.plan, self._state(), self._clock()
        if plan != before:
            self._steered_at = now
        self.plan, self.is_steered = plan, True
        self._ballots.steer(plan.polls, plan.poll, now)
        if (plan.run, plan.rehearsal) != (before.run, before.rehearsal):
            self._change_run(before)
        if (changed := self._state()) != state:
            for student in self._phones.values():
                if student.tab:
                    student.tab.send(changed)

    def end(self) -> None:
        self.is_ended = True
        for tab in filter(None, [self._teacher, *(one.tab for one in self._phones.values())]):
            tab.refuse(ended())
        for student in self.phones + self._simulated:
            student.drop_beats()
        self.plan, self._teacher, self._phones, self._simulated = Plan(), None, {}, []
        self._ballots, self._lines = BallotBox(), Lines(None)
        self._forget()
        self._on_forget.clear()

    def _change_run(self, before: Plan) -> None:
        old, new = before.run, self.plan.run
        if old and new and (old.id, old.start) == (new.id, new.start):
            self._lines.run = new  # it was only cut short
            if before.rehearsal == self.plan.rehearsal:
                self.revision += 1
                return
        if old and not (new and new.id == old.id):
            for student in self._phones.values():
                student.keep(student.beats[:, 0] > old.until)
                student.withdrawals = 0
        self._simulated = rehearsal.simulated_students() if self.plan.rehearsal else []
        self._lines = Lines(new)
        self._rehearse()
        self._forget()

    # The phones

    def welcome_phone(self, token: str, tab: Tab) -> Student:
        student = self._phones.get(token) or self._seat(token)
        if student.tab:
            student.tab.refuse(_replaced())
        student.tab, student.address = tab, tab.address
        tab.send({"type": "welcome", "steps": steps_for_browser()})
        tab.send(self._state())
        return student

    def phone_left(self, student: Student, tab: Tab) -> None:
        if student.tab is tab:
            student.tab, student.left_at = None, self._clock()
            student.pulse = False

    def withdraw(self, student: Student) -> None:
        """Their beats and their guess go. Their seat and their votes stay."""
        run, beats = self.plan.run, student.beats
        student.consent, student.pulse, student.guess = False, False, None
        student.drop_beats()
        if run and run.holds(beats).any():
            student.withdrawals += 1
            self._forget()

    def vote(self, student: Student, votes: dict[str, int]) -> None:
        self._ballots.cast(student, votes)

    def hear(self, student: Student, beats: FloatArray) -> None:
        """Keeps those of the run, and the last minute's, which may lead into the next."""
        if not student.consent:
            return
        # Each has the findings worked out again. The withdrawal itself is never refused.
        if student.withdrawals >= limits.MOST_WITHDRAWALS:
            raise RefusedError("flood", "This phone has withdrawn too often. Wait for a new run.")
        run, now = self.plan.run, self._clock()
        student.keep(_is_wanted(student.beats, run, now))
        new = student.add(beats[_is_wanted(beats, run, now)])
        is_late = run and now > run.until + SETTLING_S and run.holds(new).any()
        if is_late and not self.plan.rehearsal:
            self._late_at = now

    def _seat(self, token: str) -> Student:
        if len(self._phones) >= limits.MOST_PHONES:
            self._free_a_seat()
        taken = {one.number for one in self._phones.values()}
        student = self._phones[token] = Student(secrets.choice([*set(_NUMBERS) - taken]))
        return student

    def _free_a_seat(self) -> None:
        """That of the phone longest gone; if possible of one that has left no beats."""
        gone = {token: one for token, one in self._phones.items() if not one.tab}
        if not gone:
            raise RefusedError("full", f"This class is full: it has {limits.MOST_PHONES} phones.")
        token = min(gone, key=lambda token: (len(gone[token].beats) > 0, gone[token].left_at))
        self._ballots.forget(self._phones.pop(token))
        self.withdraw(gone[token])

    def _forget(self) -> None:
        CACHE.forget(self)
        self.revision += 1
        for callback in list(self._on_forget):
            callback()

    def _state(self) -> Message:
        plan = self.plan
        return {
            "type": "state",
            "showing": plan.showing,
            "rehearsal": plan.rehearsal,
            "run": plan.run and asdict(plan.run),
            "poll": self._ballots.for_phone(),
        }

    # Ten times a second

    def tick(self) -> None:
        now = self._clock()
        self._rehearse()
        # Late beats come from many phones at once, and the findings are to be redone once.
        if self._late_at is not None and now - self._late_at > SETTLING_S:
            self.revision, self._late_at = self.revision + 1, None
        if not (self._teacher and self.is_steered):
            return
        if lines := self._lines.news(self._students):
            self._teacher.send(lines)
        if now - self._room_at >= _ROOM_EVERY_S and (room := self._counts(now)) != self._room:
            self._room, self._room_at = room, now
            self._teacher.send(room)

    def _rehearse(self) -> None:
        if run := self.plan.run:
            for student in self._simulated:
                beats = rehearsal.due(student, run, self._clock())
                if (of_the_run := run.covers(beats[:, 0])).any():
                    self.hear(student, beats[of_the_run])

    def _counts(self, now: float) -> Message:
        """A pulse counts whether or not it may be shown."""
        here = [student for student in self._students if student.is_here]
        return {
            "type": "room",
            "phones": len(here),
            "pulses": sum(student.pulse for student in here),
            "revision": self.revision,
            "votes": self._ballots.for_teacher(now, len(self._simulated)),
        }


def _is_wanted(beats: FloatArray, run: Run | None, now: float) -> BoolArray:
    is_recent = beats[:, 0] > now - LEAD_IN_S
    return is_recent | run.covers(beats[:, 0]) if run else is_recent
