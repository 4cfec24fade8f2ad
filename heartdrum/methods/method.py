"""What every method's module offers."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from heartdrum.methods.options import Options
from rhythm.arrays import FloatArray
from rhythm.chance.comparison import Comparison
from rhythm.errors import NotEnoughDataError
from rhythm.recording import Recording

Numbers = dict[str, Any]
Claims = Mapping[str, Callable[[Recording, Options], bool]]


@dataclass(frozen=True)
class Figure:
    """The chart is `build(*arguments)`. The caption says how to read it."""

    name: str
    build: Callable[..., Any]
    arguments: tuple[Hashable, ...]
    caption: str = ""


class Method(Protocol):
    """Each function raises `NotEnoughDataError` if the recording lacks what the method needs."""

    KEY: str  # in JSON; with none, its numbers stand at the top
    TITLE: str
    NEEDS: str  # completes "It needs ..."
    ABOUT: str  # for the report's section on methods
    SOURCE: str
    COLUMNS: Mapping[str, str]  # the numbers that Compare shows, and their headings
    CLAIMS: Claims  # whatever it can announce, and whether it does; see `benchmarks.claims`

    def numbers(self, recording: Recording, options: Options) -> Numbers: ...

    def plain(self, recording: Recording, options: Options) -> str:
        """Say the result in everyday words. A page leads with this."""

    def sentence(self, recording: Recording, options: Options) -> str:
        """Say the result exactly, as the report and the command line print it."""

    def cautions(self, recording: Recording, options: Options) -> Sequence[str]: ...

    def figures(self, recording: Recording, options: Options) -> Sequence[Figure]:
        """List the charts. They are imported on call, which keeps Altair off the first paint."""


def or_none(compute: Callable[[], Any]) -> Any:
    try:
        return compute()
    except NotEnoughDataError:
        return None


def picked(source: object, *names: str) -> Numbers:
    return {name: getattr(source, name) for name in names}


def median(values: FloatArray) -> float | None:
    return float(np.nanmedian(values)) if np.isfinite(values).any() else None


def rounded(values: FloatArray, digits: int) -> list[float | None]:
    """For JSON, which has no NaN."""
    return [None if value != value else value for value in np.round(values, digits).tolist()]


def compared(result: Comparison) -> Numbers:
    return picked(result, "observed", "expected", "effect_size", "p")
