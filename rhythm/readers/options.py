"""The user's answers, which overrule what a reader would guess."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from rhythm.errors import ParameterError

Content = Literal["intervals", "beat-times", "heart-rate", "ecg", "pulse", "breathing"]
Unit = Literal["ms", "s", "us", "samples"]
TimeUnit = Literal["s", "ms", "us", "ns", "min", "h", "d"]
NO_COLUMN = "none"


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The user's answers on how to read a file, which overrule the reader's guesses.

    None means "work it out". A column or channel is given by name or by number from 1. `id_column`
    tells whose each row is. It, `time_column` and `breathing_column` may be "none".
    `unit="samples"` needs `rate_hz`. `time_unit` is that of the time column. The options follow no
    paper; docs/formats.md has the rules that they overrule.

    >>> import tempfile
    >>> from pathlib import Path
    >>> from rhythm import read
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "two.csv")
    ...     _ = path.write_text("left,right\\n" + "0.80,0.91\\n0.82,0.95\\n0.79,0.93\\n" * 20)
    ...     recording = read(path, ReadOptions(column="right", content="intervals", unit="s"))
    >>> recording.intervals_ms[:3].tolist()
    [910.0, 950.0, 930.0]
    """

    format: str | None = None
    content: Content | None = None
    column: str | None = None
    time_column: str | None = None
    breathing_column: str | None = None
    unit: Unit | None = None
    rate_hz: float | None = None
    inverted: bool | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    time_unit: TimeUnit | None = None
    id_column: str | None = None

    def __post_init__(self) -> None:
        if self.rate_hz is not None and not (math.isfinite(self.rate_hz) and self.rate_hz > 0):
            raise ParameterError(f"The sampling rate must be above 0 Hz, not {self.rate_hz!r}.")
        if self.separator is not None and len(self.separator) != 1:
            raise ParameterError(f"The separator must be one character, not {self.separator!r}.")
        for name, allowed in (
            ("content", get_args(Content)),
            ("unit", get_args(Unit)),
            ("time_unit", get_args(TimeUnit)),
            ("decimal", (".", ",")),
        ):
            if (value := getattr(self, name)) not in (None, *allowed):
                raise ParameterError(f"The {name} must be one of {allowed}, not {value!r}.")


def find_column(names: list[str], wanted: str) -> int:
    """The index of a column or channel that the user named or numbered."""
    folded = [name.casefold() for name in names]
    if wanted.strip().casefold() in folded:
        return folded.index(wanted.strip().casefold())
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise ParameterError(f"There is no column {wanted!r}. Choose from: {', '.join(names)}.")
