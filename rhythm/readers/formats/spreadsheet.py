"""Excel and OpenDocument workbooks: each sheet is read as a table."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta

from rhythm.errors import ReadError
from rhythm.readers.archive import is_zip, zip_members
from rhythm.readers.damage import damaged, parsing
from rhythm.readers.draft import Draft
from rhythm.readers.formats.devices import kubios
from rhythm.readers.formats.text_table import read_table
from rhythm.readers.limits import MAX_SAMPLES
from rhythm.readers.options import ReadOptions, find_column
from rhythm.readers.parts import with_left_out
from rhythm.readers.source import Source
from rhythm.recording import Recording

_WHAT = "workbook"
_CELL_PLACE = re.compile(rb' r="([A-Z]+)(\d{1,10})"')


def recognises(source: Source) -> bool:
    if source.head.startswith(b"\xd0\xcf\x11\xe0"):
        return True
    return is_zip(source) and not {"xl/workbook.xml", "content.xml"}.isdisjoint(zip_members(source))


def read(source: Source, options: ReadOptions) -> list[Recording]:
    from python_calamine import CalamineWorkbook

    data = source.read_bytes()
    if is_zip(source):
        _check_extent(zip_members(source))
    with _calamine():
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = workbook.sheet_names
    if not sheets:
        raise damaged(_WHAT, "it has no sheet")
    if options.sheet:
        sheets = [sheets[find_column(sheets, options.sheet)]]
    recordings, failures, lengths = [], {}, {}
    for sheet in sheets:
        with _calamine():
            rows = workbook.get_sheet_by_name(sheet).to_python()
        text = "\n".join("\t".join(map(_as_text, row)) for row in rows)
        if not text.strip():
            continue
        draft = Draft("Spreadsheet", {"Sheet": sheet}, part=sheet)
        try:
            table = Source.from_bytes(source.name, text.encode())
            if kubios.recognises(table):
                recordings += kubios.read(table, options)
            else:
                recordings += read_table(table, replace(options, separator="\t"), draft)
        except ReadError as error:
            name = f'sheet "{sheet}"'
            failures[name], lengths[name] = error, len(rows)
    if recordings:
        return with_left_out(recordings, failures)
    if not failures:
        raise ReadError("Every sheet of the workbook is empty. Export the recording again.")
    raise failures[max(lengths, key=lengths.__getitem__)]


def _check_extent(members: dict[str, Source]) -> None:
    """calamine allocates the rectangle around all cells, and ends the process if it cannot."""
    for name, member in members.items():
        if not (name.startswith("xl/worksheets/") and name.endswith(".xml")):
            continue
        with parsing(_WHAT):
            sheet = member.read_bytes()
        letters, rows = set(), 0
        for place in _CELL_PLACE.finditer(sheet):
            letters.add(place[1])
            rows = max(rows, int(place[2]))
        last = max(letters, key=lambda column: (len(column), column), default=b"A").decode()[:4]
        columns = sum(
            (ord(letter) - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(last))
        )
        if rows * columns > MAX_SAMPLES:
            raise ReadError(
                f"A sheet reaches to column {last} and row {rows:,}, which is too large to read. "
                "Delete stray cells far from the data, or save the sheet as CSV."
            )


@contextmanager
def _calamine() -> Iterator[None]:
    try:
        with parsing(_WHAT):
            yield
    except BaseException as error:
        # A panic in its Rust code is no Exception, and has no class that could be imported.
        if type(error).__name__ == "PanicException":
            raise damaged(_WHAT) from None
        raise


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, timedelta):
        return str(cell.total_seconds())
    return " ".join(str(cell).split())
