"""The two websockets of a class: what each message does, and the beat that answers them."""

import asyncio
import logging
import time
from concurrent.futures import ThreadPoolExecutor
from typing import get_args

from starlette.routing import WebSocketRoute
from starlette.websockets import WebSocket

from heartdrum.cache import CACHE
from heartdrum.classroom import codes, limits, messages, rehearsal
from heartdrum.classroom.classes import Classes
from heartdrum.classroom.classroom import SETTLING_S, Classroom
from heartdrum.classroom.connection import Connection
from heartdrum.classroom.messages import Message
from heartdrum.classroom.plan import Run, parse_plan
from heartdrum.classroom.polls import parse_votes
from heartdrum.classroom.student import Student
from rhythm.recording import Guess

_TICK_S = 0.1
# One, as more would only take turns. Results then leave one by one, and not all at the end.
_WORKER = ThreadPoolExecutor(1, "results")
_LOG = logging.getLogger(__name__)


class Sockets:
    def __init__(self, classes: Classes) -> None:
        self._classes = classes
        self._ticking: dict[Classroom, asyncio.Task[None]] = {}

    def routes(self, base: str) -> list[WebSocketRoute]:
        """`base` is the app's own path, which begins and ends with a slash."""
        return [
            WebSocketRoute(f"{base}class/teacher", self._teacher_socket),
            WebSocketRoute(f"{base}class/phone", self._phone_socket),
        ]

    async def _teacher_socket(self, socket: WebSocket) -> None:
        tab = Connection(socket, limits.TEACHER_MESSAGE_BYTES, limits.TEACHER_UNREAD_BYTES)
        await tab.serve(self._teach)

    async def _phone_socket(self, socket: WebSocket) -> None:
        tab = Connection(socket, limits.PHONE_MESSAGE_BYTES, limits.PHONE_UNREAD_BYTES)
        await tab.serve(self._attend)

    async def _teach(self, tab: Connection) -> None:
        key = codes.checked_key((await tab.hello()).get("key"))
        if (classroom := self._classes.of_key(key)) is None:
            classroom = self._classes.open(key, await asyncio.to_thread(codes.code_of, key))
        if classroom not in self._ticking:
            self._ticking[classroom] = asyncio.create_task(self._tick(classroom))
        classroom.welcome_teacher(tab)
        try:
            while (message := await tab.next()).get("type") == "steer":
                plan = parse_plan(message.get("plan"), time.time())
                if plan.rehearsal:
                    await asyncio.to_thread(rehearsal.simulated_beats)
                classroom.steer(plan)
            messages.one_of(message.get("type"), ("end",), "its type")
            self._classes.end(classroom)
        finally:
            classroom.teacher_left(tab)

    async def _attend(self, tab: Connection) -> None:
        hello = await tab.hello()
        code = codes.as_typed(hello.get("code"))
        token = messages.name(hello.get("token"), "the token")
        await asyncio.sleep(self._classes.wait_s(tab.address, code))
        classroom = self._classes.find(code)
        student = classroom.welcome_phone(token, tab)
        answering = asyncio.create_task(_answer(classroom, student, tab, asked := asyncio.Event()))
        try:
            while True:
                message = await tab.next()
                kind = messages.one_of(message.get("type"), ("me", "beats", "result"), "its type")
                if kind == "me":
                    _tell(classroom, student, message)
                elif kind == "beats":
                    classroom.hear(student, messages.beats(message.get("beats"), time.time()))
                else:
                    asked.set()
        finally:
            answering.cancel()
            classroom.phone_left(student, tab)

    async def _tick(self, classroom: Classroom) -> None:
        try:
            while not (classroom.is_ended or classroom.is_idle):
                classroom.tick()
                await asyncio.sleep(_TICK_S)
        except Exception:
            _LOG.exception("A class failed, and is ended.")
        del self._ticking[classroom]
        if not classroom.is_ended:
            self._classes.end(classroom)


def _tell(classroom: Classroom, student: Student, me: Message) -> None:
    """A withdrawal holds whatever else the message has."""
    if messages.of_type(me.get("consent"), bool, "the consent"):
        pulse = messages.of_type(me.get("pulse"), bool, "the pulse")
        guess = messages.one_of(me.get("guess"), (None, *get_args(Guess)), "the guess")
        student.consent, student.pulse, student.guess = True, pulse, guess
    else:
        classroom.withdraw(student)
    classroom.vote(student, parse_votes(me.get("votes")))


async def _answer(
    classroom: Classroom, student: Student, tab: Connection, asked: asyncio.Event
) -> None:
    """Send the student's result whenever they have asked, once the run is over."""
    while await asked.wait():
        while (run := classroom.plan.run) and (left_s := run.until + SETTLING_S - time.time()) > 0:
            await asyncio.sleep(min(left_s, SETTLING_S))
        asked.clear()
        loop, line = asyncio.get_running_loop(), student.line
        result = await loop.run_in_executor(_WORKER, _result, classroom, student, run)
        if run == classroom.plan.run and line == student.line:
            tab.send(result)
        elif run and classroom.plan.run and run.id == classroom.plan.run.id:
            asked.set()  # the beats have changed meanwhile


def _result(classroom: Classroom, student: Student, run: Run | None) -> Message:
    # Imported here, as the first page must not wait for the methods.
    from heartdrum.classroom.results import no_result, own_result

    if run is None:
        return no_result("The class has not done the experiment yet.")
    try:
        with CACHE.on_behalf_of(classroom):
            return own_result(student, run)
    except Exception:
        _LOG.exception("A student's result failed.")
        return no_result("Your result could not be worked out.")
