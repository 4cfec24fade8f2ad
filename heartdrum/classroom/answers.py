"""Getting each student's result worked out, away from the event loop and in good time."""

import asyncio
import logging
import time
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice

from heartdrum.cache import CACHE
from heartdrum.classroom.classroom import Classroom
from heartdrum.classroom.messages import Message
from heartdrum.classroom.plan import LAST_BEAT_S, Run
from heartdrum.classroom.student import Student, Tab

# One, as more would only take turns. Results then leave one by one, and not all at the end.
_WORKER = ThreadPoolExecutor(1, "results")
_AT_A_TIME = 10  # head starts in the queue, which another class's results would wait behind
_LOOK_AGAIN_S = 1.0  # the teacher may stop the run early
_LOG = logging.getLogger(__name__)


async def answer(classroom: Classroom, student: Student, tab: Tab, asked: asyncio.Event) -> None:
    """Send the student's result whenever they have asked, once the run is over."""
    while await asked.wait():
        while (run := classroom.plan.run) and not classroom.is_over:
            await asyncio.sleep(min(run.until - time.time(), _LOOK_AGAIN_S))
        line = student.line
        result = await asyncio.wrap_future(_WORKER.submit(_result, classroom, student, run))
        # After a withdrawal or a change of run it is done again, from what then holds.
        if run == classroom.plan.run and line == student.line:
            asked.clear()
            tab.send(result)


class HeadStart:
    """Has the worker do what it can of each result before it is asked for.

    A student's turn comes when their beats reach `lead_s` before the run's end. Whatever has not
    been begun by `until_s` after the end is left, as the answers themselves are then waiting.
    """

    def __init__(self, classroom: Classroom, lead_s: float, until_s: float) -> None:
        self._classroom, self._lead_s, self._until_s = classroom, lead_s, until_s
        self._begun: set[int] = set()  # the students' lines
        self._revision = classroom.revision
        self._last: Future[None] | None = None

    def tick(self) -> None:
        if self._revision != self._classroom.revision:  # the cache may have been emptied
            self._begun, self._revision = set(), self._classroom.revision
        run, is_busy = self._classroom.plan.run, self._last and not self._last.done()
        if run is None or is_busy or not self._is_time(run):
            return
        due = (
            student
            for student in self._classroom.phones
            if student.line not in self._begun and student.reaches(run.until - self._lead_s)
        )
        for student in islice(due, _AT_A_TIME):
            self._begun.add(student.line)
            self._last = _WORKER.submit(self._work, student, run)

    def _is_time(self, run: Run) -> bool:
        return -self._lead_s <= time.time() - run.until < self._until_s

    def _work(self, student: Student, run: Run) -> None:
        from heartdrum.classroom.results import work_ahead

        with CACHE.on_behalf_of(self._classroom):
            if run == self._classroom.plan.run and self._is_time(run):
                work_ahead(student, run)


def head_starts(classroom: Classroom) -> list[HeadStart]:
    """On the earlier steps, once new beats seldom change their masks; and on the whole, in the two
    seconds for which the slower phones wait for their last beats."""
    return [HeadStart(classroom, lead_s=35, until_s=0), HeadStart(classroom, LAST_BEAT_S, 2)]


def _result(classroom: Classroom, student: Student, run: Run | None) -> Message:
    # Imported on use, as the first page must not wait for the methods.
    from heartdrum.classroom.results import no_result, own_result

    if run is None:
        return no_result("The class has not done the experiment yet.")
    try:
        with CACHE.on_behalf_of(classroom):
            return own_result(student, run)
    except Exception:
        _LOG.exception("A student's result failed.")
        return no_result("Your result could not be worked out.")
