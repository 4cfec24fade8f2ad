from collections import Counter
from itertools import permutations
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rhythm import HeartdrumError, Recording, class_of, pattern_classes, symbols
from rhythm.patterns.classes import TIMELINES

TABLE_1 = [
    line.split() for line in (Path(__file__).parent / "table_1.txt").read_text().splitlines()[2:]
]


def test_table_1_all_42_rows():
    assert len(TABLE_1) == 42
    for pattern, (number, word, complement, mu, f_g, f_max) in zip(
        pattern_classes(), TABLE_1, strict=True
    ):
        assert (pattern.number, pattern.word, pattern.mu) == (int(number), word, int(mu))
        assert complement in pattern.members
        assert pattern.f_max == pytest.approx(float(f_max), abs=0.005)
        # The paper simulated its column; the largest error is class 39's.
        assert pattern.f_chance == pytest.approx(float(f_g), abs=0.13)


def test_figure_2_symbols_and_first_two_windows():
    found = symbols(Recording.from_intervals([851, 840, 855, 864, 822, 800, 819, 838, 800, 810]))
    word = "".join(map(str, found[1:]))
    assert word == "100110010"
    assert [class_of(word[:m]).number for m in range(3, 9)] == [1, 3, 6, 13, 22, 41]
    assert [class_of(word[1 : m + 1]).number for m in range(3, 9)] == [1, 3, 6, 9, 22, 36]


def test_class_counts_of_gilbert_and_riordan():
    counts = Counter(pattern.pulses for pattern in pattern_classes(12))
    assert [counts[m] for m in range(3, 13)] == [1, 3, 3, 7, 9, 19, 29, 55, 93, 179]


@pytest.mark.parametrize("pulses", [3, 4, 5, 6, 7])
def test_chance_level_equals_counting_every_ordering(pulses):
    words = Counter(
        "".join("01"[order[i + 1] < order[i]] for i in range(pulses))
        for order in permutations(range(pulses + 1))
    )
    for pattern in (p for p in pattern_classes() if p.pulses == pulses):
        share = sum(words[word] for word in pattern.members) / words.total()
        assert pattern.f_chance == pytest.approx(share * 2**pulses / pattern.mu)


def test_ratios_are_the_papers_and_four_more_up_to_12_pulses():
    found = {}
    for pattern in pattern_classes(12):
        found.setdefault(str(pattern.ratio), []).append(pattern.number)
    del found["None"]
    assert found == {
        "2:1": [4, 14, 42], "3:1": [1, 12], "4:1": [3, 41], "5:1": [6, 113], "5:2": [7],
        "6:1": [11], "7:1": [18], "7:2": [22], "7:3": [23], "8:1": [31], "8:3": [40],
        "9:2": [64], "11:2": [202], "10:3": [121], "11:3": [214],
    }  # fmt: skip


def test_named_timelines_fall_in_their_classes():
    expected = {"tresillo": 38, "cinquillo": 38, "habanera": 39, "ruchenitza": 23, "cumbia": 2}
    assert {name: class_of(TIMELINES[name]).number for name in expected} == expected


@given(st.text("01", min_size=3, max_size=12), st.integers(0, 11))
def test_class_holds_under_rotation_and_complement(word, turn):
    turned = word[turn % len(word) :] + word[: turn % len(word)]
    assert class_of(turned) == class_of(word) == class_of(word.translate({48: 49, 49: 48}))
    assert (class_of(word) is None) == (len(set(word)) == 1)


def test_reversal_is_another_class():
    assert (class_of("0001011").number, class_of("1101000").number) == (20, 21)


@pytest.mark.parametrize("word", ["01", "0" * 13, "01x"])
def test_a_word_outside_the_scheme_is_refused(word):
    with pytest.raises(HeartdrumError):
        class_of(word)
