"""Dates and times of day, as people and programs spell them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.tables.columns import Calendar

DAY_S = 86_400.0
HOUR_S = 3600.0
_TIME = re.compile(
    r"(?:(\d{1,3}):)?(\d{1,3}):(\d\d)(?!\d)(?:[.,:](\d+))?\s*(?:([ap])\.?\s?m\b\.?)?"
    r"\s*(z|(?:utc|gmt)?\s?[-+]\d\d?(?::?\d\d)?|utc|gmt)?",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)[-/. ](\d\d?|[^\W\d]{3,9})[-/. ](\d{4}|\d\d)"
)
_ZONE_NAME = re.compile(r"(?:[A-Z]{2,4}T)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def is_stamp(cell: str) -> bool:
    rest, dates = _DATE.subn("", cell, count=1) if _DATE.match(cell) else (cell, 0)
    rest, times = _TIME.subn("", rest, count=1)
    return dates + times > 0 and _ZONE_NAME.fullmatch(rest.strip(" ,").lstrip("T_")) is not None


def read_stamps(cells: Sequence[str]) -> tuple[FloatArray, Calendar]:
    """Seconds since the first day's midnight, in the first stamp's zone; NaN for no stamp."""
    seconds, day_codes = [np.nan] * len(cells), [-1] * len(cells)
    days: dict[str, int] = {}
    offsets_s: dict[str | None, float] = {}
    has_hours = False
    for row, cell in enumerate(cells):
        day = _DATE.match(cell)
        if day:
            seconds[row], day_codes[row] = 0.0, days.setdefault(day[0], len(days))
        if clock := _TIME.search(cell, day.end() if day else 0):
            hours, minutes, second, fraction, half, zone = clock.groups()
            if hours is None and not fraction and (day or half):
                hours, minutes, second = minutes, second, "0"
            hour = int(hours or 0) if not half else int(hours or 0) % 12 + 12 * (half in "pP")
            if zone not in offsets_s:
                offsets_s[zone] = _offset_s(zone)
            has_hours |= hours is not None
            seconds[row] = (
                hour * HOUR_S + int(minutes) * 60 + float(f"{second}.{fraction or 0}")
            ) - offsets_s[zone]
    zone, first_offset_s = next(iter(offsets_s.items()), (None, 0.0))
    times_s = np.array(seconds) + first_offset_s
    known, first_day = np.isfinite(times_s), None
    if days:
        numbers, first_day = _day_numbers(list(days))
        # A row without its date belongs to the day of the row above.
        codes = np.array(day_codes)
        dated = np.maximum.accumulate(np.where(codes >= 0, np.arange(len(codes)), 0))
        times_s += np.array(numbers)[np.maximum(codes[dated], 0)] * DAY_S
    else:
        times_s[known] = _unwrapped(times_s[known], has_hours)
    is_utc = zone is not None and not any(offsets_s.values())
    return times_s, Calendar(first_day, has_hours or bool(days), is_utc, zone is not None)


def _offset_s(zone: str | None) -> float:
    if not (match := re.search(r"([-+])(\d\d?):?(\d\d)?$", zone or "")):
        return 0.0
    return float(f"{match[1]}1") * (int(match[2]) * HOUR_S + int(match[3] or 0) * 60)


def _unwrapped(times_s: FloatArray, has_hours: bool) -> FloatArray:
    """Across midnight, or across the hour where none is written, in either direction."""
    if len(times_s) < 2:
        return times_s
    if has_hours:
        return _unwrap(times_s, DAY_S, 0.55)
    # Hours and minutes turn over at 24:00, where minutes and seconds do so at 60:00.
    period = 24 * 60.0 if times_s.max() == 24 * 60 - 1 else HOUR_S
    if times_s.max() >= period:
        return times_s
    return _unwrap(times_s, period, 0.85)


def _unwrap(times_s: FloatArray, period: float, share: float) -> FloatArray:
    """Whole periods are added, so that equal stamps stay exactly equal."""
    steps = np.diff(times_s, prepend=times_s[0])
    return np.asarray(
        times_s - period * np.cumsum(np.sign(steps) * (np.abs(steps) > share * period))
    )


def _day_numbers(written: list[str]) -> tuple[list[int], date | None]:
    """Days since the first. Of 01/02 as January or February, the one that spans less wins."""
    fields = [match.groups() for text in written if (match := _DATE.match(text))]
    candidates = []
    for day_first in (True, False):
        with suppress(ValueError):
            candidates.append([_date(parts, day_first) for parts in fields])
    if not candidates:
        return list(range(len(written))), None
    dates = min(candidates, key=lambda found: max(found) - min(found))
    return [(day - dates[0]).days for day in dates], dates[0] if fields[0][0] else None


def _date(parts: tuple[str, ...], day_first: bool) -> date:
    if parts[0]:
        return date(*map(int, parts[:3]))
    day, month, year = parts[3:]
    if not month.isdecimal():
        month = str(_MONTHS.index(month[:3].casefold()) + 1)
    elif not day_first:
        day, month = month, day
    return date(int(year) if len(year) == 4 else 2000 + int(year), int(month), int(day))
