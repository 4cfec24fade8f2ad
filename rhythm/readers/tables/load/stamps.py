"""Dates and times of day, as people and programs spell them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rhythm.arrays import FloatArray, IntArray
from rhythm.readers.tables.columns import Calendar, rebuilt

DAY_S = 86_400.0
HOUR_S = 3600.0
_TIME = re.compile(
    r"(?:(\d{1,3}):)?(\d{1,3}):(\d\d)(?!\d)(?:[.,:](\d{1,12})\d*+)?\s*(?:([ap])\.?\s?m\b\.?)?"
    r"\s*(z|(?:utc|gmt)?\s?[-+]\d\d?(?::?\d\d)?|utc|gmt)?",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)[-/. ](\d\d?|[^\W\d]{3,9})[-/. ](\d{4}|\d\d)"
)
_ZONE_NAME = re.compile(r"(?:[A-Z]{2,4}T)?")
_LONGEST = 48  # characters
_SHAPE = str.maketrans("123456789", "0" * 9)
# A step of this share of a day, or of an hour, is a clock that turns over.
_DAY_TURNS, _HOUR_TURNS = 0.55, 0.85
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def is_stamp(cell: str) -> bool:
    if len(cell) > _LONGEST:
        return False
    rest, dates = _DATE.subn("", cell, count=1) if _DATE.match(cell) else (cell, 0)
    rest, times = _TIME.subn("", rest, count=1)
    return dates + times > 0 and _ZONE_NAME.fullmatch(rest.strip(" ,").lstrip("T_")) is not None


def read_stamps(cells: Sequence[str]) -> tuple[FloatArray, Calendar]:
    """Seconds since the first day's midnight, in the first stamp's zone; NaN for no stamp."""
    stamps = Stamps()
    return stamps.running_on(stamps.read(np.arange(len(cells)), cells))


class Stamps:
    """A column of stamps, read in pieces as times of day. The days are added once all are known."""

    def __init__(self) -> None:
        self._days: dict[int, str] = {}  # by the row in which each begins
        self._offsets_s: dict[str, float] = {}  # by zone, in their order
        self._has_hours, self._latest_s = False, 0.0

    def read(self, rows: IntArray, cells: Sequence[str]) -> FloatArray:
        """Cells that differ only in their digits are read together, by the first one's pattern."""
        texts = np.array(cells, f"U{_LONGEST}")
        times_s = np.full(len(cells), np.nan)
        days, zones = np.zeros(len(cells), "U17"), np.zeros(len(cells), "U10")
        shapes: dict[str, list[int]] = {}
        for at, shape in enumerate("\n".join(cells).translate(_SHAPE).split("\n") if cells else ()):
            shapes.setdefault(shape, []).append(at)
        timed = np.zeros(len(cells), bool)
        for alike in map(np.array, shapes.values()):
            first, codes = texts[alike[0]], texts[alike].view(np.uint32).reshape(-1, _LONGEST)
            if day := _DATE.match(first):
                times_s[alike], days[alike] = 0.0, _texts(codes, day.span())
            if clock := _TIME.search(first, day.end() if day else 0):
                times_s[alike], timed[alike] = self._of_day(codes, clock, bool(day)), True
                zones[alike] = _texts(codes, clock.span(6)) if clock[6] else ""
        dated = np.flatnonzero(days != "")
        self._days |= {int(rows[at]): str(days[at]) for at in dated[_changes(days[dated])]}
        starts = _changes(zones := zones[timed])
        offsets_s = [self._offsets_s.setdefault(z, _offset_s(z)) for z in zones[starts].tolist()]
        times_s[timed] -= np.repeat(offsets_s, np.diff(starts, append=len(zones)))
        times_s += next(iter(self._offsets_s.values()), 0.0)
        self._latest_s = np.fmax.reduce(times_s, initial=self._latest_s)
        return times_s

    def _of_day(self, codes: NDArray[Any], clock: re.Match[str], dated: bool) -> FloatArray:
        hours, minutes, seconds, fraction = (_whole(codes, clock.span(n)) for n in (1, 2, 3, 4))
        if no_seconds := clock[1] is None and not clock[4] and bool(dated or clock[5]):
            hours, minutes, seconds = minutes, seconds, hours
        self._has_hours |= no_seconds or clock[1] is not None
        hours = hours % 12 + 12 * (clock[5] in "pP") if clock[5] else hours
        scale = 10 ** len(clock[4] or "")
        return np.asarray(hours * HOUR_S + minutes * 60 + (seconds * scale + fraction) / scale)

    def running_on(self, times_s: FloatArray) -> tuple[FloatArray, Calendar]:
        """The whole column of what `read` gave, across its days."""
        first_day = None
        if self._days:
            numbers, first_day = _day_numbers(list(dict.fromkeys(self._days.values())))
            # A row without its date belongs to the day of the row above.
            starts = np.array(list(self._days)[1:], np.intp)
            days_s = DAY_S * np.array([numbers[day] for day in self._days.values()])
            times_s = rebuilt(
                times_s, lambda rows, s: s + days_s[starts.searchsorted(rows, "right")]
            )
        elif self._has_hours:
            times_s = _unwrapped(times_s, DAY_S, _DAY_TURNS)
        elif self._latest_s < HOUR_S:
            # Hours and minutes turn over at 24:00, where minutes and seconds do so at 60:00.
            period = 24 * 60.0 if self._latest_s == 24 * 60 - 1 else HOUR_S
            times_s = _unwrapped(times_s, period, _HOUR_TURNS)
        has_zone = bool(next(iter(self._offsets_s), ""))
        is_utc = has_zone and not any(self._offsets_s.values())
        return times_s, Calendar(first_day, self._has_hours or bool(self._days), is_utc, has_zone)


def _texts(codes: NDArray[Any], span: tuple[int, int]) -> NDArray[np.str_]:
    return codes[:, slice(*span)].copy().view(f"U{span[1] - span[0]}")[:, 0]


def _whole(codes: NDArray[Any], span: tuple[int, int]) -> IntArray:
    """The number that each row's digits spell there; 0 for an empty span."""
    digits = codes[:, slice(*span)].astype(np.int64) - ord("0")
    return digits @ 10 ** np.arange(digits.shape[1])[::-1]


def _changes(texts: NDArray[np.str_]) -> IntArray:
    return np.flatnonzero(np.r_[True, texts[1:] != texts[:-1]][: len(texts)])


def _offset_s(zone: str) -> float:
    if not (match := re.search(r"([-+])(\d\d?):?(\d\d)?$", zone)):
        return 0.0
    return float(f"{match[1]}1") * (int(match[2]) * HOUR_S + int(match[3] or 0) * 60)


def _unwrapped(times_s: FloatArray, period: float, share: float) -> FloatArray:
    """In either direction. Whole periods are added, so that equal stamps stay exactly equal."""
    last_s, turns = np.nan, 0.0

    def unwrap(_: IntArray, block: FloatArray) -> FloatArray:
        nonlocal last_s, turns
        known, block = np.isfinite(block), block.copy()
        if known.any():
            steps = np.diff(block[known], prepend=last_s)
            each = turns + np.cumsum(np.where(np.abs(steps) > share * period, np.sign(steps), 0))
            last_s, turns = block[known][-1], each[-1]
            block[known] -= period * each
        return block

    return rebuilt(times_s, unwrap) if len(times_s) else times_s


def _day_numbers(written: list[str]) -> tuple[dict[str, int], date | None]:
    """Days since the first. Of 01/02 as January or February, the one that spans less wins."""
    fields = [match.groups() for text in written if (match := _DATE.match(text))]
    candidates = []
    for day_first in (True, False):
        with suppress(ValueError):
            candidates.append([_date(parts, day_first) for parts in fields])
    if not candidates:
        return {day: number for number, day in enumerate(written)}, None
    dates = min(candidates, key=lambda found: max(found) - min(found))
    numbers = {text: (day - dates[0]).days for text, day in zip(written, dates, strict=True)}
    return numbers, dates[0] if fields[0][0] else None


def _date(parts: tuple[str, ...], day_first: bool) -> date:
    if parts[0]:
        return date(*map(int, parts[:3]))
    day, month, year = parts[3:]
    if not month.isdecimal():
        month = str(_MONTHS.index(month[:3].casefold()) + 1)
    elif not day_first:
        day, month = month, day
    return date(int(year) if len(year) == 4 else 2000 + int(year), int(month), int(day))
