"""Numbers, times and tables as text."""

import csv
import io
import re
import shlex
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

_SMALL_NUMBERS = (
    *("no", "one", "two", "three", "four", "five", "six"),
    *("seven", "eight", "nine", "ten", "eleven", "twelve"),
)
_FORMULA = ("=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠")


def clock(seconds: float) -> str:
    """
    >>> clock(75), clock(3725)
    ('1:15', '1:02:05')
    """
    minutes, rest = divmod(round(max(seconds, 0)), 60)
    return (
        f"{minutes}:{rest:02}" if minutes < 60 else f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
    )


def duration(seconds: float) -> str:
    """
    >>> duration(45), duration(299), duration(25_200)
    ('45 s', '5 min', '7.0 h')
    """
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def share(part: float) -> str:
    """
    >>> share(0.25), share(0.002), share(0)
    ('25%', 'under 1%', '0%')
    """
    return "under 1%" if 0 < part < 0.01 else f"{part:.0%}"


def number(value: float | None, digits: int = 2, unit: str = "") -> str:
    return "none" if value is None else f"{value:z,.{digits}f} {unit}".strip()


def spelt(value: object) -> str:
    """
    >>> spelt(None), spelt(2 / 3), spelt(30.0), spelt(86_399.125), spelt(True)
    ('none', '0.666667', '30', '86399.125', 'True')
    """
    if isinstance(value, float):
        return f"{value:.6g}" if abs(value) < 1000 else f"{round(value, 3):.12g}"
    return "none" if value is None else str(value)


def p_text(p: float) -> str:
    return f"p = {p:.3f}" if p >= 0.0005 else "p < 0.001"


def counted(count: float, noun: str) -> str:
    return f"{count:,g} {noun}" + ("" if count == 1 else "s")


def in_words(count: int) -> str:
    return _SMALL_NUMBERS[count] if count < len(_SMALL_NUMBERS) else str(count)


def listed(items: Iterable[object]) -> str:
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def in_doubt(doubts: Sequence[str]) -> str:
    """A reader's doubts as every face states them; empty if it has none."""
    return " ".join(("These numbers may not be heartbeats.", *doubts)) if doubts else ""


def file_stem(name: str) -> str:
    """A recording's name as the start of a file name."""
    # macOS stores an accent apart from its letter.
    bare = re.sub(r"\.\w{1,9}$", "", unicodedata.normalize("NFC", name))
    return re.sub(r"[^\w]+", "-", bare).strip("-")[:60] or "heartdrum"


def shell_word(text: str) -> str:
    """One word of a command. Double quotes serve every shell; cmd.exe knows no single ones.

    >>> print(shell_word("ECG"), shell_word("Lead II"), shell_word("a,b"), shell_word("$1"))
    ECG "Lead II" "a,b" '$1'
    """
    if re.fullmatch(r"[\w./:+-]+", text):
        return text
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def csv_text(rows: Sequence[Mapping[str, object]]) -> str:
    """A CSV file in which no text can become a spreadsheet formula."""
    columns = list(dict.fromkeys(name for row in rows for name in row))
    buffer = io.StringIO()
    # Quotes keep a semicolon in a name from starting a new cell where that is the separator.
    writer = csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_harmless, columns))
    writer.writerows([_harmless(row.get(name)) for name in columns] for row in rows)
    return buffer.getvalue()


def _harmless(value: object) -> object:
    if isinstance(value, float) and value != value:
        return None
    if isinstance(value, str) and (
        value.startswith(_FORMULA) or value.lstrip().startswith(_FORMULA)
    ):
        return f"'{value}"
    return value
