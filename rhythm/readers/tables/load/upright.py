"""Lists of numbers that run along the lines instead of down them."""

import re

from rhythm.readers.source import Source
from rhythm.readers.tables.load.cells import is_number, tidy

_LONG_ROW = 8


def upright(source: Source) -> Source:
    """Numbers that run along the lines, as pasted lists do, set one under the other."""
    rows = [row for line in source.head_lines[:400] if any(row := _list_items(line))]
    long_rows = [row for row in rows if len(row) >= _LONG_ROW and all(map(is_number, row[1:]))]
    if not long_rows or len(long_rows) < len(rows) - 3:
        return source
    rows = [_list_items(line) for line in source.read_text().split("\n")]
    rows = [row for row in rows if row and all(map(is_number, row[1:] or row))]
    if len(rows) <= 3 and len({len(row) for row in rows}) == 1 and not is_number(rows[-1][0]):
        lines = ["\t".join(cells) for cells in zip(*rows, strict=True)]
    elif len(rows) == 1 or _all_alike(rows):
        lines = [cell for row in rows for cell in row]
    else:
        return source
    return Source.from_bytes(source.name, "\n".join(lines).encode())


def _list_items(line: str) -> list[str]:
    between = r"[;\s]+" if re.search(r"\d,\d+[;\s]+\d", line) else r"[,;\s]+"
    return [item for cell in re.split(between, line) if (item := tidy(cell).strip(",()"))]


def _all_alike(rows: list[list[str]]) -> bool:
    """Wrapped lists hold one kind of number; the columns of a wide table differ."""
    try:
        first = sorted(float(cell.replace(",", ".")) for cell in rows[0])
    except ValueError:
        return False
    return first[0] > 0 and first[-1] < 3 * first[0]
