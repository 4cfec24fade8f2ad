import pytest

from rhythm import read
from rhythm.errors import AmbiguousFileError, ParameterError, ReadError
from tests.rhythm.readers.examples import zipped
from tests.rhythm.readers.sets import beats, on_disk

# Told apart by their numbers of beats, and not in the order in which they are counted.
STUDY = {
    "p10.txt": beats(44),
    "p1.txt": beats(43),
    "day 2/p1.txt": beats(42),
    "day 2/Zoe\u0308 rest.txt": beats(41),
    "p10 again.txt": beats(45),
    "empty.txt": "",
}
LISTED = "2 = day 2/p1.txt, 4 = p1.txt, 5 = p10 again.txt, 6 = p10.txt"


@pytest.fixture(params=["study", "study.zip", "./study/"])
def study(request, tmp_path, monkeypatch):
    on_disk(tmp_path / "study", STUDY)
    monkeypatch.chdir(on_disk(tmp_path, {"study.zip": zipped(STUDY)}))
    return request.param


@pytest.mark.parametrize(
    ("part", "count", "note"),
    [
        (2, 42, "Chose part 2 of 6: day 2/p1.txt."),
        ("p1.txt", 43, "Chose part 4 of 6: p1.txt."),
        ("day 2\\P1", 42, "Chose part 2 of 6: day 2/p1.txt."),
        ("p10", 44, "Chose part 6 of 6: p10.txt."),
        ("again", 45, "Chose part 5 of 6: p10 again.txt."),
        ("zoë", 41, "Chose part 1 of 6: day 2/Zoe\u0308 rest.txt."),
    ],
)
def test_a_part_is_chosen_by_number_or_name_and_says_which_it_is(study, part, count, note):
    recording = read(study, part=part)
    assert (len(recording), recording.origin.notes[-1]) == (count, note)


def test_a_part_may_be_named_with_its_zip_or_folder(study):
    assert len(read(study, part=f"{study.strip('./')}/p1.txt")) == 43


@pytest.mark.parametrize(
    ("part", "kind", "message"),
    [
        (None, AmbiguousFileError, f"holds 5 recordings: 1 = .*, {LISTED}"),
        (0, ParameterError, "from 1 to 6, not 0"),
        (7, ParameterError, "from 1 to 6, not 7.* 3 = empty.txt"),
        ("p", ParameterError, "No part is named 'p'"),
        ("", ParameterError, "No part is named ''"),
        ("p1", ParameterError, "fits 2 parts. Choose from: 2 = day 2/p1.txt, 4 = p1.txt.$"),
        (3, ReadError, "empty"),
    ],
)
def test_no_part_is_guessed(study, part, kind, message):
    with pytest.raises(kind, match=message):
        read(study, part=part)


def test_a_person_in_a_table_is_chosen_by_name(tmp_path):
    people = {"anna": beats(41), "ben": beats(42)}
    rows = [f"{who},{value}\n" for who, values in people.items() for value in values.split()]
    on_disk(tmp_path, {"anna and ben.csv": "subject,rr_ms\n" + "".join(rows)})
    assert [len(read(tmp_path / "anna and ben.csv", part=who)) for who in people] == [41, 42]


def test_a_files_whole_name_beats_another_that_only_contains_it(tmp_path):
    on_disk(tmp_path, {"rr/anna.txt": beats(41), "rr/not anna.txt": beats(42)})
    assert len(read(tmp_path, part="anna.txt")) == 41


def test_a_long_list_is_cut_short(tmp_path):
    on_disk(tmp_path, {f"{number:02}.txt": beats() for number in range(1, 24)})
    with pytest.raises(AmbiguousFileError, match=r"20 = 20\.txt and 3 more"):
        read(tmp_path)
