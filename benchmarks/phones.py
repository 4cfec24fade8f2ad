"""A class's tabs without browsers. They speak the real protocol, and come back as the pages do.

with Crowd() as crowd:
    phones = crowd.join(url, code, recordings)  # each replays one in every run
    crowd.call(phones[0].tell(consent=False))
    card = crowd.call(phones[1].result())["card"]
"""

import asyncio
import json
import secrets
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Coroutine, Iterable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, Self, TypeVar

import numpy as np
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import WebSocketException

from heartdrum.classroom.limits import MOST_BEATS_A_MESSAGE
from heartdrum.classroom.messages import Message
from heartdrum.classroom.rehearsal import with_lead_in
from rhythm import Recording

T = TypeVar("T")

_RETRY_S, _PING_S, _PATIENCE_S = 0.2, 3, 120
_FINAL = ("ended", "replaced", "taken", "invalid")


async def socket_to(url: str, side: str, **options: Any) -> ClientConnection:
    """`side` is "teacher" or "phone"."""
    address = f"{url.replace('http', 'ws', 1).rstrip('/')}/class/{side}"
    usual = {"max_size": None, "ping_interval": None, "proxy": None, "close_timeout": 1}
    return await connect(address, open_timeout=_PATIENCE_S, **usual | options)


class Tab:
    """`heard` has every message by its type. It takes this machine's clock for the server's."""

    def __init__(self, url: str, side: str, **hello: str) -> None:
        self.heard: defaultdict[str, list[Message]] = defaultdict(list)
        self._url, self._side, self._hello = url, side, hello
        self._socket: ClientConnection | None = None  # from the welcome on
        self._news = asyncio.Event()
        self._tasks: list[asyncio.Task[None]] = []

    async def open(self) -> Self:
        self._tasks += map(asyncio.create_task, (self._stay(), self._ping()))
        await self.until(lambda: self._socket)
        await self.arrived()
        return self

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    async def send(self, kind: str, **fields: Any) -> None:
        if self._socket:
            with suppress(WebSocketException):
                await self._socket.send(json.dumps({"type": kind, **fields}))

    async def ask(self, kind: str, answer: str, **fields: Any) -> Message:
        before = len(self.heard[answer])
        await self.send(kind, **fields)
        return (await self.until(lambda: self.heard[answer][before:]))[0]

    async def arrived(self) -> None:
        """Wait until the server has acted on all that was sent."""
        await self.send("ping", sent=(sent := time.time()))
        await self.until(lambda: any(pong["sent"] == sent for pong in self.heard["pong"]))

    async def until(self, found: Callable[[], T], within_s: float = _PATIENCE_S) -> T:
        """Looks again after every message."""
        async with asyncio.timeout(within_s):
            while not (value := found()):
                self._news.clear()
                await self._news.wait()
        return value

    async def _take(self, message: Message) -> None:
        self.heard[message["type"]].append(message)
        self._news.set()

    async def _stay(self) -> None:
        while not any(refusal["reason"] in _FINAL for refusal in self.heard["refused"]):
            with suppress(OSError, EOFError, WebSocketException):
                async with await socket_to(self._url, self._side) as socket:
                    await socket.send(json.dumps({"type": "hello", **self._hello}))
                    async for text in socket:
                        message = json.loads(text)
                        if message["type"] == "welcome":
                            self._socket = socket
                        await self._take(message)
            self._socket = None
            await asyncio.sleep(_RETRY_S)

    async def _ping(self) -> None:
        while True:
            await asyncio.sleep(_PING_S)
            await self.send("ping", sent=time.time())


class Teacher(Tab):
    """`lines` are what a projector would show: for each, its (end_s, interval_ms)."""

    def __init__(self, url: str, key: str = "") -> None:
        self.key = key or secrets.token_hex(16)
        super().__init__(url, "teacher", key=self.key)
        self.plan = {"showing": "lobby", "rehearsal": False, "run": None, "polls": {}, "poll": None}
        self.lines: dict[int, list[tuple[float, float]]] = {}
        self.code, self.room = "", {}

    async def steer(self, **changes: Any) -> None:
        self.plan |= changes
        await self.send("steer", plan=self.plan)
        await self.arrived()

    async def start(self, ago_s: float = 0) -> None:
        run = {"id": secrets.token_hex(4), "start": time.time() - ago_s, "end": None}
        await self.steer(showing="experiment", run=run)

    async def _take(self, message: Message) -> None:
        if message["type"] == "welcome":
            self.code = message["code"]
            await self.send("steer", plan=self.plan)
        elif message["type"] == "room":
            self.room = message
        elif message["type"] == "lines":
            for line in list(self.lines) if message["reset"] else message["gone"]:
                del self.lines[line]
            for line, end_s, interval_ms in message["beats"]:
                self.lines.setdefault(line, []).append((end_s, interval_ms))
        await super()._take(message)


class Phone(Tab):
    """Sends each beat of `heart` on time, 0 s being a run's start. Without one it declines."""

    def __init__(self, url: str, code: str, heart: Recording | None = None) -> None:
        self.token = secrets.token_hex(16)
        super().__init__(url, "phone", code=code, token=self.token)
        self.me = {"consent": bool(heart), "pulse": bool(heart), "guess": None, "votes": {}}
        self._beats = with_lead_in(heart) if heart else np.empty((0, 2))
        self._start: float | None = None  # of the run that is being replayed
        self._sent = 0
        self._feeding: asyncio.Task[None] | None = None

    async def tell(self, **changes: Any) -> None:
        """Change `consent`, `pulse`, `guess` or `votes`."""
        self.me |= changes
        await self.send("me", **self.me)
        await self.arrived()

    async def result(self) -> Message:
        return await self.ask("result", "result")

    async def _take(self, message: Message) -> None:
        if message["type"] == "welcome":
            self._start = None
            await self.send("me", **self.me)
        elif message["type"] == "state" and self._start != (
            start := message["run"] and message["run"]["start"]
        ):
            self._start, self._sent = start, 0
            await self._send_due()
            if self._feeding:
                self._feeding.cancel()
            self._feeding = asyncio.create_task(self._feed())
            self._tasks.append(self._feeding)
        await super()._take(message)

    async def _feed(self) -> None:
        while self._start and self.me["consent"] and self._sent < len(self._beats):
            await asyncio.sleep(self._start + self._beats[self._sent, 0] - time.time())
            await self._send_due()

    async def _send_due(self) -> None:
        if self._start and self.me["consent"]:
            beats = np.add(self._beats[self._sent :], (self._start, 0))
            due = beats[beats[:, 0] <= time.time()].tolist()
            self._sent += len(due)
            for first in range(0, len(due), MOST_BEATS_A_MESSAGE):
                await self.send("beats", beats=due[first : first + MOST_BEATS_A_MESSAGE])


class Crowd:
    """Tabs on a thread of their own, for code that waits, as Playwright's does."""

    def __enter__(self) -> Self:
        self._loop, self._tabs = asyncio.new_event_loop(), []
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.all(tab.close() for tab in self._tabs)
        self.call(self._loop.shutdown_asyncgens())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def call(self, work: Coroutine[Any, Any, T]) -> T:
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    def all(self, works: Iterable[Coroutine[Any, Any, T]]) -> list[T]:
        return [future.result() for future in self.begin(works)]

    def begin(self, works: Iterable[Coroutine[Any, Any, T]]) -> list[Future[T]]:
        """All at the same time, without waiting for them."""
        return [asyncio.run_coroutine_threadsafe(work, self._loop) for work in works]

    def teach(self, url: str, key: str = "") -> Teacher:
        self._tabs.append(teacher := Teacher(url, key))
        return self.call(teacher.open())

    def join(self, url: str, code: str, hearts: Iterable[Recording | None]) -> list[Phone]:
        self._tabs += (phones := [Phone(url, code, heart) for heart in hearts])
        return self.all(phone.open() for phone in phones)
