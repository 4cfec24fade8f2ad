"""Quotes that span lines, and lines of a megabyte."""

from contextlib import suppress

import pytest

from rhythm import read
from rhythm.errors import ReadError
from rhythm.readers.tables.load import lines
from tests.rhythm.readers.examples import opened
from tests.rhythm.readers.tables.load.loading import fault, loaded, numbers_of

RR = [812, 833, 790, 845, 801, 822]


def test_a_line_break_in_the_first_row_loses_no_beat():
    recording = read(fault("line_break_in_cell.csv"))
    assert len(recording) == 117
    assert recording.intervals_ms.mean() == pytest.approx(848.5, abs=0.05)


@pytest.mark.parametrize("chunk", [1, 25, 10_000])
@pytest.mark.parametrize("columns", ["{note},{t},{rr}", "{t},{note},{rr}", "{t};{rr};{note}"])
@pytest.mark.parametrize("note", ['"sat\ndown;"', '"a, b\r\n\r\n7,999\n""c"""', '"\nrest\n"'])
def test_a_quoted_line_break_anywhere_loses_no_beat(note, columns, chunk, monkeypatch):
    monkeypatch.setattr(lines, "_CHUNK_CHARACTERS", chunk)
    for noted in ({0}, {3}, {5}, set(range(6))):
        rows = [columns.format(note=note * (t in noted), t=t, rr=rr) for t, rr in enumerate(RR)]
        header = columns.format(note="note", t='"time\n(s)"', rr="rr")
        found = numbers_of(loaded("\n".join([header, *rows])))
        assert found == {"time (s)": list(range(6)), "rr": RR}


@pytest.mark.parametrize("note", ['"', '"open', '5" tall'])
def test_a_stray_quote_swallows_no_row(note):
    text = "t,rr,note\n" + "".join(f"{t},{rr},{note}\n" for t, rr in enumerate(RR))
    assert numbers_of(loaded(text))["rr"] == RR


def test_lines_are_counted_past_a_line_break():
    table = loaded('t,rr,note\n1,812,"a\nb"\n2,833\n3,790\n4,8x4\n5,801\n6,822\n')
    assert list(map(table.line, table.columns[1].unreadable)) == [6]


@pytest.mark.parametrize("unit", ["7", "word ", ",", '"a', "1,"])
@pytest.mark.parametrize("form", ["{long}", "{long}x\n{rows}", "t,rr\n{rows}9,{long}x\n{rows}"])
def test_a_line_of_a_megabyte_gets_an_answer(unit, form):
    """Work that grew with the square of its length would not end."""
    rows = "".join(f"{0.8 * t:.1f},{rr}\n" for t, rr in enumerate(RR * 9))
    text = form.format(long=unit * (2**20 // len(unit)), rows=rows)
    with suppress(ReadError):
        assert set(RR) <= set(opened(text).intervals_ms)
