"""Excel and OpenDocument workbooks: each sheet is read as a table."""

import io
import re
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
    """Recognise old Excel files by their signature, and zipped workbooks by their members."""
    if source.head.startswith(b"\xd0\xcf\x11\xe0"):
        return True
    return is_zip(source) and not {"xl/workbook.xml", "content.xml"}.isdisjoint(zip_members(source))


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read each sheet as a table or a Kubios report, with a note on those that give nothing."""
    recordings, failures = [], {}
    sheets = _sheets_as_text(source, options.sheet)
    for sheet, text in sheets.items():
        table = Source.from_bytes(source.name, text.encode())
        try:
            if kubios.recognises(table):
                recordings += kubios.read(table, options)
            elif text.strip():
                draft = Draft("Spreadsheet", {"Sheet": sheet}, part=sheet)
                recordings += read_table(table, replace(options, separator="\t"), draft)
        except ReadError as error:
            failures[sheet] = error
    if recordings:
        return with_left_out(recordings, {f'sheet "{name}"': why for name, why in failures.items()})
    if not failures:
        raise ReadError("Every sheet of the workbook is empty. Export the recording again.")
    raise failures[max(failures, key=lambda sheet: sheets[sheet].count("\n"))]


def _sheets_as_text(source: Source, wanted: str | None) -> dict[str, str]:
    from python_calamine import CalamineWorkbook

    if is_zip(source):
        _check_extent(zip_members(source))
    texts = {}
    try:
        with parsing(_WHAT):
            workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.read_bytes()))
            if not (names := workbook.sheet_names):
                raise damaged(_WHAT, "it has no sheet")
            for name in [names[find_column(names, wanted)]] if wanted else names:
                rows = workbook.get_sheet_by_name(name).to_python()
                texts[name] = "\n".join("\t".join(map(_as_text, row)) for row in rows)
    except BaseException as error:
        # A panic in its Rust code is no Exception, and has no class that could be imported.
        if type(error).__name__ == "PanicException":
            raise damaged(_WHAT) from None
        raise
    return texts


def _check_extent(members: dict[str, Source]) -> None:
    """calamine allocates the rectangle around all cells, and ends the process if it cannot."""
    for name, member in members.items():
        if not (name.startswith("xl/worksheets/") and name.endswith(".xml")):
            continue
        letters, rows = set(), 0
        for place in _CELL_PLACE.finditer(member.read_bytes()):
            letters.add(place[1])
            rows = max(rows, int(place[2]))
        last = max(letters, key=lambda column: (len(column), column), default=b"A").decode()[:4]
        columns = sum((ord(c) - ord("A") + 1) * 26**place for place, c in enumerate(last[::-1]))
        if rows * columns > MAX_SAMPLES:
            raise ReadError(
                f"A sheet reaches to column {last} and row {rows:,}, which is too large to read. "
                "Delete stray cells far from the data, or save the sheet as CSV."
            )


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, timedelta):
        return str(cell.total_seconds())
    return " ".join(str(cell).split())
