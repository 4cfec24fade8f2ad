"""Reading what a tab sends. It comes from outside, so nothing about it is assumed."""

import json
import re
from typing import Any, Literal, TypeVar

import numpy as np

from heartdrum.classroom import limits
from rhythm.arrays import FloatArray
from rhythm.errors import HeartdrumError

Message = dict[str, Any]
Reason = Literal["unknown", "full", "taken", "ended", "invalid", "flood", "replaced"]
T = TypeVar("T")

_NAME = re.compile(r"[!-~]{1,128}")
_LARGEST = 1e15


class RefusedError(HeartdrumError):
    """Ends a connection. A tab acts on the `reason`, and shows the text."""

    def __init__(self, reason: Reason, why: str) -> None:
        super().__init__(why)
        self.reason = reason


def invalid(what: str) -> RefusedError:
    return RefusedError("invalid", f"The class could not use a message: {what}. Reload the page.")


def parsed(text: str | None, most_bytes: int) -> Message:
    if text is None:
        raise invalid("it is not text")
    if len(text) > most_bytes or len(text.encode()) > most_bytes:
        raise invalid(f"it is larger than {most_bytes // 1024} kB")
    try:
        message = json.loads(text)
    except (ValueError, RecursionError):
        raise invalid("it is not JSON") from None
    return of_type(message, dict, "it")


def of_type(value: Any, kind: type[T], what: str) -> T:
    if type(value) is not kind:
        raise invalid(f"{what} is of the wrong type")
    return value


def one_of(value: Any, choices: tuple[T, ...], what: str) -> T:
    if value not in choices:
        raise invalid(f"{what} is none of those that the class knows")
    return choices[choices.index(value)]


def name(value: Any, what: str) -> str:
    """A token or an id, which is compared and never shown."""
    if not _NAME.fullmatch(of_type(value, str, what)):
        raise invalid(f"{what} is not 1 to 128 plain characters")
    return str(value)


def number(value: Any, what: str, low: float = -_LARGEST, high: float = _LARGEST) -> float:
    if type(value) not in (int, float) or not low <= value <= high:
        raise invalid(f"{what} is not a number that it could be")
    return float(value)


def moment(value: Any, what: str, now: float) -> float:
    return number(value, what, now - limits.FARTHEST_BACK_S, now + limits.FARTHEST_AHEAD_S)


def beats(value: Any, now: float) -> FloatArray:
    """A row for each: its end on the server's clock, and its interval in ms."""
    if len(of_type(value, list, "the list of beats")) > limits.MOST_BEATS_A_MESSAGE:
        raise invalid(f"it has more than {limits.MOST_BEATS_A_MESSAGE} beats")
    for beat in value:
        if len(of_type(beat, list, "a beat")) != 2:
            raise invalid("a beat is not a time and an interval")
        moment(beat[0], "a beat's time", now)
        number(beat[1], "an interval", 1, limits.LONGEST_INTERVAL_MS)
    return np.array(value, dtype=float).reshape(-1, 2)
