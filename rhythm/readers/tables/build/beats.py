"""A recording from a table with one row for each beat."""

from functools import partial

import numpy as np

from rhythm.arrays import BoolArray, FloatArray, IntArray
from rhythm.errors import ReadError
from rhythm.readers.draft import FEWEST_INTERVALS, Draft
from rhythm.readers.headers import seconds_per_unit
from rhythm.readers.tables.arrange.clock import set_start
from rhythm.readers.tables.build.labels import with_labels
from rhythm.readers.tables.classify.candidates import Candidate
from rhythm.readers.tables.columns import Column, Table
from rhythm.readers.units import unit_name
from rhythm.recording import ARTEFACT_MARK, Recording

_FAST_BEAT_S = 0.5
_STAMP_ERROR_MS, _AGREEING_SHARE = 10, 0.6
_FULL_COLUMN, _MOST_UNREADABLE = 0.8, 0.25  # shares of the rows
_CLOCK_ERROR = 0.01
_QUOTED_CHARACTERS = 30


def read_beats(candidate: Candidate, draft: Draft) -> Recording:
    """Build a recording from a column of intervals, beat times or heart rates, with its labels."""
    rows = _beat_rows(candidate, draft)
    recording = _from_rows(candidate, rows, draft)
    return with_labels(recording, candidate, partial(_row_times_s, candidate, rows, recording))


def _row_times_s(
    candidate: Candidate, beat_rows: BoolArray, recording: Recording, rows: IntArray
) -> FloatArray:
    """A row begins with the last beat above it."""
    values = np.asarray(candidate.column.values)
    is_read = values > 0 if candidate.kind == "heart-rate" else np.isfinite(values)
    # Of beat times, the first ends no interval.
    ending = np.flatnonzero(beat_rows & is_read)[-len(recording) :]
    return np.asarray(np.r_[recording.start_s, recording.end_times_s][ending.searchsorted(rows)])


def _from_rows(candidate: Candidate, rows: BoolArray, draft: Draft) -> Recording:
    values = candidate.column.values[rows].astype(np.float64, copy=False)
    valid = _usable(candidate.table, rows, draft)
    _report_unit(candidate, draft)
    if candidate.kind == "beat-times":
        return _from_beat_times(candidate, values, valid, draft)
    if candidate.kind == "heart-rate":
        intervals_ms = 60_000 / np.where(values <= 0, np.nan, values)
    else:
        intervals_ms = values * (1000 * candidate.unit_s)
        intervals_ms[values == ARTEFACT_MARK] = ARTEFACT_MARK
    if candidate.clock is None or np.isfinite(intervals_ms).sum() < FEWEST_INTERVALS:
        return draft.from_intervals(intervals_ms, valid=valid)
    stamps_s = _stamps_s(candidate, candidate.clock, rows, intervals_ms)
    from_first_beat = set_start(candidate.clock, float(stamps_s[0]), draft)
    if from_first_beat:
        stamps_s -= int(stamps_s[0])
    if candidate.kind == "heart-rate":
        intervals_ms = sharpened(intervals_ms, stamps_s)
    return draft.from_intervals(
        intervals_ms, stamps_s=stamps_s, from_first_beat=from_first_beat, valid=valid
    )


def sharpened(intervals_ms: FloatArray, stamps_s: FloatArray) -> FloatArray:
    """Replace intervals from a whole-number heart rate by the stamps' finer steps that agree."""
    rates = 60_000 / intervals_ms[np.isfinite(intervals_ms)]
    steps_ms = np.diff(stamps_s, prepend=-np.inf) * 1000
    agree = np.abs(steps_ms - intervals_ms) < intervals_ms**2 / 60_000 + _STAMP_ERROR_MS
    if np.any(np.round(rates, 5) % 1) or agree.mean() < _AGREEING_SHARE:
        return intervals_ms
    return np.where(agree, steps_ms, intervals_ms)


def _beat_rows(candidate: Candidate, draft: Draft) -> BoolArray:
    """The rows that stand for a beat, read or lost."""
    column = candidate.column
    rows, written, unreadable = column.known, candidate.table.written, column.unreadable
    if _blanks_take_no_time(candidate, written):
        rows &= column.values != 0
        unreadable = {row: text for row, text in unreadable.items() if any(map(str.isdigit, text))}
    elif rows.sum() > _FULL_COLUMN * written.sum():
        # An empty cell among full ones is a lost beat; a mostly empty column just has few entries.
        unreadable = dict.fromkeys(np.flatnonzero(written & ~rows).tolist(), "") | unreadable
    if unreadable:
        draft.notes.append(_note_on(unreadable, candidate.table, column))
    first = int(np.argmax(rows))
    holds_intervals = candidate.kind == "intervals"
    if holds_intervals and column.values[first] == 0:
        rows[first] = False  # the first beat, which ends no interval
    elif holds_intervals and candidate.unit_basis == "rate" and candidate.starts_with_a_part:
        draft.notes.append("The first row is the time to the first beat, and is left out.")
        rows[first] = False
    rows[list(unreadable)] = True
    return rows


def _blanks_take_no_time(candidate: Candidate, written: BoolArray) -> bool:
    """A packet in which no beat fell has an empty cell or a 0. The clock shows that."""
    ratio = candidate.clock_ratio
    if not ratio or candidate.is_exact:
        return False
    blank_share = np.sum(written & ~(candidate.column.values > 0)) / written.sum()
    return bool(blank_share > 0 and ratio - 1 < max(blank_share / 2, _CLOCK_ERROR))


def _note_on(unreadable: dict[int, str], table: Table, column: Column) -> str:
    """Too many such cells are an error."""
    row, count = min(unreadable), len(unreadable)
    text = "".join(c if c.isprintable() else "?" for c in unreadable[row][:_QUOTED_CHARACTERS])
    where = f"{count:,} of the cells in {column.name} hold no number"
    where += f" (line {table.line(row)} reads {text!r})"
    if count > _MOST_UNREADABLE * (count + np.isfinite(column.values).sum()):
        raise ReadError(f"{where}. Check the separator and the decimal mark, or correct the cells.")
    return f"{where}; each leaves a gap."


def _usable(table: Table, rows: BoolArray, draft: Draft) -> BoolArray:
    usable = np.ones(int(rows.sum()), bool)
    for column in table.columns:
        if column.hint in ("flag", "valid"):
            flagged = column.values[rows] > 0 if column.hint == "flag" else column.values[rows] == 0
            if count := flagged.sum():
                draft.notes.append(f"Column {column.name} marks {count:,} intervals as unusable.")
            usable &= ~flagged
    return usable


def _report_unit(candidate: Candidate, draft: Draft) -> None:
    column, basis, unit = candidate.column, candidate.unit_basis, unit_name(candidate.unit_s)
    if basis == "rate":
        draft.details |= {"Unit": "samples", "Sampling rate": f"{1 / candidate.unit_s:g} Hz"}
    elif not column.calendar:
        draft.details["Unit"] = "beats per minute" if candidate.kind == "heart-rate" else unit
    may_count = candidate.may_count_samples and candidate.clock is None and candidate.typical
    if basis == "clock":
        note = f"Against the clock, the values count steps of {unit}. They have been converted."
        draft.notes.append(note)
    elif basis == "size" and seconds_per_unit(column.header):
        draft.notes.append(f"The unit in the header {column.name!r} does not fit the values.")
    elif may_count and (candidate.typical_s < _FAST_BEAT_S or candidate.kind == "beat-times"):
        draft.notes.append(
            f"Read as milliseconds, the pulse is {60 / candidate.typical_s:.0f} a minute. If "
            "the values count samples, give that unit and the sampling rate."
        )


def _from_beat_times(
    candidate: Candidate, values: FloatArray, valid: BoolArray, draft: Draft
) -> Recording:
    column, unit_s, known = candidate.column, candidate.unit_s, np.isfinite(values)
    # Subtracting first keeps the digits of a clock that counts nanoseconds since 1970.
    first = values[known][0] if known.any() else 0.0
    times_s = (values[known] - first) * unit_s
    if not (set_start(column, first * unit_s, draft) or column.calendar):
        times_s = values[known] * unit_s
    unbroken = np.diff(np.flatnonzero(known)) == 1
    return draft.from_beat_times(times_s, valid=valid[known][1:] & unbroken)


def _stamps_s(
    candidate: Candidate, clock: Column, rows: BoolArray, intervals_ms: FloatArray
) -> FloatArray:
    stamps_s = clock.values[rows] * candidate.clock_unit_s
    known = np.flatnonzero(np.isfinite(stamps_s))
    if len(known) < 2:
        raise ReadError(
            f"The time column {clock.name} is empty beside the beats. Choose no time column."
        )
    if len(known) == len(stamps_s):
        return stamps_s
    # Where a stamp is missing, the intervals lead on from the nearest ones.
    elapsed_s = np.cumsum(np.nan_to_num(intervals_ms / 1000, nan=candidate.typical_s))
    late_s = np.interp(np.arange(len(stamps_s)), known, (stamps_s - elapsed_s)[known])
    return np.asarray(elapsed_s + late_s)
