"""Numbers that run along the lines instead of down them: a list, or a table on its side."""

import re
from itertools import takewhile, zip_longest

import numpy as np

from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import is_comment, is_missing, is_number, numbers
from rhythm.readers.tables.load.lines import head

_JUDGED = 200  # lines, and cells of a line
_LONG_ROW = 8  # cells; more than a packet of intervals has
_WIDEST_WRAP = 128  # cells
_UNLIKE = 1.5  # steps that differ by this factor are not those of one series
_JUMP = 4  # usual steps, from one row's end to the start of another series
_OTHER_LEVEL = 1.15  # the median of one series over that of another
_CHANCE = 2.5  # standard errors, by which columns of noise could seem closer
_FAR_LINES = 8  # a breath that lasts a line hides a list from the next line, but not from all these
_WRAPPING = str.maketrans("", "", "[]()\"'")


def upright(source: Source, options: ReadOptions) -> Source:
    """Turn numbers that run along the lines into columns; return any other source as it is."""
    lines = [line for line in head(source)[:_JUDGED] if line.strip()]
    rows = [row for row in map(_series, lines) if row]
    if sum(len(row) - 1 for row in rows) <= len(lines) / 2 or len(rows[0]) == 1:
        return source
    titles = list(takewhile(lambda line: not _series(line), lines))
    names = len(_cells(titles[-1])) if titles else 0
    long = [row for row in rows if len(row) >= _LONG_ROW]
    on_its_side = bool(long) and names < len(long[0]) > 2 * len(long) and _lie_apart(long)
    # A list as Python prints it has one bracket, where rows of packets have one each.
    body = "".join(lines[len(titles) :]).lstrip()
    printed = body.rfind("[") == 0
    stated = names == len(rows[0]) or bool(options.column or options.time_column)
    if not (on_its_side or printed or _run_on(rows, stated)):
        return source
    rows = [row for row in map(_series, source.read_text().split("\n")) if row]
    if on_its_side:
        long = [row for row in rows if len(row) >= _LONG_ROW]
        turned = map("\t".join, zip_longest(*long, fillvalue=""))
    else:
        turned = map("\n".join, rows)
    kept = [title for title in titles if is_comment(title) or len(_cells(title)) < len(rows[0])]
    return Source.from_bytes(source.name, "\n".join([*kept, *turned]).encode())


def _cells(line: str) -> list[str]:
    marks = ";\t" if re.search(r",(?<=\d,)\d++[;\s]++\d", line) else ",;\t"
    bare = " ".join(filter(None, line.translate(_WRAPPING).split(" "))).strip(f" {marks}")
    return re.split(f" ?[{marks}] ?| ", bare)


def _series(line: str) -> list[str]:
    """A line's numbers, after their label if they have one; nothing for any other line."""
    cells = [] if is_comment(line) else _cells(line)
    label = list(takewhile(lambda cell: not is_number(cell), cells[:_LONG_ROW]))
    judged = cells[len(label) : _JUDGED]
    odd = sum(not (is_number(cell) or is_missing(cell)) for cell in judged)
    if len(judged) < (_LONG_ROW if label else 1) or odd > len(judged) // 20:
        return []
    return [" ".join(label), *cells[len(label) :]] if label else cells


def _steps(rows: list[list[str]]) -> tuple[float, ...]:
    """The mean step along a line, on to the next, down a column, and to a far neighbour."""
    values = numbers([cell for row in rows for cell in row[:_JUDGED]])
    ends = np.cumsum([len(row[:_JUDGED]) for row in rows]) - 1
    lags = [1, ends[0] + 1, *(1 + (ends[0] + 1) * np.arange(1, _FAR_LINES + 1))]
    steps, down, *far = (np.abs(values[lag:] - values[:-lag]) for lag in lags)
    kinds = np.delete(steps, ends[:-1]), steps[ends[:-1]], down, np.concatenate(far)
    return tuple(np.nansum(own) / max(1, np.isfinite(own).sum()) for own in kinds)


def _lie_apart(rows: list[list[str]]) -> bool:
    """Whether each long row is a series of its own."""
    if not any(is_number(row[0]) for row in rows) or len(rows) == 1:
        return not is_number(rows[0][0])
    if len(rows[0]) == len(rows[-1]) > _WIDEST_WRAP:
        return True
    levels = [np.median(numbers(row[1:_JUDGED])) for row in rows]
    along, across, *_ = _steps(rows)
    return bool(across > _JUMP * along and max(levels) > _OTHER_LEVEL * min(levels))


def _run_on(rows: list[list[str]], stated: bool) -> bool:
    """Whether the lines are one series. Its neighbours are closer than values a line apart."""
    width, first = len(rows[0]), numbers(rows[0][:_JUDGED])
    if len(rows) == 1 or (width > _WIDEST_WRAP and len(rows[1]) < _LONG_ROW):
        return width >= _LONG_ROW
    if width < _LONG_ROW and (stated or {len(row) for row in rows[:-1]} != {width}):
        return False
    along, across, down, far = _steps(rows)
    # Beats in a long line, or above a short last one, are a list unless they differ as people do.
    like_beats = np.percentile(first, 90) < 3 * np.percentile(first, 10)
    if like_beats and not stated and (width >= _LONG_ROW or len(rows[-1]) < width):
        return bool(along < _UNLIKE * down)
    step = along + (across - along) / width
    closer = step < (1 - _CHANCE / np.sqrt(len(rows) * width)) * max(down, far)
    return bool(closer and max(along, across) < _UNLIKE * min(along, across))
