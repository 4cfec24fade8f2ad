"""What the teacher's tab wants the class to do. It sends the whole plan at every change."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

import numpy as np

from heartdrum.classroom import messages
from heartdrum.classroom.polls import Poll, parse_polls
from heartdrum.experiment.protocol import STEPS, Step
from rhythm.arrays import BoolArray, FloatArray

Showing = Literal["lobby", "experiment", "result", "vote"]

LEAD_IN_S = 60  # beats from before a run let the live gate open in time
LAST_BEAT_S = 0.5  # a beat this near to a run's end is seldom followed by another in it
RUN_S = sum(step.seconds for step in STEPS)


@dataclass(frozen=True)
class Run:
    """The experiment, once. Times are on the server's clock; `end` is None unless it was cut."""

    id: str
    start: float
    end: float | None = None

    @property
    def until(self) -> float:
        return self.start + RUN_S if self.end is None else min(self.end, self.start + RUN_S)

    @property
    def steps(self) -> tuple[Step, ...]:
        """As far as it went."""
        if self.end is None:
            return STEPS
        steps, left_s = [], self.until - self.start
        for step in STEPS:
            if left_s > 0:
                steps.append(replace(step, seconds=min(step.seconds, left_s)))
            left_s -= step.seconds
        return tuple(steps)

    def covers(self, times: FloatArray) -> BoolArray:
        """With its lead-in."""
        return np.asarray((times > self.start - LEAD_IN_S) & (times <= self.until))

    def holds(self, beats: FloatArray) -> BoolArray:
        """Which beats' intervals lie wholly in it."""
        ends, intervals_ms = beats.T
        return np.asarray((ends - intervals_ms / 1000 >= self.start) & (ends <= self.until))


@dataclass(frozen=True)
class Plan:
    showing: Showing = "lobby"
    rehearsal: bool = False
    run: Run | None = None
    polls: Mapping[str, Poll] = field(default_factory=dict)
    poll: str | None = None


def parse_plan(sent: Any, now: float) -> Plan:
    plan = messages.of_type(sent, dict, "the plan")
    run, poll = plan.get("run"), plan.get("poll")
    return Plan(
        messages.one_of(plan.get("showing"), get_args(Showing), "what is showing"),
        messages.of_type(plan.get("rehearsal"), bool, "whether it is a rehearsal"),
        None if run is None else _run(messages.of_type(run, dict, "the run"), now),
        parse_polls(plan.get("polls")),
        None if poll is None else messages.of_type(poll, str, "the poll's id"),
    )


def _run(run: dict[str, Any], now: float) -> Run:
    end = run.get("end")
    return Run(
        messages.name(run.get("id"), "the run's id"),
        messages.moment(run.get("start"), "the run's start", now),
        None if end is None else messages.moment(end, "the run's end", now),
    )
