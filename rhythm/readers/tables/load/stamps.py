"""Dates and times of day as seconds."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import numpy as np

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.tables.columns import Calendar, rebuilt
from rhythm.readers.tables.load.cells import DATE, LONGEST_STAMP, TIME, tidy
from rhythm.readers.tables.load.shapes import Cells, Shape, cells_of, shapes_of, texts_of

DAY_S = 86_400.0
HOUR_S = 3600.0
_DAY_MINUTES = 24 * 60.0
_ABOVE_DATES = 10**8  # what their digits spell
# A step of this share of a day, or of an hour, is a clock that turns over.
_DAY_TURNS, _HOUR_TURNS = 0.55, 0.85
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def read_stamps(texts: Sequence[str]) -> tuple[FloatArray, Calendar]:
    """Read stamps as seconds since the first day's midnight; NaN where there is no stamp.

    The seconds are in the first stamp's zone.
    """
    stamps, cells = Stamps(), cells_of([tidy(text).encode() for text in texts], LONGEST_STAMP)
    return stamps.running_on(stamps.read(np.arange(len(cells)), cells))


class Stamps:
    """A column of stamps, read in pieces as times of day. The days are added once all are known."""

    def __init__(self) -> None:
        self._days: dict[int, str] = {}  # by the row in which each begins
        self._first_offset_s = 0.0
        self._has_hours = self._has_zone = self._has_offset = False
        self._leaps_s: dict[int, float] = {}  # the steps that may be turns, by row
        self._last_s, self._latest_s = np.nan, 0.0

    def read(self, rows: IntArray, cells: Cells) -> FloatArray:
        """Read these cells as seconds into their day, and note their dates for `running_on`."""
        times_s, offsets_s = np.full((2, len(cells)), np.nan)
        days, forms = np.zeros(len(cells)), {"": 0}  # a number for each date; 0 for none
        for shape in shapes_of(cells):
            if day := DATE.match(shape.text):
                form = forms.setdefault(day[0], len(forms))
                days[shape.rows] = form * _ABOVE_DATES + shape.whole(day.span())
                times_s[shape.rows] = 0.0
            if time := TIME.search(shape.text[:LONGEST_STAMP], day.end() if day else 0):
                times_s[shape.rows] = self._of_day(shape, time, bool(day))
                offsets_s[shape.rows] = _offset_s(shape, time)
        dated, timed = np.flatnonzero(days), np.flatnonzero(np.isfinite(offsets_s))
        firsts = dated[np.diff(days[dated], prepend=0) != 0]
        self._days.update(zip(rows[firsts].tolist(), texts_of(cells[firsts]), strict=True))
        if len(timed):
            if np.isnan(self._last_s):
                self._first_offset_s = offsets_s[timed[0]]
            self._has_offset |= bool(offsets_s[timed].any())
            times_s[timed] += self._first_offset_s - offsets_s[timed]
            steps_s = np.diff(times_s[timed], prepend=self._last_s)
            leaps = np.abs(steps_s) > _HOUR_TURNS * _DAY_MINUTES
            self._leaps_s.update(zip(rows[timed[leaps]].tolist(), steps_s[leaps], strict=True))
            self._last_s = times_s[timed[-1]]
            self._latest_s = max(self._latest_s, times_s[timed].max())
        return times_s

    def _of_day(self, shape: Shape, time: re.Match[str], dated: bool) -> FloatArray:
        parts = ("hours", "minutes", "seconds", "fraction")
        hours, minutes, seconds, fraction = (shape.whole(time.span(part)) for part in parts)
        no_seconds = not (time["hours"] or time["fraction"]) and bool(dated or time["half"])
        if no_seconds:
            hours, minutes, seconds = minutes, seconds, hours
        if time["half"]:
            hours = hours % 12 + 12 * (time["half"] in "pP")
        self._has_hours |= no_seconds or bool(time["hours"])
        self._has_zone |= bool(time["zone"])
        scale = 10 ** len(time["fraction"] or "")
        return np.asarray(hours * HOUR_S + minutes * 60 + (seconds * scale + fraction) / scale)

    def running_on(self, times_s: FloatArray) -> tuple[FloatArray, Calendar]:
        """Add the days to the whole column of times that `read` gave.

        A row without a date has that of the row above.
        """
        if self._days:
            starts = np.array(list(self._days)[1:])
            added_s, first_day = _midnights_s(list(self._days.values()))
        else:
            starts, added_s, first_day = np.array(list(self._leaps_s)), self._turns_s(), None
        if added_s.any():
            times_s = rebuilt(times_s, lambda at, s: s + added_s[starts.searchsorted(at, "right")])
        has_hours = self._has_hours or bool(self._days)
        is_utc = self._has_zone and not self._has_offset
        return times_s, Calendar(first_day, has_hours, is_utc, self._has_zone)

    def _turns_s(self) -> FloatArray:
        """Whole periods, so that equal stamps stay exactly equal: at first, and after each leap."""
        period, share = DAY_S, _DAY_TURNS
        if not self._has_hours:
            # Hours and minutes turn over at 24:00, where minutes and seconds do so at 60:00.
            period = _DAY_MINUTES if self._latest_s == _DAY_MINUTES - 1 else HOUR_S
            share = _HOUR_TURNS if self._latest_s < HOUR_S else np.inf
        leaps_s = np.array([0, *self._leaps_s.values()])
        return -period * np.cumsum(np.sign(leaps_s) * (np.abs(leaps_s) > share * period))


def _offset_s(shape: Shape, time: re.Match[str]) -> FloatArray:
    hours, minutes = (shape.whole(time.span(part)) for part in ("zone_hours", "zone_minutes"))
    return np.asarray((hours * HOUR_S + minutes * 60) * (-1 if time["sign"] == "-" else 1))


def _midnights_s(stamps: list[str]) -> tuple[FloatArray, date | None]:
    """Since the first one's. Of 01/02 as January or February, the one that spans less wins."""
    fields = [match.groups() for match in map(DATE.match, stamps) if match]
    candidates = []
    for day_first in (True, False):
        with suppress(ValueError):
            candidates.append([_date(parts, day_first).toordinal() for parts in fields])
    if not candidates:
        numbers: dict[tuple[str, ...], int] = {}
        return DAY_S * np.array([numbers.setdefault(day, len(numbers)) for day in fields]), None
    days = np.array(min(candidates, key=np.ptp))
    return DAY_S * (days - days[0]), date.fromordinal(days[0]) if fields[0][0] else None


def _date(parts: tuple[str, ...], day_first: bool) -> date:
    if parts[0]:
        return date(*map(int, parts[:3]))
    day, month, year = parts[3:]
    if not month.isdecimal():
        month = str(_MONTHS.index(month[:3].casefold()) + 1)
    elif not day_first:
        day, month = month, day
    return date(int(year) if len(year) == 4 else 2000 + int(year), int(month), int(day))
