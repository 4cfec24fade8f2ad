"""Expected failures. Each message names the value, the cause and the way out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


class HeartdrumError(Exception):
    """Root of every failure that a user can cause or cure. Its message is fit to show to them.

    >>> from rhythm import Recording
    >>> try:
    ...     Recording.from_intervals([800, -5])
    ... except HeartdrumError as error:
    ...     print(error)
    Interval 2 is -5.0 ms; it must be a number above 0.
    """


class ReadError(HeartdrumError):
    """A file holds no beats that can be read."""


@dataclass(frozen=True)
class Rival:
    """One way to read a file, the reading options that choose it, and a glimpse of the result.

    `times_s` and `values` are the first intervals in ms or, if `is_wave`, the first samples.
    """

    title: str
    answers: Mapping[str, str | float]
    pulse_bpm: float
    times_s: tuple[float, ...]
    values: tuple[float, ...]
    is_wave: bool = False


class AmbiguousFileError(ReadError):
    """A file can be read only once the user supplies the reading option named by `option`.

    `rivals` are the likeliest answers.
    """

    def __init__(self, message: str, option: str = "", rivals: Sequence[Rival] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.rivals = tuple(rivals)


class NotEnoughDataError(HeartdrumError):
    """A recording lacks what an analysis needs: length, variation or a channel."""


class NoBreathingError(NotEnoughDataError):
    """An analysis needs recorded breathing, and the recording has none."""


class ParameterError(HeartdrumError, ValueError):
    """An argument is outside what a function accepts."""
