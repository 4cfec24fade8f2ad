"""What to say about a failure that nobody expected."""

import logging
import os

from rhythm.errors import HeartdrumError

DEBUG_VARIABLE = "HEARTDRUM_DEBUG"
_LOG = logging.getLogger(__name__)


class OwnFaultError(HeartdrumError):
    """A bug in Heartdrum, which no change to the input is expected to cure."""


def explained(error: Exception) -> HeartdrumError:
    """Turn any exception into a `HeartdrumError` with a plain message.

    The message says whether the input, the machine or Heartdrum is at fault.
    """
    if isinstance(error, HeartdrumError):
        return error
    if os.environ.get(DEBUG_VARIABLE):
        _LOG.error("Details for a bug report", exc_info=error)
    if isinstance(error, MemoryError):
        return HeartdrumError(
            "This machine ran out of memory. Close other programs, or use a shorter recording."
        )
    if isinstance(error, OSError) and error.strerror:
        return HeartdrumError(
            f"This machine could not read or write a file ({error.strerror}). "
            "Check the disk and the permissions."
        )
    fault = OwnFaultError(
        "Something went wrong, and the fault is Heartdrum's, not the file's. Please report it: "
        f"with {DEBUG_VARIABLE}=1 set, the terminal shows the details."
    )
    fault.__cause__ = error
    return fault
