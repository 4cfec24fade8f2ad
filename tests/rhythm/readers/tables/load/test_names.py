"""One header for each rule on what the lines above a table call its columns."""

import pytest

from tests.rhythm.readers.tables.load.loading import loaded

ONE, TWO = "812\n833\n790\n", "0.8,812\n1.6,833\n2.4,790\n"
CASES = {
    "units under the names": ("Time,RR\ns,ms\n" + TWO, ["Time s", "RR ms"]),
    "a row between names and units": ("Time,ECG\nCAL,CAL\nms,mV\n" + TWO, ["Time ms", "ECG mV"]),
    "a unit that is not known": ("Time,ECG\ns,counts\n" + TWO, ["Time s", "ECG counts"]),
    "a title as wide as the names": ("Class,9b\ns,rr\n" + TWO, ["s", "rr"]),
    "units in brackets": ("Time (s) RR [ms]\n" + TWO.replace(",", " "), ["Time (s)", "RR [ms]"]),
    "too few names": ("My recording\n" + TWO, ["", ""]),
    "too many words": ("Sitting in the lab\n" + TWO.replace(",", " "), ["", ""]),
    "intervals beyond the header": ("t,rr\n1,812,833\n2,790,801\n", ["t", "rr", ""]),
    "a count in a comment": ("# 300 samples\n" + ONE, [""]),
    "a remark in a comment": ("# paced breathing\n" + ONE, [""]),
    "a long remark": ("After a run at high speed\n" + ONE, [""]),
    "a measurement in a comment": ("# respiration\n" + ONE, ["respiration"]),
    "the same under a rate": ("# fs = 25\n# breathing belt\n" + ONE, ["breathing belt"]),
}


@pytest.mark.parametrize("name", CASES)
def test_names(name):
    text, expected = CASES[name]
    assert [column.header for column in loaded(text).columns] == expected
