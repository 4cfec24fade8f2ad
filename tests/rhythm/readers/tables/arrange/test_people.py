"""Which columns tell people apart, and which only mark the stages of one recording."""

import numpy as np
import pytest

from rhythm.readers.tables.arrange.people import WhoseRowsError
from tests.rhythm.readers.tables.arrange.builders import ENDS_S, ROWS, RR, last_columns, parts

HALVES, TURNS = ROWS // 60, ROWS % 2
RUNS_ON = ("time", ENDS_S)
RESTARTS = ("time", ENDS_S - ENDS_S[59] * HALVES)
LEAPS = ("time", ENDS_S + 900 * HALVES)


def spelt(groups, *words):
    return [words[group] for group in groups]


# Name: (the columns beside the intervals, the parts' names).
CASES = {
    "a header that names people": ([("subject", HALVES + 7)], ["subject 7", "subject 8"]),
    "ids under any header": ([("code", spelt(HALVES, "P01", "P02"))], ["P01", "P02"]),
    "in the file's order": ([("subject", 8 - HALVES)], ["subject 8", "subject 7"]),
    "an id in the first row only": ([("user", ["a", *[""] * 59, "b", *[""] * 59])], ["a", "b"]),
    "a group without a clock": ([("session", HALVES + 1)], ["session 1", "session 2"]),
    "a group whose clock restarts": ([("x", spelt(HALVES, "a", "b")), RESTARTS], ["a", "b"]),
    "a group whose clock leaps": ([("x", spelt(HALVES, "a", "b")), LEAPS], ["a", "b"]),
    "a group whose clock runs on": ([("session", HALVES + 1), RUNS_ON], [""]),
    "sleep stages": ([("x", spelt(HALVES, "N1", "N2")), RUNS_ON], [""]),
    "a header that names stages": ([("phase", spelt(HALVES, "rest", "walk"))], [""]),
    "a switch": ([("x", HALVES)], [""]),
    "a measurement that comes back": ([("x", 2 + ROWS // 30 % 2)], [""]),
    "beat labels": ([("x", spelt(TURNS, "N", "V"))], [""]),
    "groups too small to be recordings": ([("subject", ROWS // 10)], [""]),
}


@pytest.mark.parametrize("case", CASES)
def test_parts_and_their_names(case):
    beside, names = CASES[case]
    found = parts(*beside, ("rr", RR))
    assert [part.name for part in found] == names
    assert last_columns(found) == RR.reshape(len(names), -1).tolist()


@pytest.mark.parametrize("header", ["subject", "device"])
def test_people_who_take_turns(header):
    assert last_columns(parts((header, TURNS), ("rr", RR))) == [[*RR[::2]], [*RR[1::2]]]


@pytest.mark.parametrize("groups", [HALVES, TURNS])
def test_words_that_may_be_names_are_asked_about(groups):
    columns = ("x", spelt(groups, "Ann", "Bob")), ("rr", RR)
    with pytest.raises(WhoseRowsError, match='Column "x"'):
        parts(*columns)
    assert [part.name for part in parts(*columns, id_column="x")] == ["Ann", "Bob"]
    assert last_columns(parts(*columns, id_column="none")) == [[*RR]]


def test_once_people_are_known_other_words_are_stages():
    stages = spelt(ROWS // 30, "lie", "sit", "stand", "walk")
    assert len(parts(("subject", HALVES), ("x", stages), ("rr", RR))) == 2


def test_steady_intervals_are_not_their_own_groups():
    levels = np.repeat([600, 800, 1000], 40)
    assert last_columns(parts(("n", ROWS), ("x", levels))) == [[*levels]]
