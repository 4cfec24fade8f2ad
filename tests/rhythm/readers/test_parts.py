import pytest

from rhythm import Recording
from rhythm.errors import AmbiguousFileError, ReadError, Rival
from rhythm.readers.parts import read_parts
from tests.support import intervals

GOOD, BAD = Recording.from_intervals(intervals()), ReadError("It is flat.")


def notes(*parts):
    def read(_, part):
        if isinstance(part, ReadError):
            raise part
        return part

    (recording,) = read_parts({f"part {n}": part for n, part in enumerate(parts, 1)}, read)
    return recording.origin.notes


def test_a_part_that_fails_is_left_out_with_a_note():
    assert notes(GOOD) == ()
    assert notes(BAD, GOOD) == ("Part 1 is left out. It is flat.",)


def test_many_that_fail_are_counted():
    assert notes(GOOD, *[BAD] * 9)[5:] == ("9 parts are left out in all.",)


def test_if_all_fail_the_first_says_why():
    with pytest.raises(ReadError, match="flat"):
        notes(BAD, ReadError("It is short."))


def test_a_question_is_asked_only_if_it_has_an_answer_to_offer():
    assert len(notes(GOOD, AmbiguousFileError("Which?", "column"))) == 1
    with pytest.raises(AmbiguousFileError):
        notes(GOOD, AmbiguousFileError("Which?", "column", [Rival("A", {}, 60, (), ())]))
