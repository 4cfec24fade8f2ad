"""The beats that the projector may show during one run, and what it has yet to be told."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from heartdrum.classroom.admission import FEWEST_HEARTS, Gate
from heartdrum.classroom.messages import Message
from heartdrum.classroom.plan import Run
from heartdrum.classroom.student import Student
from rhythm.arrays import FloatArray

_SPAN_S = 4  # hearts are company for a beat if they have one in its span of time or the one before
_MOST_JUDGED = 3000  # beats at a time, so that a hall that sends everything again holds up nobody

Beat = tuple[int, float, float]  # line, end in seconds from the run's start, interval in ms


@dataclass
class _Track:
    gate: Gate = field(default_factory=Gate)
    judged: FloatArray | None = None  # the student's beats when they were last looked at
    judged_until: float = -np.inf
    passed: list[Beat] = field(default_factory=list)
    sent_until_s: float = -np.inf


class Lines:
    """A beat is shown if its heart's gate passes it, and five hearts are shown at that time.

    So the first to start and the last to stop are never on the screen alone.
    """

    def __init__(self, run: Run | None) -> None:
        self.run = run
        self._tracks: dict[int, _Track] = {}
        self._present: defaultdict[int, set[int]] = defaultdict(set)  # the lines in each span
        self._waiting: defaultdict[int, list[Beat]] = defaultdict(list)  # unsent, by span
        self._reset = True

    def start_over(self) -> None:
        """The next message holds everything."""
        self._reset = True

    def news(self, students: Iterable[Student]) -> Message | None:
        by_line = {student.line: student for student in students}
        gone = self._remove(self._tracks.keys() - by_line.keys())
        if self.run:
            self._judge(by_line, self.run)
        beats = self._release()
        # A line is drawn from left to right.
        self._reset |= any(end_s < self._tracks[line].sent_until_s for line, end_s, _ in beats)
        if reset := self._reset:
            gone, beats, self._reset = [], self._everything(), False
        for line, end_s, _ in beats:
            self._tracks[line].sent_until_s = end_s
        if reset or beats or gone:
            return {"type": "lines", "reset": reset, "beats": beats, "gone": gone}
        return None

    def _remove(self, lines: set[int]) -> list[int]:
        """Returns those that the projector has."""
        if not lines:
            return []
        shown = list(filter(self._has_company, list(self._present)))
        for present in self._present.values():
            present -= lines
        for waiting in self._waiting.values():
            waiting[:] = [beat for beat in waiting if beat[0] not in lines]
        self._reset |= not all(map(self._has_company, shown))
        return sorted(line for line in lines if self._tracks.pop(line).sent_until_s > -np.inf)

    def _judge(self, students: dict[int, Student], run: Run) -> None:
        judged = 0
        for line, student in students.items():
            track = self._tracks.get(line) or self._tracks.setdefault(line, _Track())
            if student.beats is track.judged or judged > _MOST_JUDGED:
                continue
            track.judged, ends = student.beats, student.beats[:, 0]
            for end, ms in student.beats[(ends > track.judged_until) & run.covers(ends)].tolist():
                track.judged_until, judged = end, judged + 1
                if track.gate.passes(end - run.start, ms):
                    beat = line, round(end - run.start, 3), round(ms, 1)
                    track.passed.append(beat)
                    self._present[_span(beat)].add(line)
                    self._waiting[_span(beat)].append(beat)

    def _has_company(self, span: int) -> bool:
        return len(self._present[span] | self._present.get(span - 1, set())) >= FEWEST_HEARTS

    def _release(self) -> list[Beat]:
        """In the order of time, which tells nothing of who joined when."""
        spans = list(filter(self._has_company, self._waiting))
        beats = (beat for span in spans for beat in self._waiting.pop(span))
        return sorted(beats, key=lambda beat: (beat[1], beat[0]))

    def _everything(self) -> list[Beat]:
        self._waiting.clear()
        for track in self._tracks.values():
            track.sent_until_s = -np.inf
            for beat in track.passed:
                self._waiting[_span(beat)].append(beat)
        return self._release()


def _span(beat: Beat) -> int:
    return int(beat[1] // _SPAN_S)
