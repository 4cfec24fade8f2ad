"""OpenHRV: a log of events, of which some are beats."""

import re

from rhythm.readers import refusals
from rhythm.readers.draft import Draft
from rhythm.readers.formats.text_table import read_table
from rhythm.readers.options import ReadOptions
from rhythm.readers.source import Source
from rhythm.recording import Recording

_EVENT = "InterBeatInterval"
_HEADER = re.compile(r"\W*event\W+value\W+timestamp", re.IGNORECASE)
# The event's name as a cell of its own, with the separator after or before it.
_EVENT_CELL = re.compile(rf'^[" ]*{_EVENT}[" ]*([,;\t|])|([,;\t|])[" ]*{_EVENT}[" ]*(?=[,;\t|]|$)')
_ANNOTATION = re.compile(r"Annotation,(.+),[^,]*")
_FEWEST_ROWS = 3  # one would be a column's header


def recognises(source: Source) -> bool:
    """Recognise a log by its header, or by its rows of beats.

    Under a title, or with its columns moved, those rows would pass for a plain table.
    """
    rows = [line for line in source.head_lines if _EVENT in line and re.search(r"\d\d", line)]
    beats = sum(_EVENT_CELL.search(row) is not None for row in rows)
    return beats >= _FEWEST_ROWS or _HEADER.match(source.head_text) is not None


def read(source: Source, options: ReadOptions) -> list[Recording]:
    """Read the log's InterBeatInterval rows as a table, with its annotations."""
    lines = source.read_text().split("\n")
    beats = [cell for line in lines if _EVENT in line and (cell := _EVENT_CELL.search(line))]
    if not beats:
        raise refusals.no_beats("The OpenHRV log holds no InterBeatInterval rows.")
    rows = [beat.string[: beat.start()] + beat.string[beat.end() :] for beat in beats]
    separator = beats[0][1] or beats[0][2]
    is_stamp_first = ":" in rows[0].partition(separator)[0]
    header: tuple[str, ...] = ("timestamp", _EVENT) if is_stamp_first else (_EVENT, "timestamp")
    notes = _annotations(lines)
    if notes and len(rows[0].split(separator)) == len(header):
        header = (*header, "annotation")
        rows = [f'{row}{separator}"{notes.get(at, "")}"' for at, row in enumerate(rows)]
    text = "\n".join([separator.join(header), *rows])
    draft = Draft(
        "OpenHRV", notes=["OpenHRV replaces intervals outside 273-2000 ms before it logs them."]
    )
    return read_table(Source.from_bytes(source.name, text.encode()), options, draft)


def _annotations(lines: list[str]) -> dict[int, str]:
    """What the user noted, by the beat that follows."""
    notes, beats = {}, 0
    for line in lines:
        if _EVENT in line and _EVENT_CELL.search(line):
            beats += 1
        elif note := _ANNOTATION.fullmatch(line):
            notes[beats] = re.sub(r'[,"\s]+', " ", note[1])
    return notes
