"""One small table for each rule on which lines are rows, and on what a column holds."""

import numpy as np
import pytest

from rhythm.errors import ReadError
from rhythm.readers.tables.load.text import read_grid
from tests.rhythm.readers.tables.load.loading import loaded, numbers_of, source_of

ROWS = "".join(f"{n},{rr}\n" for n, rr in enumerate([812, 833, 790, 845, 801] * 4))
RR = [812, 833, 790, 845, 801] * 4
CASES = {
    "comments": ("t,rr\n" + ROWS + "# 7,999\n% 7,999\n// 7,999\n" + ROWS, RR * 2),
    "blank lines": ("t,rr\n" + ROWS.replace("\n", "\n\n") + ",\n" + ROWS, RR * 2),
    "a footer": ("t,rr\n" + ROWS + "\nMean,880\nSD,20\n", RR),
    "a footer above empty rows": ("t,rr\n" + ROWS + "Mean,880\n" + ",\n" * 500, RR),
    "a footer without a word": ("t,rr\n" + ROWS + ",880\n", RR),
    "a repeated header": (2 * ("Export,1\nt,rr\n" + ROWS), RR * 2),
    "a byte order mark inside": (2 * ("\ufefft,rr\n" + ROWS), RR * 2),
    "a short and a long row": ("t,rr\n" + ROWS + "7\n8,850,sat down\n", [*RR, 850]),
    "a quoted separator": ("t,note,rr\n" + ROWS.replace(",", ',"a, b",'), RR),
}


@pytest.mark.parametrize("name", CASES)
def test_rows(name):
    text, expected = CASES[name]
    assert numbers_of(loaded(text))["rr"] == expected


@pytest.mark.parametrize("header", ["t,rr", "1st,rr"])
def test_a_repeated_header_starts_a_block(header):
    table = loaded(2 * (f"{header}\n" + ROWS))
    assert table.blocks[table.columns[1].values > 0].tolist() == [0] * 20 + [1] * 20


def test_another_table_is_refused_with_its_line():
    with pytest.raises(ReadError, match="Line 22 starts another table"):
        loaded("t,rr\n" + ROWS + "rr,time\n" + ROWS)


def test_an_unreadable_cell_is_kept_with_its_line():
    table = loaded("t,rr\n" + ROWS + "\n# pause\n7,8x4\n" + ROWS)
    ((row, text),) = table.columns[1].unreadable.items()
    assert (table.line(row), text) == (24, "8x4")


def test_words_are_labels():
    (label,) = loaded("who,t,rr\nAnna,1,812\nBen,2,833\nAnna,3,790\n").labels
    assert (label.words, label.values.tolist()) == (("Anna", "Ben"), [0, 1, 0])


def test_a_stated_decimal_mark_is_obeyed():
    text = "t;rr\n1;812,833\n2;790,801\n"
    assert loaded(text).columns[1].lists == {0: [812, 833], 1: [790, 801]}
    assert numbers_of(loaded(text, decimal=","))["rr"] == [812.833, 790.801]


def test_a_grid_keeps_a_row_for_each_line():
    text = "start\n1,5\t2\n\nn/a\t4\n5\n1e99\tx\n\n"
    grid = read_grid(source_of(text), "file", separator="\t", skip=1, decimal=",")
    nan = np.nan
    np.testing.assert_array_equal(grid, [[1.5, 2], [nan, nan], [nan, 4], [5, nan], [nan, nan]])


def test_a_grid_without_numbers_is_damaged():
    with pytest.raises(ReadError, match="holds no numbers"):
        read_grid(source_of("a\tb\n"), "file", separator="\t")
