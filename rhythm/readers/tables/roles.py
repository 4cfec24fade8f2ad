"""Which column holds the heart, what it holds, and which column is the clock."""

from dataclasses import dataclass
from typing import cast, get_args

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.errors import AmbiguousFileError
from rhythm.readers import refusals
from rhythm.readers.options import NO_COLUMN, Content, ReadOptions, find_column
from rhythm.readers.tables.headers import meaning, seconds_per_unit
from rhythm.readers.tables.table import Column, Table

# No heart beats faster, so rows closer in time than this are samples of a wave.
SAMPLE_STEP_S = 0.11
_CLOCK_UNITS_S = (1.0, 1e-3, 1e-6, 1e-9, 60.0, 3600.0, 86_400.0)


@dataclass(frozen=True)
class Roles:
    content: Content
    column: Column
    clock: Column | None


def find_roles(table: Table, options: ReadOptions) -> Roles:
    clock = _find_clock(table, options)
    if options.column:
        column = table.columns[find_column(table.names, options.column)]
        clock = None if clock is column else clock
        return Roles(options.content or _content(column, clock) or "intervals", column, clock)
    data = [c for c in table.columns if not c.rises]
    by_meaning = {meaning(c.header): c for c in reversed(data)}
    if "untimed" in by_meaning:
        return Roles("intervals", by_meaning["untimed"], None)
    if sum(meaning(c.header) == "summary" for c in data) >= 2 and "intervals" not in by_meaning:
        raise refusals.summaries()
    for name in (options.content, "intervals", "ecg", "pulse", "heart-rate"):
        if (
            name
            and (named := by_meaning.get(name))
            and (options.content or _content(named, clock) == name)
        ):
            return Roles(options.content or name, named, clock)
    unnamed = [
        c
        for c in data
        if meaning(c.header) not in ("summary", "flag", "valid", "ignored", "resampled")
    ]
    found = [
        Roles(content, c, clock)
        for c in unnamed
        if (content := options.content or _content(c, clock))
    ]
    if found and options.content != "beat-times":
        return _best(found)
    if "resampled" in by_meaning:
        raise refusals.no_beats("Its intervals are resampled at fixed times and are not beats.")
    if clock is not None and (not unnamed or options.content or not _is_even(clock)):
        if meaning(clock.header) == "breathing":
            raise refusals.no_beats("It marks breaths, not heartbeats.")
        if "summary" in by_meaning:
            raise refusals.summaries()
        return Roles("beat-times", clock, None)
    raise AmbiguousFileError(
        f"The numbers in {', '.join(c.name for c in unnamed or table.columns)} (typically "
        f"{(unnamed or table.columns)[0].median:g}) do not look like beat intervals, beat times or "
        "an ECG. Say what the column holds, or export the beat-to-beat (RR) intervals.",
        "content",
    )


def clock_unit_s(clock: Column, expected_step_s: float | None = None) -> float:
    """Seconds in one unit of a clock: from its header, its size, or the step it should have."""
    if clock.is_stamp:
        return 1.0
    if stated := seconds_per_unit(clock.header):
        return stated
    for unit in _CLOCK_UNITS_S[:4]:
        if 5e8 < clock.median * unit < 4e9:  # Unix time
            return unit
    if expected_step_s is None:
        return 1.0 if clock.step < 1 else 1e-3
    return min(_CLOCK_UNITS_S, key=lambda u: abs(np.log((clock.step or 1) * u / expected_step_s)))


def _find_clock(table: Table, options: ReadOptions) -> Column | None:
    if options.time_column:
        chosen = options.time_column != NO_COLUMN
        return table.columns[find_column(table.names, options.time_column)] if chosen else None
    rising = [c for c in table.columns if c.rises and meaning(c.header) != "ignored" and c.step > 0]
    counters = [c for c in rising if not c.is_stamp and (np.diff(c.sample) == 1).all()]
    clocks = [c for c in rising if c not in counters or meaning(c.header) == "time"]
    # A column of dates alone steps by days; a device's own clock beats the phone's.
    return min(clocks, key=lambda c: (c.is_stamp and c.step >= 86_400, c.is_stamp), default=None)


def _is_even(clock: Column) -> bool:
    return bool(np.mean(np.abs(np.diff(clock.sample) / clock.step - 1) < 0.002) > 0.9)


def _content(column: Column, clock: Column | None) -> Content | None:
    hint = meaning(column.header)
    if column.rises:
        return "beat-times"
    if hint == "breathing":
        return "breathing"
    in_ms, in_s = 60 <= column.median <= 2500, 0.06 <= column.median <= 2.5
    if hint == "intervals" and column.median > 0:
        return "intervals"
    if np.ptp(column.sample) == 0 or len(np.unique(column.sample[:2000])) == 2:
        lone_value = (column.median >= 250 and in_ms) or (
            in_s and column.median != round(column.median)
        )
        return "intervals" if lone_value else None
    if hint == "heart-rate" and 25 <= column.median <= 400:
        return "heart-rate"
    sampled = (
        clock is not None
        and clock.step * clock_unit_s(clock, None if _is_even(clock) else 0.8) < SAMPLE_STEP_S
    )
    if (
        sampled
        or _is_wave(column.sample)
        or (hint in ("ecg", "pulse") and len(column.sample) > 1000 and not in_ms)
    ):
        return cast("Content", hint) if hint in get_args(Content)[3:] else "ecg"
    if 25 <= column.median <= 200 and (clock or hint == "pulse"):
        return "intervals" if clock and _steps_match(column.median / 1000, clock) else "heart-rate"
    if hint == "ecg" and len(column.sample) > 5000:
        return "ecg"
    return "intervals" if in_ms or in_s or 25 <= column.median < 60 else None


def _steps_match(interval_s: float, clock: Column) -> bool:
    return abs(clock.step * clock_unit_s(clock, interval_s) / interval_s - 1) < 0.1


def _is_wave(values: FloatArray) -> bool:
    """Whether bare numbers are samples: they go below zero, glide smoothly, or spike in time."""
    if len(values) < 500:
        return False
    if np.mean(values < 0) > 0.05 and len(np.unique(values[values < 0])) > 3:
        return True
    slope = np.diff(values)
    smoothness = np.dot(slope[1:], slope[:-1]) / np.dot(slope, slope)
    if smoothness > 0.97:
        return True
    # An ectopic beat or a missed one turns back at once; a QRS complex takes a few samples.
    steep = np.flatnonzero(np.abs(slope) > 6 * np.percentile(np.abs(slope), 60) + 1e-12)
    spacing = np.diff(steep)[np.diff(steep) > 20]
    regular = len(spacing) >= 5 and np.mean(np.abs(spacing / np.median(spacing) - 1) < 0.3) > 0.7
    return bool(regular and smoothness > -0.15)


def _best(found: list[Roles]) -> Roles:
    order = ("intervals", "ecg", "pulse", "heart-rate", "breathing")

    def rank(roles: Roles) -> tuple[bool, int, bool]:
        column, clock = roles.column, roles.clock
        interval_s = column.median / (1000 if column.median > 10 else 1)
        fits = (
            roles.content == "intervals"
            and clock is not None
            and interval_s > 0
            and _steps_match(interval_s, clock)
        )
        return not fits, order.index(roles.content), not 250 <= column.median <= 2500

    best = min(found, key=rank)
    rivals = [r.column for r in found if rank(r) == rank(best) and r.content == "intervals"]
    if len(rivals) > 1 and not rank(best)[2]:
        raise AmbiguousFileError(
            f"Several columns could be the beat intervals: {', '.join(c.name for c in rivals)}. "
            "Choose one.",
            "column",
        )
    return best
