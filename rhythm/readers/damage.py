"""Telling a damaged file from a fault of our own."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from rhythm.errors import HeartdrumError, ReadError

_RATES_HZ = (1e-6, 1e7)


def damaged(what: str, cause: str = "") -> ReadError:
    """Make the error for a broken file. `what` names its kind, such as "EDF file"."""
    because = f": {cause}" if cause else ""
    return ReadError(f"This {what} is damaged or cut short{because}. Copy or export it again.")


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Report any failure inside the `with` block as damage to the file.

    Parsers fail on damaged input in ways of their own, so any exception counts. Wrap only calls
    into a parser and the picking apart of its fields, never a computation on what was read.
    Errors of the machine (memory, permission, a failing disk) are not the file's, and pass.
    """
    try:
        yield
    except (HeartdrumError, MemoryError, ImportError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise
        raise damaged(what) from error


def checked_rate_hz(rate_hz: float, what: str) -> float:
    """Return a header's sampling rate, or call the file damaged if no recorder has that rate."""
    if not _RATES_HZ[0] <= rate_hz <= _RATES_HZ[1]:
        raise damaged(what, f"it gives a sampling rate of {rate_hz:g} Hz")
    return rate_hz


def printable(label: str) -> str:
    """Strip a header's label of the characters that a message cannot show."""
    return "".join(c for c in label.partition("\0")[0] if c.isprintable() and c != "\ufffd").strip()
