"""Columns written as a text table, and what comes of reading it."""

import numpy as np

from rhythm import ReadOptions
from rhythm.errors import AmbiguousFileError
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source
from tests.support import intervals

RR = intervals(200)
ENDS_S = np.cumsum(RR) / 1000
ROWS = np.arange(len(RR))


def table(header, *columns):
    rows = (
        ",".join(v if isinstance(v, str) else "" if np.isnan(v) else f"{v:.13g}" for v in row)
        for row in zip(*columns, strict=True)
    )
    return "\n".join([header] * bool(header) + list(rows))


def readings(text, name="table.csv", **options):
    source = Source.from_bytes(name, text.encode())
    return read_all([source], ReadOptions(**options), cleaned=False)


def only(text, name="table.csv", **options):
    (reading,) = readings(text, name, **options)
    assert reading.error is None
    return reading.session.recording


def verdict(text, **options):
    """ "sure", or the words of the doubt, question or refusal after which of them it is."""
    reading = readings(text, **options)[0]
    if isinstance(reading.error, AmbiguousFileError):
        return f"asks {reading.error.option}: {reading.error}"
    if reading.error:
        return f"refused: {reading.error}"
    doubts = reading.session.recording.origin.doubts
    return f"doubt: {doubts[0]}" if doubts else "sure"
