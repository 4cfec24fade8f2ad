"""Channels from a table with one row for each sample."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import BoolArray, all_finite
from rhythm.errors import AmbiguousFileError
from rhythm.readers.draft import Draft
from rhythm.readers.tables.arrange.clock import known_unit_s, set_start
from rhythm.readers.tables.arrange.sampling import Grid, grid_of
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.columns import Column
from rhythm.readers.units import UNITS_S, USUAL_BEAT_S, nearest, unit_name
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Recording

_NO_CHANNELS = ("flag", "valid", "ignored", "intervals", "heart-rate", "person", "stage", "group")
_USUAL_STEP_S = 1 / 300
_USUAL_BREATHING_STEP_S = 1 / 30


def read_wave(candidate: Candidate, draft: Draft) -> Recording:
    table, clock = candidate.table, candidate.clock
    columns = [
        c
        for c in table.columns
        if c is candidate.column or (c in table.data and c.hint not in _NO_CHANNELS)
    ]
    rows = _sample_rows(candidate)
    stamps = clock.values[rows] if clock else np.zeros(0)
    grid = grid_of(stamps)
    rate_hz, start_s = candidate.options.rate_hz, 0.0
    if clock and grid:
        unit_s = _clock_unit_s(candidate, clock, grid, draft)
        rate_hz = rate_hz or float(f"{1 / (grid.step * unit_s):.6g}")
        first_s = float(stamps[0]) * unit_s
        is_calendar = set_start(clock, first_s, draft) or clock.calendar
        start_s = first_s if 0 < first_s < 1e6 and not is_calendar else 0.0
        if len(grid.gaps):
            draft.notes.append(f"Rows are missing in {len(grid.gaps):,} places; each is a gap.")
    elif not (rate_hz := candidate.rate_hz):
        raise _no_rate(candidate, "the time column does not advance" if clock else "")
    grid = grid or Grid(1.0, None, np.zeros(0, np.intp))
    channels = [
        Channel(c.name, rate_hz, partial(_samples, c, rows, grid), start_s=start_s) for c in columns
    ]
    named = candidate.column.hint in ("ecg", "pulse", "breathing")
    guess = (
        None
        if named or candidate.options.content == "breathing"
        else columns.index(candidate.column)
    )
    # The user numbers the table's columns, of which only some become channels.
    options = replace(candidate.options, column=candidate.options.column and candidate.column.name)
    return from_channels(channels, options, draft, guess)


def _samples(column: Column, rows: BoolArray | slice, grid: Grid) -> NDArray[np.float32]:
    return grid.spread(column.values[rows])


def _sample_rows(candidate: Candidate) -> BoolArray | slice:
    """An empty cell is a lost sample, unless the column is slower than the table's rows."""
    if all(all_finite(c.values) for c in (candidate.column, candidate.clock) if c):
        return slice(None)  # which takes the rows without a copy
    rows = np.isfinite(candidate.column.values)
    if not rows.all():
        written = np.any([np.isfinite(column.values) for column in candidate.table.columns], axis=0)
        rows = written if rows.sum() > 0.8 * written.sum() else rows
        rows[list(candidate.column.unreadable)] = True
    if candidate.clock:
        rows &= np.isfinite(candidate.clock.values)
    return slice(None) if rows.all() else rows


def _clock_unit_s(candidate: Candidate, clock: Column, grid: Grid, draft: Draft) -> float:
    if unit_s := known_unit_s(clock, candidate.options):
        return unit_s
    if clock.calendar:
        return 1.0
    if candidate.rate_hz:
        return 1 / (candidate.rate_hz * grid.step)
    if clock.is_whole and abs(grid.step - 1) < 0.01:
        raise _no_rate(candidate, f"{clock.name} only counts its rows")
    if candidate.column.hint == "breathing" or candidate.options.content == "breathing":
        return nearest(_USUAL_BREATHING_STEP_S / grid.step, (1.0, 1e-3, 1e-6, 1e-9))
    if period := candidate.column.rows_per_beat:
        unit_s = nearest(USUAL_BEAT_S / period / grid.step, UNITS_S.values())
    else:
        unit_s = nearest(_USUAL_STEP_S / grid.step, (1.0, 1e-3, 1e-6, 1e-9))
    if clock.is_whole:
        draft.details["Time unit"] = f"{unit_name(unit_s)}, judged by its steps"
    return unit_s


def _no_rate(candidate: Candidate, why: str) -> AmbiguousFileError:
    lack = why or "the file gives no sampling rate"
    return AmbiguousFileError(
        f"{candidate.column.title} looks like a sampled wave, but {lack}. "
        "Give the sampling rate in Hz (a Polar H10 has 130).",
        "rate_hz",
    )
