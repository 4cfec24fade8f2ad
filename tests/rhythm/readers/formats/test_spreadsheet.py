import io

import openpyxl
import pytest

from rhythm.errors import ReadError
from tests.rhythm.readers.examples import RR, opened, readings

BEATS = [["RR (ms)"], *([rr] for rr in RR.tolist())]


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()  # its first sheet stays empty
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def test_each_sheet_is_a_recording_or_is_named_as_left_out():
    found = readings({"a.xlsx": workbook(Ann=BEATS, Ben=BEATS[:4], Cy=BEATS)})
    assert [reading.file for reading in found] == ["a.xlsx (Ann)", "a.xlsx (Cy)"]
    for reading in found:
        (note,) = reading.session.recording.origin.notes
        assert note.startswith('Sheet "Ben" is left out.') and "too short" in note


def test_an_empty_sheet_needs_no_note():
    assert opened(workbook(Ann=BEATS)).origin.notes == ()
    with pytest.raises(ReadError, match="empty"):
        opened(workbook())


def test_without_beats_the_longest_sheet_gives_the_reason():
    with pytest.raises(ReadError, match="too short"):
        opened(workbook(Notes=[["Class 9b"]], Ben=BEATS[:5]))
