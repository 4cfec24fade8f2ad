"""Numbers, as people and programs spell them."""

import csv
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.readers.tables.load.stamps import is_stamp

_NUMBER = re.compile(
    r"([-+]?(?:\d[\d.,]*|\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]\d+)(?:e[-+]?\d+)?)"
    r"\s*(?:ms|msec|s|sec|bpm)?",
    re.IGNORECASE,
)
_LIST = re.compile(r"[({]?\d[\d.]*(?:(?:\s*[,;|/:]\s*|\s+)\d[\d.]*)+[,;|]?[)}]?")
_ONE_NUMBER = re.compile(r"\d+,\d+|[1-9]\d{0,2}(?:[ ,.]\d{3})+(?:[.,]\d+)?")
_LIKE_INTERVALS, _UNLIKE_INTERVALS = 1.35, 4.0  # the longest of a packet over its shortest
_ENOUGH_CELLS = 200
_MISSING = {"", "na", "n/a", "nan", "null", "none", "inf", "-inf", "infinity", "-", "--", "?"}
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z]+(?:/0)?[!?])")
_FLAGS = {"true": 1.0, "false": 0.0}


def tidy(cell: str) -> str:
    """Without padding, quotes, wide digits, odd spaces and a spreadsheet's text marks."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
        cell = "".join(c for c in cell if unicodedata.category(c) != "Cf")
    return cell.strip(" \t\"'=[]\x1a\0")


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = re.sub(r"(?<=\d[-/]\d\d) (?=\d\d?:)", "T", line)
        cells = re.findall(r'"[^"]*"|[^ \t\r]+', line)
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [tidy(cell) for cell in cells]


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING or _SPREADSHEET_ERROR.fullmatch(cell) is not None


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%", "//")) and not _SPREADSHEET_ERROR.match(line)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None and not is_stamp(cell)


def is_value(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None or is_stamp(cell)


def is_list(cell: str) -> bool:
    """Whether the cell could be several numbers, as the intervals of one Bluetooth packet are."""
    return _LIST.fullmatch(cell) is not None


def lists(cells: Sequence[str]) -> dict[int, list[float]]:
    """By row, the cells that hold several intervals. "888,843" is two if the column says so."""
    found: dict[int, list[float]] = {}
    spreads: list[float] = []  # of the cells that could as well be one number
    for row, cell in enumerate(cells):
        if cell.replace(".", "").isdecimal() or not (values := _items(cell)):
            continue
        found[row] = values
        if _ONE_NUMBER.fullmatch(cell):
            padded = re.search(r"[ ,]0", cell) is not None or min(values) == 0
            spreads.append(np.inf if padded else max(values) / min(values))
            if len(spreads) == _ENOUGH_CELLS and not _are_intervals(spreads):
                return {}
    return found if not spreads or _are_intervals(spreads) else {}


def _items(cell: str) -> list[float]:
    if not is_list(cell):
        return []
    comma_is_decimal = re.search(r"\d,\d+[\s;|/:]+\d+,\d", cell) is not None
    between = r"[\s;|/:]+" if comma_is_decimal else r"[\s,;|/:]+"
    try:
        return [float(item.replace(",", ".")) for item in re.split(between, cell.strip("({}),;|"))]
    except ValueError:
        return []


def _are_intervals(spreads: list[float]) -> bool:
    """Decimals and groups of thousands are often far from the digits before them."""
    spread = np.array(spreads)
    return bool(np.mean(spread < _LIKE_INTERVALS) >= 0.8 or spread.max() < _UNLIKE_INTERVALS)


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
            # three-digit numbers that have none, groups thousands. Not so beside "866.999".
            groups = re.compile(rf"-?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+")
            hundreds = any(len(cell) == 3 and cell.isdecimal() for cell in cells)
            hundreds &= min(cell.index(mark) for cell in marked) == 1
            grouped = all(groups.fullmatch(cell) for cell in marked)
            return other if grouped and (hundreds or marked[-1].count(mark) > 1) else mark
    return "."
