"""Standard output and error, made to behave on Windows as they do elsewhere."""

import errno
import io
import os
import sys


def redirect_as_utf8() -> None:
    """Windows gives files and pipes a code page that lacks γ, ≤ and most of the world's names."""
    if sys.platform != "win32" or os.environ.get("PYTHONIOENCODING"):
        return
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def say(text: str) -> None:
    """Print at once. Windows calls a pipe whose reader has left an invalid argument."""
    try:
        print(text, flush=True)
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError from error
        raise
