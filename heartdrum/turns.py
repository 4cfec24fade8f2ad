"""Letting visitors compute one after another.

Python runs one thread at a time. Thirty that share it all finish last; in a queue, the middle one
waits half as long, and the threads no longer pay for interrupting each other.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    """A turn that lasts longer than `longest_s` goes on, but no longer holds the others up."""

    def __init__(self, longest_s: float) -> None:
        self._longest_s = longest_s
        self._lock = threading.Lock()
        self._waiting: deque[threading.Event] = deque()
        self._holder: int | None = None
        self._since = 0.0

    @contextmanager
    def turn(self) -> Iterator[None]:
        self._wait()
        try:
            yield
        finally:
            self._hand_on()

    def step_back(self) -> None:
        """Go to the end of the queue, so that all get their picture before any gets more."""
        if self._holder == threading.get_ident() and self._waiting:
            self._hand_on()
            self._wait()

    def idle_for(self, seconds: float) -> bool:
        return self._holder is None and time.monotonic() - self._since > seconds

    def _wait(self) -> None:
        called = threading.Event()
        with self._lock:
            self._waiting.append(called)
        while True:
            with self._lock:
                first = self._waiting[0] is called
                left_s = self._since + self._longest_s - time.monotonic()
                if first and (self._holder is None or left_s <= 0):
                    self._waiting.popleft()
                    self._holder, self._since = threading.get_ident(), time.monotonic()
                    self._call_next()
                    return
                called.clear()
            called.wait(left_s if first else None)

    def _hand_on(self) -> None:
        with self._lock:
            if self._holder == threading.get_ident():
                self._holder, self._since = None, time.monotonic()
                self._call_next()

    def _call_next(self) -> None:
        if self._waiting:
            self._waiting[0].set()


TURNS = Turns(longest_s=0.4)
