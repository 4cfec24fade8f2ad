"""Numbers and stamps, as people and programs spell them."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from rhythm.arrays import FloatArray

_NUMBER = re.compile(
    r"([-+]?(?:\d[\d.,]*+|\d{1,3}(?:[ '’]\d{3})++(?:[.,]\d++)?|[.,]\d++)(?:e[-+]?\d++)?)"
    r"\s*+(?:ms|msec|s|sec|bpm)?",
    re.IGNORECASE,
)
TIME = re.compile(
    r"(?:(?P<hours>\d{1,3}):)?(?P<minutes>\d{1,3}):(?P<seconds>\d\d)(?!\d)"
    r"(?:[.,:](?P<fraction>\d{1,12})\d*+)?\s*(?:(?P<half>[ap])\.?\s?m\b\.?)?\s*(?P<zone>z|"
    r"(?:utc|gmt)?\s?(?P<sign>[-+])(?P<zone_hours>\d\d?)(?P<zone_minutes>:?\d\d)?|utc|gmt)?",
    re.IGNORECASE,
)
DATE = re.compile(
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)[-/. ](\d\d?|[^\W\d]{3,9})[-/. ](\d{4}|\d\d)"
)
_ZONE_NAME = re.compile(r"(?:[A-Z]{2,4}T)?")
LONGEST_STAMP = 48  # characters
_LIST = re.compile(r"[({]?\d[\d.]*+(?:(?:\s*+[,;|/:]\s*+|\s++)\d[\d.]*+)++[,;|]?[)}]?")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(?:[.,]\d{3})++")
_ONE_NUMBER = re.compile(r"\d+,\d+|[1-9]\d{0,2}(?:[ ,.]\d{3})+(?:[.,]\d+)?")
_LIKE_INTERVALS, _UNLIKE_INTERVALS = 1.35, 4.0  # the longest of a packet over its shortest
ENOUGH_CELLS = 200
_MISSING = {"", "na", "n/a", "nan", "null", "none", "inf", "-inf", "infinity", "-", "--", "?"}
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-Z]+(?:/0)?[!?])")
FLAGS = {"true": 1.0, "false": 0.0}
PADDING = " \t\"'=[]\x1a\0"  # with quotes and a spreadsheet's text marks


def tidy(cell: str) -> str:
    """Normalise a cell, and strip its padding and quotes."""
    return normalised(cell).strip(PADDING).replace('"', "")


def normalised(text: str) -> str:
    """Make wide or foreign digits and odd spaces plain, and drop invisible marks."""
    if text.isascii():
        return text
    text = unicodedata.normalize("NFKC", text).replace("−", "-")
    for letter in set(text):
        if unicodedata.category(letter) in ("Nd", "Cf"):
            text = text.replace(letter, str(unicodedata.decimal(letter, "")))
    return text


def is_blank(line: str) -> bool:
    """Whether a line has nothing but spaces, separators, quotes and padding."""
    return not line.strip(' \t,;|"\x1a\0')


def is_missing(cell: str) -> bool:
    """Whether a cell stands for no value, as a spreadsheet's error does too."""
    return cell.casefold() in _MISSING or _SPREADSHEET_ERROR.fullmatch(cell) is not None


def is_comment(line: str) -> bool:
    """Whether a line starts with #, % or //, and is not a spreadsheet's error."""
    return line.lstrip().startswith(("#", "%", "//")) and not _SPREADSHEET_ERROR.match(line)


def is_stamp(cell: str) -> bool:
    """Whether a cell is a date, a time of day or both, with or without a zone."""
    if len(cell) > LONGEST_STAMP:
        return False
    rest = cell[day.end() :] if (day := DATE.match(cell)) else cell
    rest = TIME.sub("", rest, count=1) if ":" in rest else rest
    return rest != cell and _ZONE_NAME.fullmatch(rest.strip(" ,").lstrip("T_")) is not None


def is_number(cell: str) -> bool:
    """Whether a cell is one number, and cannot be read as a stamp."""
    return _NUMBER.fullmatch(cell) is not None and not is_stamp(cell)


def is_value(cell: str) -> bool:
    """Whether a cell is a number or a stamp."""
    return _NUMBER.fullmatch(cell) is not None or is_stamp(cell)


def holds_numbers(cell: str) -> bool:
    """Whether a cell is a value, or several numbers as in a Bluetooth packet."""
    return is_value(cell) or _LIST.fullmatch(cell) is not None


def lists(cells: Sequence[str]) -> dict[int, list[float]]:
    """Find the cells that hold several intervals, by row.

    "888,843" is two intervals if the rest of the column says so.
    """
    found: dict[int, list[float]] = {}
    spreads: list[float] = []  # of the cells that could as well be one number
    for row, cell in enumerate(cells):
        if cell.replace(".", "").isdecimal() or not (values := _items(cell)):
            continue
        found[row] = values
        if _ONE_NUMBER.fullmatch(cell):
            padded = re.search(r"[ ,]0", cell) is not None or min(values) == 0
            spreads.append(np.inf if padded else max(values) / min(values))
            if len(spreads) == ENOUGH_CELLS and not _are_intervals(spreads):
                return {}
    return found if not spreads or _are_intervals(spreads) else {}


def _items(cell: str) -> list[float]:
    if not _LIST.fullmatch(cell):
        return []
    comma_is_decimal = re.search(r",\d++[\s;|/:]++\d++,\d", cell) is not None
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
    """The cells of one column as numbers, however they are spelt; NaN where there is none."""
    decimal = decimal or decimal_mark(cells)
    # What is not the decimal mark can only group thousands.
    grouping = re.compile(rf"[.,'’ ](?<!\{decimal})(?=\d{{3}}(?!\d))")
    as_python = str.maketrans(",.", ".," if decimal == "," else ",.")

    def number(cell: str) -> float:
        if not (match := _NUMBER.fullmatch(cell.strip())):
            return FLAGS.get(cell.strip().casefold(), np.nan)
        try:
            return float(grouping.sub("", match[1]).translate(as_python))
        except ValueError:
            return np.nan

    values = np.fromiter(map(number, cells), float, len(cells))
    return np.where(np.isfinite(values), values, np.nan)


def decimal_mark(cells: Sequence[str]) -> str:
    """Which of "." and "," is the decimal mark in a column."""
    written = [cell for cell in cells if "." in cell or "," in cell]
    if "," not in "".join(written) and not all(map(_GROUPED.fullmatch, written)):
        return "."  # the usual case, without a look at every cell
    marked = [match[1] for cell in written if (match := _NUMBER.fullmatch(cell))]
    if both := [cell for cell in marked if "." in cell and "," in cell]:
        return max(".,", key=both[0].rindex)
    telling = [cell for cell in marked if not _GROUPED.fullmatch(cell)]
    mark, other = sorted(".,", key=lambda mark: -sum(mark in cell for cell in telling or marked))
    if telling or not marked:
        return mark
    # "987" beside "1.012": a mark that only ever stands before three digits, beside three-digit
    # numbers that have none, groups thousands. Not so beside "866.999".
    thousands = _has_hundreds(cells) and any(cell[1] == mark for cell in marked)
    return other if thousands or marked[-1].count(mark) > 1 else mark


def plain_mark(cells: Sequence[str]) -> str:
    """The decimal mark that a column's first cells show; "" if a later one may group thousands."""
    unmarked = not any("." in cell or "," in cell for cell in cells)
    return "" if unmarked and _has_hundreds(cells) else decimal_mark(cells)


def _has_hundreds(cells: Sequence[str]) -> bool:
    return any(len(cell) == 3 and cell.isdecimal() for cell in cells)
