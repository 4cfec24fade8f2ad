"""A stream that a C library can write to."""

import os
from collections.abc import Callable
from typing import IO


class CallbackStream:
    """A wrapper round a stream that keeps its first failure, for `check` to raise.

    libsndfile writes through callbacks. An exception in one, a full disk or Ctrl+C, is printed
    and then forgotten, and the library goes on to finish a file with a hole in it.
    """

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._failure: BaseException | None = None

    def write(self, data: bytes) -> int:
        """Write the data, and report all of it as written even after a failure."""
        self._attempt(lambda: self._stream.write(data))
        return len(data)

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self._attempt(lambda: self._stream.seek(offset, whence))

    def tell(self) -> int:
        return self._attempt(self._stream.tell)

    def check(self) -> None:
        """Raise the first failure, if there was one."""
        if self._failure is not None:
            raise self._failure

    def _attempt(self, action: Callable[[], int]) -> int:
        if self._failure is None:
            try:
                return action()
            except BaseException as failure:
                self._failure = failure
        return 0
