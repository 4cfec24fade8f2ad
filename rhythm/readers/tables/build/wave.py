"""Channels from a table with one row for each sample."""

from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from rhythm.arrays import BoolArray, FloatArray, IntArray, all_finite
from rhythm.errors import AmbiguousFileError
from rhythm.readers.draft import Draft
from rhythm.readers.limits import MAX_BEATS
from rhythm.readers.tables.arrange.clock import known_unit_s, set_start
from rhythm.readers.tables.arrange.grid import Grid
from rhythm.readers.tables.arrange.sampling import grid_of
from rhythm.readers.tables.build.labels import with_labels
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.columns import Column, rebuilt
from rhythm.readers.tables.packed import Packed
from rhythm.readers.units import DECIMAL_UNITS_S, UNITS_S, USUAL_BEAT_S, nearest, unit_name
from rhythm.readers.waves.channels import Channel, from_channels
from rhythm.recording import Recording

_NO_CHANNELS = ("flag", "valid", "ignored", "intervals", "heart-rate", "person", "stage", "group")
_NO_RATE = "the file gives no sampling rate"
_FILLED_SHARE = 0.8  # a column with fewer values is slower than the table's rows
_LATEST_START_S = 1e6  # a stopwatch that starts later tells nothing of the recording
_COUNTS_WITHIN = 0.01
_USUAL_STEP_S = 1 / 300
_USUAL_BREATHING_STEP_S = 1 / 30


class _OnGrid(Packed):
    """The `count` values that `grid` has spread into `even`."""

    def __init__(self, even: NDArray[np.float32], grid: Grid, count: int) -> None:
        self._even, self._grid, self._count = even, grid, count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, rows: Any) -> Any:
        if isinstance(rows, slice):
            rows = np.arange(*rows.indices(self._count))
        elif np.asarray(rows).dtype == bool:
            rows = np.flatnonzero(rows)
        return self._even[self._grid.places(rows % self._count)].astype(np.float64)

    def astype(self, dtype: DTypeLike, copy: bool = True) -> NDArray[Any]:
        return np.asarray(self, dtype)


def read_wave(candidate: Candidate, draft: Draft) -> Recording:
    """Detect the beats in a column of samples, and keep the other waves and the labels."""
    table, clock = candidate.table, candidate.clock
    waves = [column for column in table.data if column.hint not in _NO_CHANNELS]
    columns = [column for column in table.columns if column is candidate.column or column in waves]
    rows = _sample_rows(candidate)
    stamps = _of_rows(clock, rows) if clock else np.zeros(0)
    grid = grid_of(stamps)
    rate_hz, start_s = candidate.options.rate_hz, 0.0
    if clock and grid:
        unit_s = _clock_unit_s(candidate, clock, grid, draft)
        rate_hz = rate_hz or float(f"{1 / (grid.step * unit_s):.6g}")
        first_s = float(stamps[0]) * unit_s
        is_calendar = set_start(clock, first_s, draft) or clock.calendar
        start_s = first_s if 0 < first_s < _LATEST_START_S and not is_calendar else 0.0
        if len(grid.gaps):
            draft.notes.append(f"Rows are missing in {len(grid.gaps):,} places; each is a gap.")
    elif not (rate_hz := candidate.rate_hz):
        raise _no_rate(candidate, "the time column does not advance" if clock else _NO_RATE)
    channels = [
        Channel(c.name, rate_hz, partial(_samples, c, rows, grid), start_s=start_s) for c in columns
    ]
    is_known = candidate.is_named or candidate.options.content == "breathing"
    guess = None if is_known else columns.index(candidate.column)
    # The user numbers the table's columns, of which only some become channels.
    options = replace(candidate.options, column=candidate.options.column and candidate.column.name)
    recording = from_channels(channels, options, draft, guess)
    return with_labels(recording, candidate, lambda at: start_s + _places(at, rows, grid) / rate_hz)


def _places(wanted: IntArray, rows: BoolArray | None, grid: Grid | None) -> FloatArray:
    """How many steps each wanted row lies after the first sample."""
    samples = wanted if rows is None else np.flatnonzero(rows).searchsorted(wanted)
    if grid is None:
        return samples.astype(float)
    # One step after the sample before, so that the end of the table has a place too.
    before = np.maximum(samples - 1, 0)
    return np.where(samples > 0, (grid.uneven or grid.places)(before) + 1.0, 0.0)


def _samples(column: Column, rows: BoolArray | None, grid: Grid | None) -> NDArray[np.float32]:
    values = _of_rows(column, rows)
    if grid is None:
        return values.astype(np.float32, copy=False)
    even = grid.spread(values)
    if len(values) > MAX_BEATS and len(even) > len(values) and rows is None and not grid.uneven:
        # A long wave is held once: from now on the column finds its values on the grid.
        view = _OnGrid(even, grid, len(values))  # type: ignore[abstract]
        column.values = cast("FloatArray", view)
    return even


def _of_rows(column: Column, rows: BoolArray | None) -> FloatArray:
    if rows is None:
        return column.values
    return rebuilt(column.values, lambda own, block: block[rows[own]])


def _sample_rows(candidate: Candidate) -> BoolArray | None:
    """An empty cell is a lost sample, unless the column is slow. None stands for all rows."""
    if all(all_finite(c.values) for c in (candidate.column, candidate.clock) if c):
        return None
    rows, written = candidate.column.known, candidate.table.written
    if np.count_nonzero(rows) > _FILLED_SHARE * np.count_nonzero(written):
        rows = written
    rows[list(candidate.column.unreadable)] = True
    if candidate.clock:
        rows &= candidate.clock.known
    return None if rows.all() else rows


def _clock_unit_s(candidate: Candidate, clock: Column, grid: Grid, draft: Draft) -> float:
    if unit_s := known_unit_s(clock, candidate.options):
        return unit_s
    if clock.calendar:
        return 1.0
    if candidate.rate_hz:
        return 1 / (candidate.rate_hz * grid.step)
    if clock.is_whole and abs(grid.step - 1) < _COUNTS_WITHIN:
        raise _no_rate(candidate, f"{clock.name} only counts its rows")
    if candidate.column.hint == "breathing" or candidate.options.content == "breathing":
        return nearest(_USUAL_BREATHING_STEP_S / grid.step, DECIMAL_UNITS_S)
    if period := candidate.column.rows_per_beat:
        unit_s = nearest(USUAL_BEAT_S / period / grid.step, UNITS_S.values())
    else:
        unit_s = nearest(_USUAL_STEP_S / grid.step, DECIMAL_UNITS_S)
    if clock.is_whole:
        draft.details["Time unit"] = f"{unit_name(unit_s)}, judged by its steps"
    return unit_s


def _no_rate(candidate: Candidate, lack: str) -> AmbiguousFileError:
    return AmbiguousFileError(
        f"{candidate.column.title} looks like a sampled wave, but {lack}. "
        "Give the sampling rate in Hz (a Polar H10 has 130).",
        "rate_hz",
    )
