import csv

import pytest

from heartdrum.cohort.design import Design
from heartdrum.cohort.labels import guess_labels
from heartdrum.cohort.members import measure_all, members_of
from heartdrum.methods.options import Options
from heartdrum.text import csv_text
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source
from tests.support import real


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (["ctrl_01_before.csv", "ctrl_01_after.csv"], ("ctrl_01", "ctrl", "after")),
        (["s3 dayA.txt", "s3 dayB.txt"], ("s3", "s", "dayB")),
        (["p7_sitting.txt", "p7_standing.txt"], ("p7", "p", "standing")),
        (["z.zip/old/1.txt", "z.zip/young/2.txt"], ("2", "young", "")),
        (["pre/ann.txt", "post/ann.txt"], ("ann", "all", "after")),
    ],
)
def test_subject_group_and_condition_are_guessed(files, expected):
    assert tuple(vars(guess_labels(files)[1]).values()) == expected


def test_the_meditation_files_pair_up_as_before_and_during():
    members = members_of(read_all(map(Source.from_path, real("meditation/*"))))
    design = Design(members, measure_all(members, False, Options(), lambda share: None))
    assert design.conditions == ["before", "during"]
    paired = design.complete("heart_rate_bpm", design.conditions)
    assert {group: values.shape for group, values in paired.items()} == {"C": (8, 2), "Y": (4, 2)}
    assert "F(1, 10)" in design.effects("heart_rate_bpm", design.conditions)["Interaction"]


@pytest.mark.parametrize("text", ["=A1", "+1", "-1+A1", "@SUM(A1)", "\t=A1", " =A1"])
def test_text_in_a_csv_cannot_become_a_formula_and_numbers_stay_numbers(text):
    assert list(csv.reader(csv_text([{text: text, "n": -1.5}]).splitlines())) == [
        [f"'{text}", "n"],
        [f"'{text}", "-1.5"],
    ]
