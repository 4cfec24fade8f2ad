"""Numbers and time stamps, as people and programs spell them."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date

import numpy as np

from rhythm.arrays import FloatArray

_NUMBER = re.compile(
    r"([-+]?(?:\d[\d.,]*|\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]\d+)(?:e[-+]?\d+)?)"
    r"\s*(?:ms|msec|s|sec|bpm)?",
    re.IGNORECASE,
)
_TIME = re.compile(
    r"(?:(\d{1,3}):)?(\d{1,3}):(\d\d)(?:[.,:](\d+))?\s*(?:([ap])\.?\s?m\b)?", re.IGNORECASE
)
_DATE = re.compile(
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|\d\d?[-/. ](?:\d\d?|[^\W\d]{3,9})[-/. ]\d{2,4}"
)
_ZONE = re.compile(r"(?:z|utc|gmt|[-+]\d\d:?\d\d)?", re.IGNORECASE)
_MISSING = {"", "na", "n/a", "nan", "null", "none", "inf", "-inf", "infinity", "-", "--", "?"}
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z]+(?:/0)?[!?])")
_FLAGS = {"true": 1.0, "false": 0.0}
DAY_S = 86_400.0


def tidy(cell: str) -> str:
    """Without padding, quotes, wide digits, odd spaces and a spreadsheet's text marks."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
        cell = "".join(c for c in cell if unicodedata.category(c) != "Cf")
    return cell.strip(" \t\"'=[]\x1a\0")


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING or _SPREADSHEET_ERROR.fullmatch(cell) is not None


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%", "//")) and not _SPREADSHEET_ERROR.match(line)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None and not is_stamp(cell)


def is_stamp(cell: str) -> bool:
    rest, dates = _DATE.subn("", cell, count=1) if _DATE.match(cell) else (cell, 0)
    rest, times = _TIME.subn("", rest, count=1)
    return dates + times > 0 and _ZONE.fullmatch(rest.strip(" T,")) is not None


def is_value(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None or is_stamp(cell)


def numbers(cells: Sequence[str], decimal: str | None = None) -> FloatArray:
    """The cells of one column as numbers, NaN where there is none."""
    digits = [match[1] if (match := _NUMBER.fullmatch(cell)) else "" for cell in cells]
    decimal = decimal or decimal_mark(digits)
    plain = str.maketrans({**dict.fromkeys(".,'’ "), decimal: "."})
    values = np.full(len(cells), np.nan)
    for row, text in enumerate(digits):
        try:
            values[row] = float(text.translate(plain))
        except ValueError:
            values[row] = _FLAGS.get(cells[row].casefold(), np.nan)
    return values


def decimal_mark(cells: Sequence[str]) -> str:
    """Which of "." and "," is the decimal mark in a column; the other can only group thousands."""
    for cell in cells:
        if "." in cell and "," in cell:
            return max(".,", key=cell.rindex)
    for mark, other in (",.", ".,"):
        if marked := [cell for cell in cells if mark in cell]:
            # "987" beside "1.012": a mark that only ever stands before three digits, beside
            # three-digit numbers that have none, groups thousands.
            groups = re.compile(rf"-?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+")
            hundreds = any(len(cell) == 3 and cell.isdecimal() for cell in cells)
            grouped = all(groups.fullmatch(cell) for cell in marked)
            return other if grouped and (hundreds or marked[-1].count(mark) > 1) else mark
    return "."


def stamps(cells: Sequence[str]) -> tuple[FloatArray, date | None]:
    """Seconds since the first day's midnight, and that day where it is written year first.

    Dates such as 01/02/2024 are ambiguous, so only a change of date is taken from them.
    """
    seconds = np.full(len(cells), np.nan)
    first_day, written, days, previous = None, None, 0, -np.inf
    for row, cell in enumerate(cells):
        day = _DATE.match(cell)
        clock = _TIME.search(cell, day.end() if day else 0)
        if not (day or clock):
            continue
        now = _seconds(clock, with_date=bool(day)) if clock else 0.0
        if day and day[0] != written:
            if today := _iso_date(day):
                first_day = first_day or today
                days = (today - first_day).days
            elif written:
                days += 1
            written = day[0]
        elif not day and now < previous - DAY_S / 2:
            days += 1
        seconds[row], previous = now + days * DAY_S, now
    return seconds, first_day


def _seconds(clock: re.Match[str], *, with_date: bool) -> float:
    hours, minutes, seconds = (int(part or 0) for part in clock.group(1, 2, 3))
    if clock[1] is None and not clock[4] and (with_date or clock[5]):
        hours, minutes, seconds = minutes, seconds, 0
    if clock[5]:
        hours = hours % 12 + 12 * (clock[5].lower() == "p")
    return hours * 3600 + minutes * 60 + seconds + float(f"0.{clock[4] or 0}")


def _iso_date(day: re.Match[str]) -> date | None:
    try:
        return date(*map(int, day.groups())) if day[1] else None
    except ValueError:
        return None
