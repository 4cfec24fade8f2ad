"""The classes that this server holds."""

import time
from collections import deque
from collections.abc import Callable

from heartdrum.classroom import limits
from heartdrum.classroom.classroom import Classroom, ended
from heartdrum.classroom.messages import RefusedError
from heartdrum.classroom.pace import Tries

_ENDED_CODES = 1000  # remembered, so that a phone that slept through the end is told of it


class Classes:
    def __init__(self, clock: Callable[[], float] = time.time) -> None:
        self._clock = clock
        self._by_key: dict[str, Classroom] = {}  # the oldest first
        self._ended: deque[str] = deque(maxlen=_ENDED_CODES)
        self._code_tries, self._key_tries = Tries(), Tries()

    def of_key(self, key: str) -> Classroom | None:
        return self._by_key.get(key)

    def open(self, key: str, code: str) -> Classroom:
        """The class of this key, which is made if there is none. `code` must be the key's."""
        if classroom := self.of_key(key):
            return classroom
        if code in self._ended:
            raise ended()
        if self._of_code(code):
            raise RefusedError("taken", "Another class has this code. Start a new class.")
        if len(self._by_key) >= limits.MOST_CLASSES:
            self._make_room()
        classroom = self._by_key[key] = Classroom(code, self._clock)
        return classroom

    def wait_s(self, address: str, code: str) -> float:
        """How long a try of this code must wait. A school that is in the class never waits."""
        classroom = self._of_code(code)
        if classroom and classroom.knows(address):
            return 0.0
        return self._code_tries.wait_s(address, code, self._clock())

    def wait_to_open_s(self, address: str, key: str) -> float:
        """A new key is a try of its code too. Students' wrong codes do not hold it up."""
        return self._key_tries.wait_s(address, key, self._clock())

    def find(self, code: str) -> Classroom:
        """Not before it has its plan: told of no run, a phone would let go of its beats."""
        if (classroom := self._of_code(code)) and classroom.is_steered:
            return classroom
        if code in self._ended:
            raise ended()
        raise RefusedError("unknown", "No class has this code. Check it against the projector.")

    def end(self, classroom: Classroom) -> None:
        self._ended.append(classroom.code)
        self._drop(classroom)

    def _drop(self, classroom: Classroom) -> None:
        self._by_key = {key: other for key, other in self._by_key.items() if other is not classroom}
        classroom.end()

    def _of_code(self, code: str) -> Classroom | None:
        return next((one for one in self._by_key.values() if one.code == code), None)

    def _make_room(self) -> None:
        """A class that nobody is connected to can be filled again by its tabs."""
        if not (deserted := next((one for one in self._by_key.values() if one.is_deserted), None)):
            why = f"This server is full: it has {limits.MOST_CLASSES} classes. Try again later."
            raise RefusedError("full", why)
        self._drop(deserted)


CLASSES = Classes()
