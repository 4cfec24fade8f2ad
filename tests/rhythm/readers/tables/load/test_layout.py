"""One small table for each rule on where the data starts and what separates its cells."""

import pytest

from rhythm import ReadOptions, read
from rhythm.errors import ReadError
from tests.rhythm.readers.tables.load.loading import fault, loaded, numbers_of

RR = [812, 833, 790, 845, 801, 822, 799, 860, 815, 808, 841, 795] * 2
TIMES = [int(0.8 * beat) for beat in range(24)]


def lines(row):
    return "".join(row.format(t=t, rr=rr) + "\n" for t, rr in zip(TIMES, RR, strict=True))


BOTH, NAMED = {"column 1": TIMES, "column 2": RR}, {"t": TIMES, "rr": RR}
CASES = {
    "tabs": (lines("{t}\t{rr}"), BOTH),
    "semicolons": (lines("{t};{rr}"), BOTH),
    "bars": (lines("{t}|{rr}"), BOTH),
    "commas and spaces": (lines("{t}, {rr}"), BOTH),
    "aligned by spaces": (lines("  {t}    {rr} "), BOTH),
    "a separator at each end": ("t,rr,\n" + lines("{t},{rr},"), NAMED),
    "quoted cells": ('"t","rr"\n' + lines('"{t}","{rr}"'), NAMED),
    "titles": ("Class 9b\n5 March 2024, room 12\n\nt,rr\n" + lines("{t},{rr}"), NAMED),
    "a lone number among the titles": ("12\nBeats\nrr\n" + lines("{rr}"), {"rr": RR}),
    "a rule under the header": ("t rr\n-- ---\n" + lines("{t} {rr}"), NAMED),
    "a header in a comment": ("# t rr\n" + lines("{t} {rr}"), NAMED),
    "a spoilt first row": ("t,rr\n0,8x4\n" + lines("{t},{rr}"), {"t": [0, *TIMES], "rr": RR}),
    "a decimal comma": (
        "812,5\n790,25\n845,75\n801,5\n",
        {"column 1": [812.5, 790.25, 845.75, 801.5]},
    ),
    "a decimal comma before a zero": ("1,05\n2,10\n3,02\n", {"column 1": [1.05, 2.1, 3.02]}),
    "a decimal comma under one name": ("rr\n1,5\n2,6\n3,7\n", {"rr": [1.5, 2.6, 3.7]}),
    "a comma under two names": ("a,b\n5,9\n4,2\n7,6\n", {"a": [5, 4, 7], "b": [9, 2, 6]}),
    "a comma after a counter": (
        "1,81\n2,43\n3,97\n",
        {"column 1": [1, 2, 3], "column 2": [81, 43, 97]},
    ),
    "a comma before intervals": (lines("{t},{rr}"), BOTH),
    "a comma before flags": (
        "812,1\n790,1\n845,0\n801,1\n",
        {"column 1": [812, 790, 845, 801], "column 2": [1, 1, 0, 1]},
    ),
    "a comma after a point": (
        "0.8,5\n0.7,9\n0.9,2\n",
        {"column 1": [0.8, 0.7, 0.9], "column 2": [5, 9, 2]},
    ),
    "a comma before a point": (
        "5,0.8\n9,0.7\n2,0.9\n",
        {"column 1": [5, 9, 2], "column 2": [0.8, 0.7, 0.9]},
    ),
    "thousands before a point": (
        "1,012.5\n1,003.5\n1,021.5\n",
        {"column 1": [1012.5, 1003.5, 1021.5]},
    ),
    "a unit after a space": (lines("{rr} ms"), {"column 1": RR}),
    "a space between date and time": (lines("2024-03-05 00:00:{t:02} {rr}"), BOTH),
}


@pytest.mark.parametrize("name", CASES)
def test_layout(name):
    text, expected = CASES[name]
    assert numbers_of(loaded(text)) == expected


def test_lines_in_brackets_are_one_cell_each():
    (column,) = loaded("[812, 833]\n[790]\n[845, 801]\n").columns
    assert column.lists == {0: [812, 833], 2: [845, 801]}


def test_a_stated_separator_is_obeyed():
    assert numbers_of(loaded("5,25\n4,5\n7,75\n", separator=","))["column 2"] == [25, 5, 75]


def test_text_without_numbers_is_refused_with_its_first_line():
    with pytest.raises(ReadError, match=r"no column of numbers \(line 2 reads 'Dear class'"):
        loaded("\nDear class\nbring a strap\n")


def test_a_pulse_wave_under_its_start_time_is_read():
    recording = read(fault("start_time_above_pulse.csv"), ReadOptions(rate_hz=50))
    assert recording.intervals_ms[recording.valid].mean() == pytest.approx(719.7, rel=0.005)


@pytest.mark.parametrize("start", ["1600000000", "1600000000123,", "2024-03-05 10:00:00", "10:00"])
@pytest.mark.parametrize("form", ["{start}\n{rows}", "rr\n{start}\n{rows}", "{start}\nrr\n{rows}"])
def test_a_start_time_above_the_data_is_no_row(start, form):
    (column,) = loaded(form.format(start=start, rows=lines("{rr}"))).columns
    assert (column.values.tolist(), column.header) == (RR, "rr" * ("rr" in form))


@pytest.mark.parametrize("row", ["16000000{t:02},{rr}", "10:00:{t:02},{rr}"])
def test_a_clocks_first_stamp_is_no_start_time(row):
    assert numbers_of(loaded(lines(row)))["column 2"] == RR


def test_a_table_too_wide_to_judge_is_refused():
    with pytest.raises(ReadError, match="columns or more"):
        loaded("a,1," * 3000)
