"""One tab's websocket, held to the limits. Sending never waits, so no tab holds up another."""

import asyncio
import json
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from urllib.parse import urlsplit

from starlette.websockets import WebSocket, WebSocketDisconnect

from heartdrum.classroom import limits, messages
from heartdrum.classroom.messages import Message, RefusedError
from heartdrum.classroom.pace import Allowance, network_of
from rhythm.errors import ParameterError

_PARTING_S = 2  # for a refusal to leave


class Connection:
    def __init__(self, socket: WebSocket, message_bytes: int, unread_bytes: int) -> None:
        self.address = network_of(socket.client.host if socket.client else "")
        self._socket = socket
        self._message_bytes, self._most_unread = message_bytes, unread_bytes
        self._allowance = Allowance(limits.MESSAGES_AT_ONCE, limits.MESSAGES_A_SECOND)
        self._outbox: asyncio.Queue[str | None] = asyncio.Queue()  # None closes
        self._unread = 0
        self._closing = asyncio.Event()

    async def serve(self, talk: Callable[["Connection"], Awaitable[None]]) -> None:
        """Run `talk` until either side ends the connection."""
        if self._is_foreign():
            await self._socket.close()
            return
        await self._socket.accept()
        self._talking = asyncio.create_task(self._listen(talk))
        writing = asyncio.create_task(self._write())
        try:
            await self._closing.wait()
            await asyncio.wait([writing], timeout=_PARTING_S)
        finally:
            writing.cancel()
            self._talking.cancel()
        with suppress(asyncio.CancelledError):
            await self._talking  # for its faults to be logged

    async def hello(self) -> Message:
        message = await self._receive(limits.HELLO_WITHIN_S)
        if message.get("type") != "hello":
            raise messages.invalid("the first one must be a hello")
        return message

    async def next(self) -> Message:
        """Pings are answered on the way."""
        while (message := await self._receive(limits.SILENT_S)).get("type") == "ping":
            sent = messages.number(message.get("sent"), "a ping's time")
            self.send({"type": "pong", "sent": sent, "now": time.time()})
        return message

    def send(self, message: Message) -> None:
        if self._unread > self._most_unread:
            self._close()  # without a refusal, so the tab comes back and is told all afresh
        if not self._closing.is_set():
            text = json.dumps(message, separators=(",", ":"), allow_nan=False)
            self._unread += len(text)
            self._outbox.put_nowait(text)

    def refuse(self, refusal: RefusedError) -> None:
        self.send({"type": "refused", "reason": refusal.reason, "why": str(refusal)})
        self._close()

    def _close(self) -> None:
        if not self._closing.is_set():
            self._closing.set()
            self._outbox.put_nowait(None)
            self._talking.cancel()

    def _is_foreign(self) -> bool:
        """Whether another site's page is calling. Only browsers name an origin."""
        origin, host = (self._socket.headers.get(name) for name in ("origin", "host"))
        with suppress(ValueError):
            return origin is not None and urlsplit(origin).netloc.lower() != (host or "?").lower()
        return True

    async def _listen(self, talk: Callable[["Connection"], Awaitable[None]]) -> None:
        try:
            await talk(self)
        except RefusedError as refusal:
            self.refuse(refusal)
        except ParameterError as error:
            self.refuse(RefusedError("invalid", str(error)))
        except (WebSocketDisconnect, TimeoutError):
            pass
        finally:
            self._close()

    async def _receive(self, within_s: float) -> Message:
        await asyncio.sleep(0)  # messages that came at once must let others' through
        async with asyncio.timeout(within_s):
            event = await self._socket.receive()
        if event["type"] != "websocket.receive":
            raise WebSocketDisconnect
        if self._allowance.wait_s(time.monotonic()):
            raise RefusedError("flood", "This page sent too many messages at once.")
        self._allowance.take()
        return messages.parsed(event.get("text"), self._message_bytes)

    async def _write(self) -> None:
        # Servers differ in what they raise when the other end has gone.
        with suppress(WebSocketDisconnect, RuntimeError, OSError):
            while (text := await self._outbox.get()) is not None:
                await self._socket.send_text(text)
                self._unread -= len(text)
            await self._socket.close()
        self._close()
