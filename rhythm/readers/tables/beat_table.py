"""A recording from a table with one row for each beat."""

from datetime import UTC, datetime, timedelta

import numpy as np

from rhythm.arrays import BoolArray, FloatArray
from rhythm.errors import AmbiguousFileError, ReadError
from rhythm.readers import refusals
from rhythm.readers.assemble import FEWEST_INTERVALS, Draft
from rhythm.readers.options import ReadOptions
from rhythm.readers.tables.headers import counts_samples, meaning, seconds_per_unit
from rhythm.readers.tables.roles import Roles, clock_unit_s
from rhythm.readers.tables.table import Column, Table
from rhythm.recording import ARTEFACT_MARK, Recording

_USUAL_MS = 800.0
_ELAPSED_BELOW_S = 30 * 86_400.0


def read_beats(table: Table, roles: Roles, options: ReadOptions, draft: Draft) -> Recording:
    column = roles.column
    rows = np.isfinite(column.values)
    written = np.any([np.isfinite(other.values) for other in table.columns], axis=0)
    # An empty cell among full ones is a lost beat; a mostly empty column just has few entries.
    if rows.sum() > 0.8 * written.sum():
        column.unreadable = (
            dict.fromkeys(np.flatnonzero(written & ~rows).tolist(), "") | column.unreadable
        )
    rows[list(column.unreadable)] = True
    _report_unreadable(table, column, draft)
    values = column.values[rows]
    valid = _usable(table, rows, draft)
    if roles.content == "beat-times":
        return _from_beat_times(column, values, valid, options, draft)
    if roles.content == "heart-rate":
        draft.details["Unit"] = "beats per minute"
        intervals_ms = 60_000 / np.where(values <= 0, np.nan, values)
    else:
        intervals_ms = values * _ms_per_unit(column, column.median, options, draft)
        intervals_ms[values == ARTEFACT_MARK] = ARTEFACT_MARK
        if options.unit == "samples" and _starts_with_a_part(column.sample):
            draft.notes.append("The first row is the time to the first beat, and is left out.")
            intervals_ms, valid, rows[np.argmax(rows)] = intervals_ms[1:], valid[1:], False
    if roles.clock is None or np.isfinite(intervals_ms).sum() < FEWEST_INTERVALS:
        if roles.content == "heart-rate" and options.content is None:
            raise refusals.sampled_heart_rate("with no beat times")
        return draft.from_intervals(intervals_ms, valid=valid)
    stamps_s, from_first_beat = _stamps(roles.clock, rows, intervals_ms, draft)
    if options.content is None:
        _check_row_per_beat(intervals_ms, stamps_s, roles)
    if roles.content == "heart-rate":
        intervals_ms = sharpened(intervals_ms, stamps_s)
    return draft.from_intervals(
        intervals_ms, stamps_s=stamps_s, from_first_beat=from_first_beat, valid=valid
    )


def sharpened(intervals_ms: FloatArray, stamps_s: FloatArray) -> FloatArray:
    """Intervals from a whole-number heart rate are coarse; the stamps' steps are finer."""
    rates = 60_000 / intervals_ms[np.isfinite(intervals_ms)]
    steps_ms = np.diff(stamps_s, prepend=-np.inf) * 1000
    agree = np.abs(steps_ms - intervals_ms) < intervals_ms**2 / 60_000 + 10
    if np.abs(rates - np.round(rates)).max() > 1e-6 or agree.mean() < 0.6:
        return intervals_ms
    return np.where(agree, steps_ms, intervals_ms)


def _report_unreadable(table: Table, column: Column, draft: Draft) -> None:
    if not column.unreadable:
        return
    row, text = next(iter(column.unreadable.items()))
    count = len(column.unreadable)
    where = (
        f"{count:,} of the cells in {column.name} hold no number (line {table.first_line + row} "
        f"reads {text[:30]!r})"
    )
    if count > 0.25 * (count + np.isfinite(column.values).sum()):
        raise ReadError(f"{where}. Check the separator and the decimal mark, or correct the cells.")
    draft.notes.append(f"{where}; each leaves a gap.")


def _usable(table: Table, rows: BoolArray, draft: Draft) -> BoolArray:
    usable = np.ones(int(rows.sum()), bool)
    for column in table.columns:
        if (kind := meaning(column.header)) in ("flag", "valid"):
            flagged = column.values[rows] > 0 if kind == "flag" else column.values[rows] == 0
            if flagged.any():
                draft.notes.append(
                    f"Column {column.name} marks {flagged.sum():,} intervals as unusable."
                )
            usable &= ~flagged
    return usable


def _from_beat_times(
    column: Column, values: FloatArray, valid: BoolArray, options: ReadOptions, draft: Draft
) -> Recording:
    known = np.isfinite(values)
    if column.is_stamp or column.median > 5e8:
        times_s, _ = _stamps(column, np.isfinite(column.values), np.full(1, _USUAL_MS), draft)
        times_s -= times_s[0]
    else:
        times_s = values[known] * _ms_per_unit(column, column.step, options, draft) / 1000
    steps_s = np.diff(times_s)
    if options.content is None and len(steps_s) >= FEWEST_INTERVALS:
        if np.median(steps_s) > 2.5:
            raise refusals.no_beats(
                f"Its times lie {np.median(steps_s):.3g} s apart, too far for heartbeats."
            )
        if (times_s % 1 == 0).all():
            raise refusals.no_beats("Its times are whole seconds, too coarse for heartbeats.")
    unbroken = np.diff(np.flatnonzero(known)) == 1
    return draft.from_beat_times(times_s, valid=valid[known][1:] & unbroken)


def _ms_per_unit(column: Column, typical: float, options: ReadOptions, draft: Draft) -> float:
    stated_s = seconds_per_unit(column.header)
    if options.unit == "samples" or (options.unit is None and counts_samples(column.header)):
        if options.rate_hz is None:
            raise AmbiguousFileError("The values count samples. Give the sampling rate.", "rate_hz")
        draft.details.update({"Unit": "samples", "Sampling rate": f"{options.rate_hz:g} Hz"})
        return 1000 / options.rate_hz
    if options.unit:
        factor = 1.0 if options.unit == "ms" else 1000.0
    elif stated_s and 0.06 <= typical * stated_s <= 2.5:
        factor = stated_s * 1000
    else:
        factor = 1000.0 if typical < 10 else 1.0 if typical < 60_000 else 0.001
        if factor == 1 and draft.format != "Elite HRV" and "Time column" not in draft.details:
            _doubt_milliseconds(column, typical, draft)
        if stated_s:
            draft.notes.append(f"The unit in the header {column.name!r} does not fit the values.")
    draft.details["Unit"] = {1.0: "ms", 1000.0: "s", 0.001: "µs"}.get(factor, f"{factor:g} ms")
    return factor


def _doubt_milliseconds(column: Column, typical: float, draft: Draft) -> None:
    """Small whole numbers may as well count samples: 293 at 360 Hz is 814 ms."""
    whole = (column.sample % 1 == 0).all()
    if typical >= 400 or len(column.sample) < FEWEST_INTERVALS or (typical >= 150 and not whole):
        return
    neither_person_nor_rabbit = typical < 150 or 270 <= typical < 345
    if neither_person_nor_rabbit or column.rises or _starts_with_a_part(column.sample):
        rates = ", or heart rate" if typical < 220 and not column.rises else ""
        raise AmbiguousFileError(
            f"The typical interval is {typical:g}, with no unit. "
            "That could be milliseconds (a pulse "
            f"of {60_000 / typical:.0f}), or sample counts{rates}. Give the unit, and for samples "
            "the sampling rate.",
            "unit",
        )
    draft.notes.append(
        f"Read as milliseconds, the pulse is {60_000 / typical:.0f} a minute. If the values count "
        "samples, give that unit and the sampling rate."
    )


def _starts_with_a_part(values: FloatArray) -> bool:
    return len(values) > 1 and bool(values[0] < 0.85 * np.median(values[1:10]))


def _stamps(
    clock: Column, rows: BoolArray, intervals_ms: FloatArray, draft: Draft
) -> tuple[FloatArray, bool]:
    """The clock in seconds, and whether it is a calendar rather than time since the start."""
    values = clock.values[rows]
    known = np.flatnonzero(np.isfinite(values))
    if len(known) < 2:
        raise ReadError(
            f"The time column {clock.name} is empty beside the beats. Choose no time column."
        )
    sparse = len(values) / max(len(clock.sample), len(values))
    typical_s = max(float(np.nanmedian(intervals_ms)), 1.0) / 1000
    stamps_s = values * clock_unit_s(clock, typical_s * sparse)
    if len(known) < len(values):
        # Where a stamp is missing, the intervals lead on from the nearest ones.
        elapsed_s = np.cumsum(np.nan_to_num(intervals_ms / 1000, nan=typical_s))
        stamps_s = elapsed_s + np.interp(
            np.arange(len(values)), known, (stamps_s - elapsed_s)[known]
        )
    first_s = float(stamps_s[0])
    if clock.is_stamp and (clock.first_day or first_s > 120):
        moment = datetime.combine(clock.first_day or datetime(2000, 1, 1), datetime.min.time())
        draft.starts_at(moment + timedelta(seconds=first_s))
        draft.start_date = draft.start_date if clock.first_day else None
    elif first_s < _ELAPSED_BELOW_S:
        return stamps_s, False
    elif 5e8 < first_s < 4e9:
        # Unix time does not tell the local hour, so it gives the recording no clock.
        draft.details["Start"] = f"{datetime.fromtimestamp(first_s, UTC):%Y-%m-%d %H:%M:%S} UTC"
    return stamps_s - int(first_s), True


def _check_row_per_beat(intervals_ms: FloatArray, stamps_s: FloatArray, roles: Roles) -> None:
    steps_ms = np.diff(stamps_s) * 1000
    typical_step = float(np.median(steps_ms))
    if typical_step > 600_000:
        raise refusals.summaries()
    if roles.content == "intervals":
        even = typical_step > 0 and np.mean(np.abs(steps_ms - typical_step) < 0.5) > 0.98
        if even and abs(typical_step / np.nanmedian(intervals_ms) - 1) > 0.1:
            raise refusals.no_beats(
                f"It has a row every {typical_step / 1000:g} s, not a row for each beat."
            )
        return
    # Per-beat rates rise and fall with the steps between the rows; sampled ones do not.
    for own in (intervals_ms[1:], intervals_ms[:-1]):
        near = np.abs(steps_ms / own - 1) < 0.1
        misfit = np.abs(steps_ms - own)[near]
        if near.mean() > 0.5 and misfit.mean() < 0.6 * np.abs(steps_ms[near] - typical_step).mean():
            return
    raise refusals.sampled_heart_rate(f"about every {typical_step / 1000:.2g} s")
