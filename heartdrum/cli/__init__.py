"""The `heartdrum` command."""

import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from heartdrum.cli.arguments import parser
from heartdrum.cli.messages import complain, printable, status_of
from heartdrum.cli.patterns import expand_patterns
from heartdrum.cli.streams import redirect_as_utf8
from rhythm.faults import explained

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The exit status is 0 on success, 2 on bad input and 1 on a fault of ours."""
    redirect_as_utf8()
    arguments = parser().parse_args(argv)
    try:
        expand_patterns(arguments)
        with _tidy_when_terminated("output" in arguments):
            return int(arguments.run(arguments))
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has had enough; Python must not try to flush to it again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        problem = explained(error)
        complain("\n".join(map(printable, str(problem).split("\n"))))
        return status_of(problem)


@contextmanager
def _tidy_when_terminated(writes: bool) -> Iterator[None]:
    """Python's default is to stop dead, which would leave half a file behind."""
    if not writes or threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
