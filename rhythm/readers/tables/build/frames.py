"""A table with a row for each frame of a camera: its time, and its mean red, green and blue."""

import re

import numpy as np

from rhythm.errors import ReadError
from rhythm.readers.draft import Draft
from rhythm.readers.headers import words
from rhythm.readers.options import ReadOptions
from rhythm.readers.tables.arrange.clock import find_clock, known_unit_s, set_start
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.units import DECIMAL_UNITS_S, nearest
from rhythm.readers.waves.camera import from_frames
from rhythm.recording import Recording

_HEADERS = [
    re.compile(rf"((mean|avg|average) )?({name}|{name[0]})( (mean|avg|average|channel))?")
    for name in ("red", "green", "blue")
]
_USUAL_FRAME_S = 1 / 30


def holds_frames(table: Table, options: ReadOptions) -> bool:
    """Whether a table has a camera's three colours, and is to be read as frames.

    A user who names one column gets that column, as from any table.
    """
    return len(_colours(table)) == 3 and not options.column and options.content in (None, "pulse")


def read_frames(table: Table, options: ReadOptions, draft: Draft) -> Recording:
    """Detect the beats in a table of frames, timed by its clock or by the given rate."""
    colours = _colours(table)
    clock = find_clock(table, options)
    if options.rate_hz:
        times_s = np.arange(len(table)) / options.rate_hz
    elif clock is None or clock in colours or clock.counts_rows:
        raise ReadError(
            "It holds a camera's colours, but no time for each frame. Add a column named time, "
            "in ms, or give the frames a second as the sampling rate."
        )
    else:
        step = float(np.median(np.abs(clock.steps))) or clock.step or 1.0
        unit_s = known_unit_s(clock, options) or nearest(_USUAL_FRAME_S / step, DECIMAL_UNITS_S)
        set_start(clock, first_s := float(np.nanmin(clock.values)) * unit_s, draft)
        times_s = clock.values * unit_s - first_s
        draft.details["Time column"] = clock.name
    draft.columns = tuple(table.names)
    draft.details |= {**table.details, "Columns": " | ".join(table.names)}
    return from_frames(times_s, np.column_stack([column.values for column in colours]), draft)


def _colours(table: Table) -> list[Column]:
    found = ([c for c in table.columns if header.fullmatch(words(c.header))] for header in _HEADERS)
    return [columns[0] for columns in found if columns]
