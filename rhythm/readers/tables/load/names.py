"""What the lines above a table call its columns."""

import re

from rhythm.readers.headers import LONGEST_NAME_WORDS, meaning, stated_rate_hz
from rhythm.readers.tables.load.cells import is_comment
from rhythm.readers.tables.load.lines import split

_UNIT = re.compile(
    r"[\[(']*(?:[mµμun]?s|m?secs?|(?:milli)?seconds|min|bpm|[mµμu]?v(?:olts?)?|hz|1/min|ticks"
    r"|samples|no[ _]?units?|a\.?u\.?|-|)[\])'*]*",
    re.IGNORECASE,
)
_COUNT = re.compile(r"\d+ \w")  # as in "300 samples", which names no column
_HEART_COLUMNS = ("intervals", "untimed", "resampled", "beat-times", "ecg", "pulse")
_MEASUREMENTS = ("sensor", "breathing", "heart-rate", "time")
_MOST_HEADER_ROWS = 4
_LONGEST_NAME = 200  # characters
_BRACKET = re.compile(r"(?<!\s)\s*+([\[(][^\])]*)")


def column_names(above: list[str], separator: str, width: int, needed: int) -> list[str]:
    """Take the columns' names, with their units, from the lines `above` the data; "" for none."""

    def cells(line: str) -> list[str]:
        line = line.lstrip("#%/ ")
        if separator == " ":
            # A unit in brackets belongs to the name before it, spaces and all.
            line = _BRACKET.sub(lambda unit: "\xa0" + "\xa0".join(unit[1].split()), line)
        found = (cell[:_LONGEST_NAME] for cell in split(line, separator))
        return [f"{cell}]" if cell.count("[") > cell.count("]") else cell for cell in found]

    names = cells(above[-1]) if above else []
    # Under the names there may be a row of units, and others between (Shimmer has "CAL").
    rivals = [row for line in above[-_MOST_HEADER_ROWS:-1] if len(row := cells(line)) == len(names)]
    units = [_UNIT.fullmatch(name) is not None for name in names]
    if rivals and (all(units) or (any(map(all, zip(units, names, strict=True))) and needed > 1)):
        titles = max(reversed(rivals), key=lambda row: sum(map(bool, map(meaning, row))))
        if all(units) or sum(map(bool, map(meaning, titles))) > sum(map(bool, map(meaning, names))):
            names = [f"{title} {unit}".strip() for title, unit in zip(titles, names, strict=True)]
    # Rows with several intervals are longer than their header.
    ragged = bool(names) and meaning(names[-1]) == "intervals"
    ragged &= len(names) > 1 or separator == " "
    remark = bool(above) and _is_remark(above, names)
    if (len(names) < needed and not ragged) or (separator == " " and len(names) > width) or remark:
        names = []
    return names + [""] * (width - len(names))


def _is_remark(above: list[str], names: list[str]) -> bool:
    """A remark on the recording, such as "paced breathing, 2 blocks", names no column."""
    if is_comment(above[-1]) and any(map(_COUNT.match, names)):
        return True
    if len(names) != 1 or (hint := meaning(names[0])) in (None, *_HEART_COLUMNS):
        return False
    length = len(re.sub(r"[\[(].*", "", names[0]).split())
    if hint in _MEASUREMENTS and (length == 1 or stated_rate_hz("\n".join(above))):
        return False
    return is_comment(above[-1]) or length > LONGEST_NAME_WORDS
