"""The two websockets of a class: what each message does, and the tick that keeps it going."""

import asyncio
import logging
import time
from typing import get_args

from starlette.routing import WebSocketRoute
from starlette.websockets import WebSocket

from heartdrum.classroom import answers, codes, limits, messages, rehearsal
from heartdrum.classroom.classes import Classes
from heartdrum.classroom.classroom import Classroom
from heartdrum.classroom.connection import Connection
from heartdrum.classroom.memory import give_back_memory
from heartdrum.classroom.messages import Message
from heartdrum.classroom.plan import parse_plan
from heartdrum.classroom.polls import parse_votes
from heartdrum.classroom.student import Student
from rhythm.recording import Guess

_TICK_S = 0.1
_CLOSING_S = 3  # by then an ended class has lost its sockets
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
            await asyncio.sleep(self._classes.wait_to_open_s(tab.address, key))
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
        asked = asyncio.Event()
        answering = asyncio.create_task(answers.answer(classroom, student, tab, asked))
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
        head_starts = answers.head_starts(classroom)
        try:
            while not (classroom.is_ended or classroom.is_idle):
                classroom.tick()
                for head_start in head_starts:
                    head_start.tick()
                await asyncio.sleep(_TICK_S)
        except Exception:
            _LOG.exception("A class failed, and is ended.")
        del self._ticking[classroom]
        if not classroom.is_ended:
            self._classes.end(classroom)
        asyncio.get_running_loop().call_later(_CLOSING_S, give_back_memory)


def _tell(classroom: Classroom, student: Student, me: Message) -> None:
    """A withdrawal holds whatever else the message has."""
    if messages.of_type(me.get("consent"), bool, "the consent"):
        pulse = messages.of_type(me.get("pulse"), bool, "the pulse")
        guess = messages.one_of(me.get("guess"), (None, *get_args(Guess)), "the guess")
        student.consent, student.pulse, student.guess = True, pulse, guess
    else:
        classroom.withdraw(student)
    classroom.vote(student, parse_votes(me.get("votes")))
