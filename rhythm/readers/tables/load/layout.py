"""Where a text table's data starts, what separates its cells, and what its columns are called."""

import re
from dataclasses import dataclass
from itertools import islice, zip_longest

import numpy as np

from rhythm.errors import ReadError
from rhythm.readers.headers import meaning
from rhythm.readers.limits import check_limit
from rhythm.readers.tables.load.cells import (
    holds_numbers,
    is_blank,
    is_comment,
    is_missing,
    is_stamp,
    is_value,
    numbers,
)
from rhythm.readers.tables.load.lines import split, split_all
from rhythm.readers.tables.load.names import column_names
from rhythm.readers.tables.load.separator import find_separator

_PROBE_LINES = 400
_LONGEST_PROBE = 30_000  # characters of a line
_LONGEST_TITLE = 500
_MOST_COLUMNS = 2000
_DENSE = 0.6  # of the rows
_STEPS_BACK = 0.1  # the share of a clock's steps, where exports or people follow one another
_UNIX_TIME_S = (5e8, 4e9)
_FAR_ABOVE = 10  # times the largest value; a clock's first stamp is not


@dataclass(frozen=True)
class Layout:
    """Where a text table's data starts, its separator, and its columns' names.

    Lines count from 0; `names` has "" for a column without a header.
    """

    separator: str
    first_line: int
    names: list[str]
    preamble: str = ""
    header: str = ""  # the line that would start another block of the same columns
    dense: tuple[int, ...] = ()  # the columns that nearly always hold a value
    numeric: tuple[int, ...] = ()  # those that hold more values than words
    counts: bool = False  # whether the first dense column is a clock or a row number
    start_time: str = ""  # one that stands above the data

    def may_end_data(self, line: str) -> bool:
        """Whether a line could be the last row of data, and not part of a footer.

        Totals and remarks begin with a word, or with nothing where the data has its clock.
        """
        row = dict(enumerate(split(line[:_LONGEST_PROBE], self.separator)))
        filled = [row[at] for at in self.numeric if not is_missing(row.get(at, ""))]
        wanted = [*filled[:1], row.get(self.dense[0], "")] if self.counts else filled[:1] or [""]
        return not self.dense or all(map(holds_numbers, wanted))

    def is_other_header(self, line: str) -> bool:
        """Whether a line names a time column and an interval column, and holds no value."""
        row = split(line[:_LONGEST_TITLE], self.separator)
        return {"intervals", "time"} <= set(map(meaning, row)) and not any(map(is_value, row))


def plain_layout(lines: list[str], separator: str, skip: int) -> Layout:
    """The layout of a format that has nothing but samples after its first `skip` lines."""
    probe = lines[skip : skip + _PROBE_LINES]
    width = max((len(split(line[:_LONGEST_PROBE], separator)) for line in probe), default=1)
    return Layout(separator, skip, [""] * width)


def find_layout(lines: list[str], separator: str | None = None) -> Layout:
    """Work a table's layout out from its first lines, or refuse it if they hold no numbers."""
    written = (at for at, line in enumerate(lines) if not (is_blank(line) or is_comment(line)))
    places = list(islice(written, _PROBE_LINES))
    filled = [lines[at][:_LONGEST_PROBE] for at in places]
    body = [at for at, line in enumerate(filled) if _mostly_digits(line)] or range(len(filled))
    body = body[len(body) // 3 :]  # surely below the titles
    separator = separator or find_separator([filled[at] for at in body], filled)
    rows = split_all(filled, separator)
    check_limit(max(map(len, rows), default=0), _MOST_COLUMNS, "columns or more")
    columns = list(zip_longest(*(rows[at] for at in body), fillvalue=""))
    values = [sum(map(holds_numbers, column)) for column in columns]
    dense = tuple(at for at, count in enumerate(values) if count > _DENSE * len(body))
    starts = (at for at in range(len(rows)) if all(_is_data(r, dense) for r in rows[at : at + 2]))
    if (start := next(starts, None)) is None:
        first = filled[0].strip().replace("\t", " ")[:40] if filled else ""
        legible = first and first.isprintable() and "\ufffd" not in first
        shown = f" (line {places[0] + 1} reads {first!r})" if legible else ""
        raise ReadError(
            f"It holds no column of numbers{shown}. Heartdrum needs beat-to-beat (RR) "
            "intervals, beat times or an ECG, one value on each line."
        )
    if start >= 2 and _is_spoilt_first_row(rows[start - 2], rows[start - 1], dense):
        start -= 1
    above = [line[:_LONGEST_PROBE] for line in lines[: places[start]] if line.strip(' \t,;|"-=')]
    start += bool(start_time := _start_time(rows[start:], dense))
    # A separator at the end of each row adds no column.
    width = 1 + max(at for row in rows[start:] for at, cell in enumerate(row) if cell)
    clock = np.diff(numbers(columns[dense[0]]))
    return Layout(
        separator,
        places[start],
        column_names(above, separator, width, dense[-1] + 1),
        preamble="\n".join(line[:_LONGEST_TITLE] for line in above),
        header=above[-1].strip() if above and any(map(str.isalpha, above[-1])) else "",
        dense=dense,
        numeric=tuple(
            at
            for at, column in enumerate(columns)
            if values[at] > sum(not is_missing(cell) for cell in column) / 2
        ),
        counts=bool(min(np.sum(clock < 0), np.sum(clock > 0)) < _STEPS_BACK * len(clock)),
        start_time=start_time,
    )


def _mostly_digits(line: str) -> bool:
    return sum(map(str.isdigit, line)) > sum(map(str.isalpha, line)) / 2


def _is_data(cells: list[str], dense: tuple[int, ...]) -> bool:
    present = [cells[c] for c in dense if c < len(cells) and not is_missing(cells[c])]
    return bool(present) and all(map(holds_numbers, present))


def _start_time(rows: list[list[str]], dense: tuple[int, ...]) -> str:
    """The first row's date or Unix time, if the column under it holds nothing of the kind."""
    first, *others = (row[dense[0]] if dense[0] < len(row) else "" for row in rows)
    value = numbers([first])[0]
    unix = any(_UNIX_TIME_S[0] < value / 1000**power < _UNIX_TIME_S[1] for power in range(4))
    if not (unix or is_stamp(first)) or any(map(is_stamp, others)):
        return ""
    largest = np.fmax.reduce(np.abs(numbers(others)), initial=np.nan)
    stands_out = np.isfinite(largest) if is_stamp(first) else value > _FAR_ABOVE * largest
    return first if stands_out else ""


def _is_spoilt_first_row(header: list[str], row: list[str], dense: tuple[int, ...]) -> bool:
    """A row with a bad cell, right under the header, must not be taken for the header."""
    if (
        len(header) != len(row)
        or len(row) <= dense[-1]
        or not all(header)
        or any(map(is_value, header))
    ):
        return False
    return any(
        is_value(cell)
        or (cell and is_missing(cell))
        or (
            meaning(title[:_LONGEST_TITLE]) == "intervals"
            and not meaning(cell[:_LONGEST_TITLE])
            and re.search(r"\d\d", cell)
        )
        for title, cell in ((header[column], row[column]) for column in dense)
    )
